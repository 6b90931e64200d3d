"""Extrapolates a case that was measured on one and two ranks to many. This is a model, not a measurement."""
import math

from measure import Run, print_table

# Assumed of the network, in s and bytes per s.
LATENCY = 3e-6
BANDWIDTH = 5e9

# What every rank receives for each pit in a step, at the default resolution: the front twice (240 markers of 40
# bytes), the coarse vertices four times (150 of 16 bytes), and the potential on 130 faces (40 bytes).
BYTES_PER_PIT = 2 * 240 * 40 + 4 * 150 * 16 + 130 * 40

# Rounds of messages in an iteration of conjugate gradients, with multigrid and without.
POTENTIAL_ROUNDS = 60
MESH_ROUNDS = 3


def print_model(one: Run, two: Run, pits: int) -> None:
    """What two ranks fail to halve is taken as serial, and what they hold twice as held by every rank."""
    serial = {name: min(seconds, max(0.0, 2 * two.phases()[name] - seconds)) for name, seconds in one.phases().items()}
    largest_first = sorted(serial.items(), key=lambda item: -item[1])
    print_table(["serial part", "s"], [[name, f"{seconds:.1f}"] for name, seconds in largest_first if seconds >= 0.5])

    fixed = sum(serial.values())
    rounds = (POTENTIAL_ROUNDS * two.count("potential linear iterations")
              + MESH_ROUNDS * two.count("mesh linear iterations"))
    transfer = two.count("field solves") * pits * BYTES_PER_PIT / BANDWIDTH
    replicated = two.megabytes - one.megabytes
    rows = []
    for ranks in (16, 64, 256, 1024):
        messages = transfer + rounds * LATENCY * math.log2(ranks)
        seconds = fixed + (one.seconds - fixed) / ranks + messages
        rows.append([str(ranks), f"{seconds:.0f}", f"{messages:.1f}", f"{one.seconds / seconds:.1f}",
                     f"{replicated + (one.megabytes - replicated) / ranks:.0f}"])
    print_table(["ranks (model)", "s", "of which messages", "speed-up", "MB per rank"], rows)
