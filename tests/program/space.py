"""What the tests of three dimensions share."""
import math

from harness import ProgramTest

SPACE = {"Domain/Geometry": "3d", "Output/Fields": "false", "Output/Error estimate": "false"}
COARSE = {**SPACE, "Mesh/Faces per pit": 24, "Time/End time": 30, "Output/Interval": 15}
MEASURES = ("depth_um", "mouth_area_um2", "volume_um3", "current")
CHARGE_PER_VOLUME = 2.19 * 96485 * 143e3 * 1e-18


class SpaceTest(ProgramTest):
    def rows(self, settings, **options):
        """Of a run, whose charge has to match the metal that it has lost."""
        rows = self.simulate(settings, **options).table("statistics")
        lost = rows[-1]["volume_um3"] - rows[-1]["undissolved_volume_um3"]
        self.assert_within(self.charge_percent, rows[-1]["charge"], CHARGE_PER_VOLUME * lost, "charge")
        return rows

    charge_percent = 0.5

    def assert_like_round_pit(self, percent, settings, in_space=None, measures=MEASURES, **options):
        """The box is a square with the area of the cylinder."""
        settings = {"Domain/Width": 200, "Time/End time": 30, "Output/Interval": 15, "Output/Fields": "false",
                    **settings}
        expected = self.simulate({**settings, "Domain/Geometry": "axisymmetric"}, into="round").table("statistics")
        for row in expected:
            row["mouth_area_um2"] = math.pi / 4 * row["width_um"] ** 2
        side = settings["Domain/Width"] * math.sqrt(math.pi) / 2
        rows = self.rows({**settings, **SPACE, "Domain/Width": side, **(in_space or {})}, **options)
        self.assert_rows_within(percent, rows, expected, (*measures, "applied_potential_V"))
        return rows, expected
