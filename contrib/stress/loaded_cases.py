"""Seeded random cases from service, under a load and with rules for a crack."""
import math
import random

from cases import Case
from service_cases import FIRST_SERVICE_SEED, make_service_case

# The seed of the first of them.
FIRST_LOADED_SEED = 4_000_001


def make_loaded_case(seed: int) -> Case:
    case, draw = make_service_case(seed - FIRST_LOADED_SEED + FIRST_SERVICE_SEED), random.Random(seed)
    settings = case.settings
    depth, stress = float(str(settings["Stop/Depth"])), draw.uniform(20, 300)
    thickness = max(depth * 10 ** draw.uniform(0.2, 2), float(str(settings["Domain/Width"])) / 100)
    intensity = stress * math.sqrt(math.pi * 1e-6 * depth) * draw.uniform(0.3, 1)
    settings.update({"Load/Stress": stress, "Load/Thickness": thickness, "Load/Poisson ratio": draw.uniform(0, 0.45),
                     "Output/Interval": float(str(settings["Time/End time"])) / 2,
                     "Output/Fields": str(draw.random() < 0.2).lower(),
                     "Stop/First crack": str(draw.random() < 0.5).lower()})
    if "3d" in case.features:
        settings["Load/Cross stress"] = stress * draw.uniform(-1, 1)
    if draw.random() < 0.7:
        settings["Load/Averaging length"] = depth * 10 ** draw.uniform(-2, -0.5)
        if "3d" not in case.features and draw.random() < 0.3:
            settings["Load/Assists dissolution"] = "true"
            case.features.append("assisted")
    if draw.random() < 0.5:
        settings["Cracking/Stress corrosion threshold"] = intensity
    else:
        settings.update({"Load/Stress ratio": 0.1, "Load/Frequency": 10 ** draw.uniform(-3, 2),
                         "Cracking/Fatigue threshold": intensity, "Cracking/Paris coefficient": 1e-11})
    case.runs_twice = False
    return case
