"""Seeded random cases for the coupled solver: oxygen, hydrogen, species, films, weather and porous covers."""
from cases import Case
from service_cases import FARADAY, ServiceMaker

# The seed of the first of them.
FIRST_COUPLED_SEED = 3_000_001

# Percent by mass, and the charge number that follows.
COMPOSITIONS = {"stainless": ("Fe 72; Cr 18; Ni 10", 2.19171), "steel": ("Fe 100", 2), "aluminium": ("Al 100", 3)}


class CoupledMaker(ServiceMaker):
    """A case from service, with pits of up to half a millimetre and a solution of sea salt."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        settings = self.case.settings
        if self.geometry == "3d" and self.random.random() < 0.7:
            self.geometry = settings["Domain/Geometry"] = self.case.features[0] = "planar"
        self.size = self.spread(5, 500)
        self.growth = self.size * self.spread(0.02, 0.05 if self.geometry == "3d" else 0.3)
        self.width = self.size * self.spread(5, 20 if self.geometry == "3d" else 200)
        self.under_air = self.chance(0.5, "air")
        self.height = self.spread(5, 200) if self.under_air else self.spread(100, 2000)
        self.salt = self.spread(10, 4000)
        self.conductivity = 0.008 * self.salt
        self.oxygen_limit = 4 * FARADAY * 2e-9 * 0.25 / (1e-6 * self.height)
        del settings["Cathode/Limiting current density"]
        settings.update({"Domain/Width": self.width, "Domain/Height": self.height, "Oxygen/Concentration": 0.25,
                         "Domain/Top": "air" if self.under_air else "bulk", "Output/Error estimate": "false",
                         "Electrolyte/Conductivity": self.conductivity, "Electrolyte/Salt concentration": self.salt,
                         "Mesh/Faces per pit": 12 if self.geometry == "3d" else 16})
        self.case.runs_twice = False

    def solution(self) -> None:
        settings = self.case.settings
        model = self.random.choice(["none", "diffusion", "species", "species"])
        self.case.features.append(model)
        settings.update({"Transport/Model": model, "Transport/Saturation concentration": self.alloy.saturation})
        if model == "species":
            composition, charge_number = COMPOSITIONS[self.alloy.name]
            settings.update({"Metal/Composition": composition, "Electrolyte/pH": self.random.uniform(3, 10)})
            self.case.charge_per_area *= charge_number / self.alloy.charge_number
        if model != "none" and (self.under_air or self.chance(0.3, "history")):
            settings["Transport/Transient"] = "true"
        if model != "none" and self.chance(0.3, "repassivation"):
            settings["Transport/Critical concentration"] = self.spread(1, 1000)
        if self.chance(0.4, "strong"):
            settings["Electrolyte/Solution"] = "strong"
        if self.chance(0.5, "hydrogen"):
            settings["Hydrogen/Acid exchange current density"] = self.spread(1e-4, 1e-1)
            settings["Hydrogen/Water exchange current density"] = self.spread(1e-10, 1e-7)

    def weather(self) -> None:
        times = sorted(self.end_time * self.random.random() for _ in range(4))
        self.case.files["weather.csv"] = "time,humidity,temperature\n" + "".join(
            f"{time},{self.random.uniform(70, 97)},{self.random.uniform(5, 45)}\n" for time in [0, *times])
        del self.case.settings["Domain/Height"]
        self.case.settings.update({"Weather/File": "weather.csv", "Weather/Salt load": self.height / 6,
                                   "Weather/Salt": self.random.choice(["sodium chloride", "magnesium chloride"])})


def make_coupled_case(seed: int) -> Case:
    maker = CoupledMaker(seed)
    maker.solution()
    maker.end_time = min(maker.growth * maker.case.charge_per_area / (1e-6 * maker.rough_density()), 3e6)
    maker.pits()
    settings = maker.case.settings
    if maker.under_air and maker.chance(0.4, "weather"):
        maker.weather()
    if not maker.under_air and maker.chance(0.3, "remote"):
        settings["Cathode/Remote area"] = maker.spread(0.1, 10)
    if maker.chance(0.25, "porous"):
        settings["Cover/Porous path"] = maker.size * maker.spread(1, 100)
    elif maker.chance(0.2, "cover"):
        maker.cover()
    settings.update({"Time/End time": maker.end_time, "Output/Interval": maker.end_time / 2, "Output/Fields": "false",
                     "Stop/Depth": 0.7 * maker.size + 1.5 * maker.growth})
    return maker.case
