"""The time of the first crack, for pits that grow at a known speed."""
import math

from harness import FREE_SPEED, NO_DROP, ProgramTest
from space import SPACE

CASE = {**NO_DROP, "Load/Stress": 200, "Load/Thickness": 5000, "Domain/Width": 100, "Mesh/Faces per pit": 30,
        "Output/Fields": "false", "Output/Interval": 120}
ROUND = {**CASE, "Domain/Geometry": "axisymmetric"}
CYCLE = {"Load/Stress ratio": 0.2, "Cracking/Paris coefficient": 1e-8, "Cracking/Paris exponent": 4}


def round_intensity(radius):
    return 0.65 * 200 * math.sqrt(math.pi * 1e-6 * radius * math.sqrt(math.pi / 2))


def time_to(radius, start=5):
    return (radius - start) / FREE_SPEED


class Cracks(ProgramTest):
    def crack(self, settings, *arguments, **options):
        (event,) = self.simulate(settings, *arguments, **options).events("crack")
        return event

    def test_stress_corrosion_stops_the_run_at_the_larger_of_two_trenches(self):
        threshold = 1.122 * 200 * math.sqrt(math.pi * 10e-6)
        event = self.crack({**CASE, "Pits/List": "-25, 6, 3; 25, 10, 5", "Stop/First crack": "true",
                            "Cracking/Stress corrosion threshold": threshold}, ranks=2)
        self.assertEqual((event["pit"], event["detail"]), (2, "stress corrosion"))
        self.assert_within(0.3, event["time_s"], time_to(10))
        self.assert_within(1e-3, self.output.column("time_s")[-1], event["time_s"])
        self.assertEqual(self.output.summary()["stop_reason"], "crack")

    def test_fatigue_waits_for_the_threshold_and_for_the_crack_to_outrun_the_pit(self):
        outruns_at_12 = 1e-6 * FREE_SPEED / (1e-8 * (0.8 * round_intensity(12)) ** 4)
        for frequency, radius in (1000, 8), (outruns_at_12, 12):
            event = self.crack({**ROUND, **CYCLE, "Load/Frequency": frequency,
                                "Cracking/Fatigue threshold": 0.8 * round_intensity(8)})
            self.assertEqual(event["detail"], "corrosion fatigue")
            self.assert_within(0.3, event["time_s"], time_to(radius))
            self.assertEqual(self.output.column("time_s")[-1], 120)

    def test_a_merge_across_the_load_cracks_at_once(self):
        event = self.crack({**CASE, **SPACE, "Pits/Ellipsoids": "0, -8, 10, 10, 5; 0, 8, 10, 10, 5", "Domain/Width": 60,
                            "Cracking/Stress corrosion threshold": round_intensity(9.5), "Stop/First crack": "true",
                            "Load/Cells per radius": 2, "Load/Thickness": 100}, ranks=3)
        self.assert_within(0.5, event["time_s"], time_to(8))
        self.assert_within(1, self.output.column("stress_intensity_MPa_sqrt_m")[-1], round_intensity(8 * math.sqrt(2)))

    def test_a_critical_stress_is_found_between_the_rows(self):
        thin = {**CASE, "Load/Thickness": 20, "Load/Averaging length": 1, "Output/Interval": 50}
        at_50 = self.simulate(thin, into="rows").column("greatest_stress_MPa")[1]
        event = self.crack({**thin, "Output/Interval": 120, "Cracking/Critical stress": at_50})
        self.assert_within(0.5, event["time_s"], 50)

    def test_the_output_and_a_resume_change_neither_its_time_nor_its_number(self):
        case = {**ROUND, "Cracking/Stress corrosion threshold": round_intensity(9), "Cracking/Short crack length": 2}
        event = self.crack(case, into="whole")
        self.assert_within(0.3, event["time_s"], time_to(7))
        self.assertEqual(self.crack({**case, "Output/Interval": 7}, into="often"), event)
        self.assertEqual(self.simulate({**case, "Time/End time": 10}).events("crack"), [])
        for end in 30, 60:
            self.assert_within(0.1, self.crack({**case, "Time/End time": end}, "--resume")["time_s"], event["time_s"])

    def test_a_pit_may_be_a_crack_from_the_start(self):
        event = self.crack({**ROUND, "Cracking/Stress corrosion threshold": round_intensity(4),
                            "Stop/First crack": "true"})
        self.assertEqual([event["time_s"]], self.output.column("time_s"))
        self.assertEqual(event["time_s"], 0)
