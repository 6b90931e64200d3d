"""Seeded random cases from service: real alloys that corrode freely, for up to years, in sea water or under a film."""
import math
from dataclasses import dataclass

from cases import Case, Maker

# The seed of the first of them.
FIRST_SERVICE_SEED = 2_000_001

FARADAY = 96485
YEAR = 365.25 * 86400


@dataclass
class Alloy:
    """In SI units. The exchange current density is that of the bare metal in a pit."""

    name: str
    charge_number: float
    concentration: float
    potential: float
    exchange: float
    slope: float
    saturation: float


ALLOYS = [Alloy("stainless", 2.2, 143e3, -0.3, 10, 0.09, 4200), Alloy("steel", 2, 141e3, -0.65, 0.1, 0.06, 4200),
          Alloy("aluminium", 3, 100e3, -0.8, 0.01, 0.04, 3100)]


class ServiceMaker(Maker):
    """Lengths are in um. A planar case is taken to be a metre thick."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.geometry = self.random.choice(["planar", "planar", "axisymmetric", "axisymmetric", "3d"])
        self.alloy = self.random.choice(ALLOYS)
        self.size = self.spread(1, 5000)
        self.growth = self.size * self.spread(0.05, 0.25 if self.geometry == "3d" else 1)
        self.width = self.spread(5 * self.size, min(1e5, 5000 * self.size))
        self.height = self.spread(max(self.width / 5000, self.size / 20), self.width)
        self.conductivity = self.spread(1e-4, 25)
        self.oxygen_limit = self.spread(0.03, 10)
        self.oxygen_exchange = self.spread(1e-8, 1e-4)
        self.diffusivity = self.spread(4e-10, 1e-9)
        self.case.features += [{"axisymmetric": "round"}.get(self.geometry, self.geometry), self.alloy.name]
        self.case.charge_per_area = 1e-12 * self.alloy.charge_number * FARADAY * self.alloy.concentration
        self.case.runs_twice = True
        self.case.settings = {
            "Domain/Geometry": self.geometry, "Domain/Width": self.width, "Domain/Height": self.height,
            "Electrolyte/Conductivity": self.conductivity, "Control/Mode": "free", "Pits/Seed": seed,
            "Metal/Charge number": self.alloy.charge_number, "Metal/Solid concentration": self.alloy.concentration,
            "Kinetics/Corrosion potential": self.alloy.potential, "Kinetics/Tafel slope": self.alloy.slope,
            "Kinetics/Exchange current density": self.alloy.exchange, "Kinetics/Greatest current density": 1e5,
            "Cathode/Equilibrium potential": 0.55, "Cathode/Tafel slope": 0.12,
            "Cathode/Exchange current density": self.oxygen_exchange,
            "Cathode/Limiting current density": self.oxygen_limit,
            "Mesh/Faces per pit": self.random.choice([12, 16] if self.geometry == "3d" else [12, 16, 24])}

    def rough_density(self) -> float:
        """The current density in the largest pit, in A/m^2, from a circuit of an anode, a resistor and a cathode."""
        size, width, height = 1e-6 * self.size, 1e-6 * self.width, 1e-6 * self.height
        anode, cathode = (1.6 * size, width) if self.geometry == "planar" else (1.6 * size ** 2, width ** 2)
        low, high = 1e-12, self.oxygen_limit * cathode
        for _ in range(60):
            current = math.sqrt(low * high)
            spread = current / self.oxygen_limit
            resistance = (1 + spread / (8 * height) if self.geometry == "planar" else
                          1 / (2 * size) + math.log(1 + spread / size ** 2) / (12 * height)) / self.conductivity
            needed = (self.alloy.potential + self.alloy.slope * math.log10(current / anode / self.alloy.exchange)
                      + current * resistance + 0.12 * math.log10(current / cathode / self.oxygen_exchange))
            low, high = (current, high) if needed < 0.55 else (low, current)
        return min(low / anode, 1e5)

    def salt_film(self, density: float) -> float:
        """Returns the current density that diffusion allows."""
        if not self.chance(0.4, "transport"):
            return density
        most = 1e6 * self.alloy.charge_number * FARADAY * self.diffusivity * self.alloy.saturation / self.size
        self.case.settings.update({"Transport/Model": "diffusion", "Transport/Diffusivity": self.diffusivity,
                                   "Transport/Saturation concentration": self.alloy.saturation})
        if self.chance(0.4, "repassivation"):
            self.case.settings["Transport/Critical concentration"] = (
                self.alloy.saturation * min(0.6, density / most * self.spread(0.2, 1)))
        return min(density, most)

    def pits(self) -> None:
        settings = self.case.settings
        births = self.geometry != "axisymmetric" and self.chance(0.35, "births")
        pits = []
        for k in range(1 if self.geometry == "axisymmetric" else self.random.randint(1, 3)):
            width = max(1, self.size * (self.spread(0.2, 1) if k > 0 else 1))
            born = self.end_time * self.random.random() if births and k > 0 else 0
            x, z = (k * self.size * self.random.uniform(-1, 1) for _ in range(2))
            depth = width * self.spread(0.3, 0.7)
            pits.append(f"{x}, {z}, {width}, {width}, {depth}, {born}" if self.geometry == "3d" else
                        f"{x}, {width}, {depth}, {born}")
        settings["Pits/Ellipsoids" if self.geometry == "3d" else "Pits/List"] = "; ".join(pits)
        if births:
            surface = self.width ** 2 if self.geometry == "3d" else self.width
            settings.update({"Pits/Birth rate": 2 / (surface * self.end_time),
                             "Pits/Birth width": max(1, self.size * self.spread(0.2, 0.6))})

    def cover(self) -> None:
        settings = self.case.settings
        settings["Cover/Thickness"] = self.size * self.spread(0.02, 0.1)
        if self.chance(0.5, "opening"):
            settings["Cover/Opening"] = self.size * self.spread(0.2, 0.6)
        self.rupture(0.6)

    def particle(self) -> None:
        """A noble one in the surface, beside the first pit."""
        width = self.size * self.spread(0.3, 1)
        x = (self.size + width) * self.random.uniform(0.55, 0.9)
        shape = ({"Inclusions/Ellipsoids": f"{x}, {-width / 10}, 0, {width}, {0.6 * width}, {width}"}
                 if self.geometry == "3d" else {"Inclusions/Ellipses": f"{x}, {-width / 10}, {width}, {0.6 * width}"})
        self.case.settings.update(shape)
        self.case.settings["Inclusions/Cathodic factor"] = self.spread(3, 1000)


def make_service_case(seed: int) -> Case:
    maker = ServiceMaker(seed)
    speed = 1e-6 * maker.salt_film(maker.rough_density()) / maker.case.charge_per_area
    maker.end_time = min(maker.growth / speed, 10 * YEAR)
    maker.pits()
    if maker.chance(0.35, "cover"):
        maker.cover()
    if maker.geometry != "axisymmetric" and maker.chance(0.3, "particle"):
        maker.particle()
    maker.case.settings.update({"Time/End time": maker.end_time, "Stop/Depth": 0.7 * maker.size + 1.5 * maker.growth})
    return maker.case
