"""Seeded random cases, all of them valid, that between them use every model."""
import math
import random
from dataclasses import dataclass, field
from pathlib import Path

# The speed in um/s of the default metal with no drop of potential, and the charge per metre that dissolves one um^2.
FREE_SPEED = 0.0930891
CHARGE_PER_AREA = 2.19 * 96485 * 143e3 * 1e-12

Settings = dict[str, object]


@dataclass
class Case:
    """The settings of a run by "Section/Key", and the files that they name."""

    ranks: int
    settings: Settings
    files: dict[str, str] = field(default_factory=dict)
    features: list[str] = field(default_factory=list)
    charge_per_area: float = CHARGE_PER_AREA
    runs_twice: bool = False

    def write(self, folder: Path) -> Path:
        folder.mkdir(parents=True)
        for name, text in self.files.items():
            (folder / name).write_text(text)
        lines = ["subsection {}\n  set {} = {}\nend".format(*path.split("/"), value)
                 for path, value in self.settings.items()]
        (folder / "case.prm").write_text("\n".join(lines) + "\n")
        return folder / "case.prm"


class Maker:
    """Draws one case. `size` is the width of its largest pits, and `growth` about how far their walls move."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.size = self.spread(10, 1000)
        self.growth = self.size * self.spread(0.05, 0.6)
        self.width = self.size * self.spread(2.5, 10)
        self.height = self.size * self.spread(0.5, 5)
        self.conductivity = self.spread(0.01, 100)
        self.case = Case(self.random.randint(1, 5), {
            "Domain/Width": self.width, "Domain/Height": self.height, "Electrolyte/Conductivity": self.conductivity,
            "Mesh/Faces per pit": self.random.choice([12, 16, 24, 30, 60]),
            "Output/Fields": str(self.random.random() < 0.15).lower()})

        # Ohm's law for a drop of 50 mV caps the speed.
        self.speed = min(FREE_SPEED, 0.05 * self.conductivity / (CHARGE_PER_AREA * (self.size + self.height)))
        self.end_time = self.growth / self.speed

    def spread(self, low: float, high: float) -> float:
        return low * math.pow(high / low, self.random.random())

    def chance(self, probability: float, feature: str) -> bool:
        happens = self.random.random() < probability
        if happens:
            self.case.features.append(feature)
        return happens

    def pits(self) -> None:
        decades = self.random.choice([0.5, 1, 2, 3])
        births = self.chance(0.35, "births")
        pits = []
        for k in range(round(self.spread(1, 30))):
            width = self.size / 10 ** (decades * self.random.random() if k > 0 else 0)
            born = self.end_time * self.random.random() if births and k > 0 and self.random.random() < 0.3 else 0
            centre = self.width * (self.random.random() - 0.5)
            pits.append(f"{centre}, {width}, {width * self.spread(0.15, 1.2)}, {born}")
        self.case.settings["Pits/List"] = "; ".join(pits)
        if births:
            self.case.settings.update({"Pits/Birth rate": 3 / (self.width * self.end_time),
                                       "Pits/Birth width": self.size * self.spread(0.02, 0.3)})

    def direction_pair(self) -> tuple[str, str]:
        while True:
            z, v = ([self.random.randint(-3, 3) for _ in range(3)] for _ in range(2))
            x = [z[(k + 1) % 3] * v[(k + 2) % 3] - z[(k + 2) % 3] * v[(k + 1) % 3] for k in range(3)]
            if any(x):
                return " ".join(map(str, z)), " ".join(map(str, x))

    def grain_map(self) -> str:
        """An .ang file of blocks of one orientation each."""
        step = self.size / 8
        angles = {(i, j): [self.random.uniform(0.1, 3) for _ in range(3)] for i in range(6) for j in range(6)}
        header = ("# Phase 1\n# MaterialName Iron\n# Symmetry 43\n# GRID: SqrGrid\n"
                  f"# XSTEP: {step}\n# YSTEP: {step}\n# NCOLS_ODD: 24\n# NCOLS_EVEN: 24\n# NROWS: 24\n")
        return header + "".join(
            "{} {} {} ".format(*angles[(i + j // 2) // 4 % 6, j // 4]) + f"{i * step} {j * step} 99 0.9 0\n"
            for j in range(24) for i in range(24))

    def metal(self) -> None:
        settings = self.case.settings
        if self.chance(0.3, "crystals"):
            pairs = [self.direction_pair() for _ in range(self.random.randint(1, 4))]
            settings.update({"Microstructure/Model": "crystals",
                             "Microstructure/Zone axes": "; ".join(z for z, _ in pairs),
                             "Microstructure/X directions": "; ".join(x for _, x in pairs),
                             "Microstructure/Interfaces": "; ".join(map(str, sorted(
                                 self.width * (self.random.random() - 0.5) for _ in pairs[1:])))})
        elif self.chance(0.25, "voronoi"):
            settings.update({"Microstructure/Model": "voronoi",
                             "Microstructure/Grain size": self.size * self.spread(0.2, 1)})
            if self.chance(0.4, "phases"):
                settings.update({"Phases/Names": "slow; fast", "Phases/Rate factors": f"{self.spread(0.2, 1)}; 1"})
        elif self.chance(0.15, "ebsd"):
            self.case.files["map.ang"] = self.grain_map()
            settings.update({"Microstructure/Model": "ebsd", "Microstructure/File": "map.ang",
                             "Microstructure/Map edge": "tile"})
        for section in ("Inclusions", "Voids"):
            if self.chance(0.15, section.lower()):
                settings.update({f"{section}/Count": self.random.randint(2, 10), f"{section}/Depth": 1.5 * self.size,
                                 f"{section}/Mean size": self.size * self.spread(0.08, 0.2),
                                 f"{section}/Aspect ratio": self.spread(1, 2.5)})
        if "inclusions" in self.case.features:
            settings["Inclusions/Rate factor"] = self.random.choice([0, 0, 0.2, 3])

    def electrochemistry(self) -> None:
        settings = self.case.settings
        if self.chance(0.1, "curve"):
            def measured(potential: float) -> float:
                peak = 1 + 2 * math.exp(-((potential + 0.19) / 0.02) ** 2)
                return 1500 * math.exp(40 * (potential + 0.14)) * peak * self.random.gauss(1, 0.03)
            self.case.files["curve.csv"] = "potential (V),current density (A/m^2)\n" + "".join(
                f"{e / 1000},{measured(e / 1000)}\n" for e in range(-400, 0, 2))
            settings["Polarization/File"] = "curve.csv"
        if self.chance(0.1, "programme"):
            t = self.end_time
            settings["Control/Potentials"] = f"0, -0.16; {t / 3}, -0.13; {t / 2}, -0.13; {t / 2}, -0.17; {t}, -0.14"
        elif self.chance(0.1, "current"):
            current = self.speed * CHARGE_PER_AREA * 1.5 * self.size
            thickness = 1e-6 * self.size if "Domain/Geometry" in settings else 1
            settings.update({"Control/Mode": "current", "Control/Current": current * thickness})
            return
        if self.chance(0.12, "transport"):
            # Such that the largest pits are about saturated.
            diffusivity = 1e-12 * self.speed * (self.size + self.height) * 143 / 5.1 * self.spread(0.3, 2)
            settings.update({"Transport/Model": "diffusion", "Transport/Diffusivity": diffusivity})
            if self.chance(0.4, "repassivation"):
                settings["Transport/Critical concentration"] = self.random.uniform(1000, 3500)

    def chemistry(self) -> None:
        """Drawn last, so that it leaves the rest of a seed's case as it is."""
        settings, features = self.case.settings, self.case.features
        current_density = 1e6 * self.speed * CHARGE_PER_AREA
        if "curve" not in features and self.chance(0.1, "tafel"):
            settings.update({"Kinetics/Corrosion potential": -0.24, "Kinetics/Tafel slope": self.spread(0.05, 0.1),
                             "Kinetics/Exchange current density": 30})
        if "current" not in features and self.chance(0.1, "ceiling"):
            settings["Kinetics/Greatest current density"] = current_density * self.spread(0.5, 5)
        if "curve" in features and self.chance(0.5, "active"):
            settings["Kinetics/Starting branch"] = "active"
        if self.chance(0.1, "cover"):
            settings["Cover/Thickness"] = self.size * self.spread(0.005, 0.1)
            if self.chance(0.4, "opening"):
                settings["Cover/Opening"] = self.size * self.spread(0.03, 0.5)
            self.rupture(0.5)
        if "transport" in features and self.chance(0.5, "migration"):
            settings.update({"Transport/Model": "migration", "Electrolyte/Salt concentration": self.spread(1, 3000)})
            if self.chance(0.5, "alloy"):
                # Its charge number is the default, to a part in a thousand.
                settings.update({"Metal/Composition": "Fe 72; Cr 18; Ni 10",
                                 "Electrolyte/pH": self.random.uniform(2, 12),
                                 "Transport/Critical pH": self.random.uniform(3, 6)})
        elif self.chance(0.25, "cathode"):
            self.cathode(current_density * self.size / self.width)
            if "inclusions" in features:
                settings["Inclusions/Cathodic factor"] = self.spread(0.1, 30)
            if not {"programme", "current"} & set(features) and self.chance(0.7, "free"):
                settings["Control/Mode"] = "free"

    def rupture(self, probability: float) -> None:
        """Of the cover, at a time or at a width."""
        if self.chance(probability, "rupture"):
            self.case.settings.update(self.random.choice([
                {"Cover/Rupture time": self.end_time * self.random.random()},
                {"Cover/Rupture width": self.growth * self.spread(0.3, 1)}]))

    def cathode(self, current_density: float) -> None:
        """One that gives about this current density where the default metal corrodes."""
        slope = self.spread(0.06, 0.25)
        self.case.settings.update({"Cathode/Tafel slope": slope, "Cathode/Equilibrium potential": 0.2,
                                   "Cathode/Exchange current density": current_density * 10 ** (-0.35 / slope)})
        if self.chance(0.5, "limit"):
            self.case.settings["Cathode/Limiting current density"] = current_density * self.spread(0.1, 3)

    def free_corrosion(self) -> None:
        """One pit or a couple, with a cathode of up to a million times the anode, and films down to 10 um."""
        settings = self.case.settings
        ratio, conductivity = self.spread(1, 1e6), self.spread(1e-3, 100)
        is_round = ratio > 1e3 or self.random.random() < 0.3
        width = self.size * (math.sqrt(2 * ratio + 1) if is_round else math.pi / 2 * ratio + 1)
        height = self.spread(max(10, width / 1e4), max(100, width))
        speed = min(FREE_SPEED, 0.3 * conductivity / (CHARGE_PER_AREA * self.size))
        settings.update({"Control/Mode": "free", "Domain/Width": width, "Domain/Height": height,
                         "Electrolyte/Conductivity": conductivity, "Time/End time": 0.1 * self.size / speed,
                         "Stop/Depth": 0.7 * self.size, "Pits/List": f"0, {self.size}, {self.size / 2}"})
        self.case.features.append(f"free {ratio:.0e}")
        self.cathode(1e6 * speed * CHARGE_PER_AREA / ratio * self.spread(0.3, 10))
        if is_round:
            self.case.features.append("round")
            settings["Domain/Geometry"] = "axisymmetric"
        elif self.chance(0.5, "couple"):
            del settings["Pits/List"]
            settings.update({"Surface/Bare": "true", "Microstructure/Model": "crystals",
                             "Microstructure/Zone axes": "0 0 1; 0 0 1", "Microstructure/X directions": "1 0 0; 1 0 0",
                             "Microstructure/Interfaces": self.size - width / 2,
                             "Microstructure/Grain phases": "anode; cathode", "Phases/Names": "anode; cathode",
                             "Phases/Corrosion potentials": "-0.24; -0.24", "Phases/Rate factors": "1; 0",
                             "Phases/Cathodic factors": "0; 1"})


def make_case(seed: int) -> Case:
    maker = Maker(seed)
    maker.case.settings.update({"Time/End time": maker.end_time, "Pits/Seed": seed})
    if seed % 5 == 0:
        maker.free_corrosion()
        return maker.case
    if maker.chance(0.05, "round"):
        maker.case.settings.update({"Domain/Geometry": "axisymmetric",
                                    "Pits/List": f"0, {maker.size}, {maker.size * maker.spread(0.15, 1.2)}"})
    else:
        maker.pits()
        maker.metal()
    maker.electrochemistry()
    maker.chemistry()

    # The costliest cases get the coarsest meshes, which are also the hardest to keep sound.
    settings = maker.case.settings
    if str(settings["Pits/List"]).count(";") > 8 or "transport" in maker.case.features:
        settings["Mesh/Faces per pit"] = 12
    return maker.case
