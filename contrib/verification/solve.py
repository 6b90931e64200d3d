#!/usr/bin/python3
"""Solves cases of prm/verification without pitfront: one half-elliptic pit in homogeneous metal, off the side walls.

The wall is a spline whose markers move along its normals, and whose mouths move along the surface at the speed of
dissolution. Each case is solved at two resolutions, and extrapolated. It prints how far apart those are, and how
far the result is from the stored answer.
"""

import argparse
import csv
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

from boundary_elements import Array, Points, wall_potential

COLUMNS = ["time_s", "depth_um", "width_um", "area_um2", "current"]

# The paper's metal: z F, z F / (R T), z F c and Vcorr, in SI units.
CHARGE = 2.19 * 96485
INVERSE_THERMAL_VOLTAGE = CHARGE / (8.315 * 298.15)
CHARGE_DENSITY = CHARGE * 143e3
CORROSION_POTENTIAL = -0.24

# The faces at a mouth are shorter than the mean by this part.
CROWDING = 0.85
STEPS_PER_FACE = 1.5


@dataclass
class Case:
    """The keys of a file, all of which it must set as bare numbers."""

    keys: dict[str, list[float]]

    @staticmethod
    def read(path: Path) -> "Case":
        lines = re.findall(r"^ *set (.+?) *= *(.+)$", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
        case = Case({key: [float(number) for number in value.split(",")] for key, value in lines})
        known = {"Width", "Height", "List", "Conductivity", "Temperature", "Applied potential",
                 "Transfer coefficient", "End time", "Interval"}
        if case.keys.keys() != known or case["Temperature"] != 298.15:
            raise ValueError(f"it must be at 298.15 K, and set these keys and no others: {', '.join(sorted(known))}")
        return case

    def __getitem__(self, key: str) -> float:
        return self.keys[key][0]

    def current_density(self, phi: Array) -> Array:
        overpotential = self["Applied potential"] - CORROSION_POTENTIAL - phi
        density: Array = CHARGE * 4e4 * np.exp(
            INVERSE_THERMAL_VOLTAGE * (CORROSION_POTENTIAL + self["Transfer coefficient"] * overpotential))
        return density

    def wall_law(self, phi: Array) -> tuple[Array, Array]:
        flux = 1e-6 * self.current_density(phi) / self["Conductivity"]
        return flux, -self["Transfer coefficient"] * INVERSE_THERMAL_VOLTAGE * flux


def arcs(wall: Points) -> Array:
    return np.concatenate([[0], np.cumsum(np.abs(np.diff(wall)))])


def respaced(wall: Points, faces: int) -> Points:
    """Crowded towards the mouths, where the potential is singular."""
    along = arcs(wall)
    even = np.linspace(0, 1, faces + 1)
    result: Points = CubicSpline(along, wall)(along[-1] * (even - CROWDING * np.sin(2 * np.pi * even) / (2 * np.pi)))
    result[[0, -1]] = wall[[0, -1]]
    return result


def velocity(case: Case, wall: Points, phi: Array) -> Points:
    """In um/s. Updates `phi`."""
    phi[:] = wall_potential(wall, case["Width"], case["Height"], case.wall_law, phi)
    tangents = np.gradient(wall, arcs(wall))
    normals = -1j * tangents / np.abs(tangents)
    normals[[0, -1]] = -1, 1
    result: Points = 1e6 * case.current_density(phi) / CHARGE_DENSITY * normals
    return result


def measures(case: Case, wall: Points, phi: Array) -> list[float]:
    current = case.current_density(wall_potential(wall, case["Width"], case["Height"], case.wall_law, phi))
    return [-wall.imag.min(), (wall[-1] - wall[0]).real, -float(np.trapz(wall.imag, wall.real)),
            1e-6 * float(np.trapz(current, arcs(wall)))]


def grow(case: Case, faces: int) -> Array:
    """The rows of an answer, by Heun's method."""
    centre, width, depth = case.keys["List"]
    angles = np.linspace(0, np.pi, 20 * faces)
    wall = centre - width / 2 * np.cos(angles) - 1j * depth * np.sin(angles)
    wall[-1] = wall[-1].real
    wall = respaced(wall, faces)
    phi = np.zeros(faces + 1)
    intervals = round(case["End time"] / case["Interval"])
    steps = round(STEPS_PER_FACE * faces / intervals)
    dt = case["Interval"] / steps

    rows = [[0, *measures(case, wall, phi)]]
    for interval in range(1, intervals + 1):
        for _ in range(steps):
            first = velocity(case, wall, phi)
            wall = respaced(wall + dt / 2 * (first + velocity(case, wall + dt * first, phi)), faces)
        rows.append([interval * case["Interval"], *measures(case, wall, phi)])
    return np.array(rows)


def difference(rows: Array, others: Array) -> str:
    worst = 100 * np.abs(rows[:, 1:] / others[:, 1:] - 1).max(axis=0)
    return ", ".join(f"{name} {percent:.3f}%" for name, percent in zip(COLUMNS[1:], worst))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="+", type=Path, metavar="CASE.prm")
    parser.add_argument("--faces", type=int, default=60, help="of the coarser resolution")
    parser.add_argument("--write", action="store_true", help="store the answer beside the case")
    arguments = parser.parse_args()
    for path in arguments.cases:
        try:
            case = Case.read(path)
        except (OSError, ValueError) as error:
            parser.error(f"{path}: {error}")
        coarse, fine = grow(case, arguments.faces), grow(case, 2 * arguments.faces)
        answer = fine + (fine - coarse) / 3
        print(f"{path.stem}\n  between the resolutions: {difference(coarse, fine)}", flush=True)
        stored = path.with_suffix(".csv")
        if stored.exists():
            rows = np.loadtxt(stored, delimiter=",", skiprows=1)
            print(f"  from the stored answer: {difference(answer[np.isin(answer[:, 0], rows[:, 0])], rows)}")
        if arguments.write:
            with stored.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(
                    [COLUMNS, *([f"{value:.6g}" for value in row] for row in answer)])


if __name__ == "__main__":
    main()
