"""The first crack and the ranking of the pits in summaries, studies, fits, reports and Python.

With no drop of potential a hemisphere grows at a known speed, and its K = 0.65 s sqrt(pi sqrt(A)) has a closed form.
"""
import json
import math
import re

from harness import FREE_SPEED, NO_DROP, ProgramTest, Results
from python_harness import pitfront
from test_report import HAS_BROWSER, ReportTest

if HAS_BROWSER:
    from browser import Keys

AFFINITY = "Kinetics/Dissolution affinity"
THRESHOLD = "Cracking/Stress corrosion threshold"
CRITICAL_RADIUS = 8


def intensity(radius, stress=200):
    return 0.65 * stress * math.sqrt(math.pi * 1e-6 * math.sqrt(math.pi / 2) * radius)


LOADED = {**NO_DROP, "Mesh/Faces per pit": 24, "Output/Fields": "false", "Load/Stress": 200, "Load/Thickness": 40}
ROUND = {**LOADED, "Domain/Geometry": "axisymmetric", "Domain/Width": 80, "Time/End time": 60, "Output/Interval": 30,
         THRESHOLD: intensity(CRITICAL_RADIUS)}
CRACK_TIME = (CRITICAL_RADIUS - 5) / FREE_SPEED

# Half ellipses far apart, whose concentration is about 1 + 2 depth / half width. The deepest is not the sharpest.
TRENCHES = {**LOADED, "Domain/Width": 240, "Load/Thickness": 200, "Time/End time": 0,
            "Pits/List": "-80, 20, 5; 0, 6, 6; 80, 16, 8"}
SEEDS = {**LOADED, "Mesh/Faces per pit": 12, "Domain/Width": 100, "Load/Thickness": 4000, "Pits/Count": 1,
         "Pits/Size distribution": "lognormal", "Time/End time": 200, "Output/Interval": 200,
         "Stop/First crack": "true", THRESHOLD: 1.122 * 200 * math.sqrt(math.pi * 12e-6), "Study/Pits/Seed": "1..4"}


class LifeTest(ProgramTest):
    def fit(self, settings=None, *arguments, **options):
        """Exact depths with a stated error of 0.1 um. The last is after the crack."""
        rows = "".join(f"{time},{5 + FREE_SPEED * time},0.1\n" for time in (10, 20, 40))
        self.write("measured.csv", "time,depth,depth error\n" + rows)
        fitted = {"Fit/File": "measured.csv", f"Fit/{AFFINITY}": "1e4 .. 1e5", AFFINITY: 3e4,
                  "Stop/First crack": "true"}
        return self.simulate({**ROUND, **fitted, **(settings or {})}, *arguments, **options)

    def inspect(self):
        """Two pits, of which the faster begins later."""
        self.pits = {"slow": (0.7 * FREE_SPEED, 2), "fast": (1.5 * FREE_SPEED, 8)}
        self.write("pits.csv", "pit,time,depth,depth error\n" + "".join(
            f"{name},{t},{5 + speed * (t - start)},0.01\n"
            for name, (speed, start) in self.pits.items() for t in (12, 18, 24)))
        return self.simulate({**ROUND, "Load/Thickness": 14, "Time/End time": 100, "Fit/File": "pits.csv",
                              f"Fit/Each pit/{AFFINITY}": "2e4 .. 8e4", "Fit/Each pit/Start time": "0 .. 10 s"})

    def log(self):
        return (self.output.folder / "log.txt").read_text()


class Life(LifeTest):
    def test_the_summary_has_the_first_crack(self):
        summary = self.simulate(ROUND).summary()
        self.assert_within(1, summary["crack_time_s"], CRACK_TIME)
        self.assertEqual((summary["crack_pit"], summary["crack_rule"]), (1, "stress corrosion"))
        (pit,) = summary["most_stressed_pits"]
        self.assert_within(0.3, pit["stress_intensity_MPa_sqrt_m"], intensity(5 + 60 * FREE_SPEED))

    def test_python_ranks_a_surface_as_it_stands(self):
        summary = self.simulate(TRENCHES).summary()
        self.assertEqual([summary[f"crack_{name}"] for name in ("time_s", "pit", "rule")], 3 * [None])
        ranking = pitfront.load(self.output.folder).ranking
        self.assertEqual((list(ranking.index), list(ranking["pit"])), ([1, 2, 3], [2, 3, 1]))
        for row, pit, x, factor in zip(summary["most_stressed_pits"], (2, 3, 1), (0, 80, -80), (5, 3, 2)):
            self.assertEqual(row["pit"], pit)
            self.assertAlmostEqual(row["x_um"], x)
            self.assert_within(8, row["stress_concentration"], factor)

        unloaded = self.simulate({"Time/End time": 0, "Mesh/Faces per pit": 12}, into="unloaded")
        self.assertNotIn("most_stressed_pits", unloaded.summary())
        with self.assertRaisesRegex(ValueError, "has no load"):
            pitfront.load(unloaded.folder).ranking

    def test_a_study_has_the_time_at_which_each_trench_is_critical(self):
        self.simulate(SEEDS)
        study = pitfront.load(self.output.folder).study
        for name, time in zip(study["case"], study["crack_time_s"]):
            first_depth = Results(self.output.folder / name).column("depth_um")[0]
            self.assert_within(1, first_depth + FREE_SPEED * time, 12)
        (group,) = self.output.summary()["groups"]
        self.assertEqual((group["cracked"], group["capped"], group["gumbel"], group["perforated"]), (4, 4, None, 0))
        self.assertEqual(group["crack_time_s"]["sorted"], sorted(study["crack_time_s"]))
        fit = group["crack_weibull"]
        self.assertAlmostEqual(((study["crack_time_s"] / fit["scale_s"]) ** fit["shape"]).mean(), 1, places=5)
        self.assertIn("Stop/First crack", self.output.summary()["warnings"][0])

    def test_a_study_of_surfaces_as_they_stand(self):
        self.simulate({**TRENCHES, "Pits/List": "0, 10, 5", "Study/Load/Stress": "100 | 300"})
        for row, stress in zip(self.output.table("study"), (100, 300)):
            self.assertEqual((row["status"], row["time_s"], row["crack_time_s"]), ("finished", 0, ""))
            self.assert_within(2, row["greatest_stress_MPa"], 3.065 * stress)

    def test_a_fit_forecasts_the_crack_and_the_back_face(self):
        (found,) = self.fit({"Load/Thickness": 10}).summary()["experiments"]
        # The relative error of a speed that is fitted through the origin, which is also that of any time.
        spread = 1.96 * 0.1 / math.hypot(10, 20, 40) / FREE_SPEED
        for fate, time in ("crack", CRACK_TIME), ("perforation", 5 / FREE_SPEED):
            self.assert_within(1, found[f"{fate}_time_s"], time, fate)
            low, high = found[f"{fate}_interval_s"]
            self.assert_within(5, math.log(high / low) / 2, spread, fate)
        self.assertRegex(self.log(), r"The start of a crack is reached at 3[12]\.\d+ s \(95%")

        journal = self.output.folder / "fit-runs.jsonl"
        runs = journal.read_text().splitlines()[1:]
        self.assertEqual(sum("crack_time" in json.loads(run) for run in runs), 3)
        self.assertEqual(self.fit({"Load/Thickness": 10}, "--resume").summary()["experiments"], [found])
        self.assertEqual(journal.read_text().splitlines()[1:], runs)

    def test_a_fit_refuses_a_part_that_is_thinner_than_its_pits(self):
        self.write("measured.csv", "time,depth\n10,6\n20,50\n")
        fitted = {**ROUND, "Fit/File": "measured.csv", f"Fit/{AFFINITY}": "1e4 .. 1e5"}
        self.assert_one_message(self.call(self.empty, settings=fitted, status=2),
                                "Load/Thickness is 40 um, and a measured pit is 50 um deep")
        fitted.update({"Load/Thickness": 60, "Fit/Load/Thickness": "55 .. 90"})
        job = self.call(self.empty, settings=fitted, status=2)
        self.assert_one_message(job, "Fit/Load/Thickness: it cannot be fitted")

    def test_inspected_pits_each_get_their_crack(self):
        summary = self.inspect().summary()
        self.assertEqual(summary["findings"], [])
        rows = self.output.table("pit-forecast")
        for row in rows:
            speed, start = self.pits[row["pit"]]
            self.assert_within(1, row["crack_s"], start + (CRITICAL_RADIUS - 5) / speed)
            self.assertAlmostEqual(row["chance_of_first_crack"], row["pit"] == "fast")
        self.assert_within(1, rows[0]["perforation_s"], 8 + 9 / self.pits["fast"][0])
        half = min(row["time_s"] for row in self.output.table("first-crack") if row["chance"] >= 0.5)
        self.assert_within(0.5, half, rows[0]["crack_s"])


class Reports(ReportTest, LifeTest):
    def test_a_run_tells_of_its_crack_and_colours_each_front(self):
        self.open(self.simulate(ROUND))
        self.assertRegex(self.text("#story"), r"Pit 1 started the first crack at 3[12]\.\d+ s, by the rule for stress")
        self.assertIn(b"First crack", self.saved("#depth", "SVG"))
        for key, time in (Keys.END, 60), (Keys.HOME, 0):
            self.go_to(key)
            bottom = next(row for row in self.output.table("front") if row["time_s"] == time)
            self.point_at("#front", 0.2, bottom["y_um"])
            read = re.search(r"stress on the wall is (\d+) MPa", self.text("#front .reading"))
            self.assert_within(1.5, float(read[1]), bottom["stress_MPa"])
            red, _, blue = self.colour_at(0.2, bottom["y_um"])
            self.assertGreater(blue, red + 40)

    def test_a_surface_as_it_stands_has_a_ranking_and_no_history(self):
        self.open(self.simulate(TRENCHES))
        rows = self.cells("#ranking")
        self.assertEqual([(row["Rank"], row["Pit"], row["x (µm)"], row["Depth (µm)"]) for row in rows],
                         [("1", "2", "0", "6"), ("2", "3", "80", "8"), ("3", "1", "-80", "5")])
        self.assertIn("The wall of pit 2, which is the most stressed, carries", self.text("#story"))
        self.assertFalse(self.find("#player").is_displayed())
        self.assertNotIn("Time (s)", self.browser.execute_script(
            "return Object.values(Chart.instances).map((chart) => chart.options.scales.x.title.text)"))
        self.press("3", "#ranking tbody tr:nth-child(2)")
        self.assertAlmostEqual(sum(self.view()) / 2, 80, delta=1)

    def test_a_surface_in_3d_opens_coloured_by_stress(self):
        self.open(self.simulate({**LOADED, "Domain/Geometry": "3d", "Mesh/Faces per pit": 16, "Time/End time": 0,
                                 "Output/Error estimate": "false"}))
        self.assertEqual(self.find("#colouring").get_attribute("value"), "Stress")
        greatest = float(re.findall(r"([\d.]+) MPa", self.text("#surface .legend"))[-1])
        self.assert_within(5, greatest, self.output.column("greatest_stress_MPa")[0])

    def test_a_study_and_the_fits_show_their_cracks(self):
        self.open(self.simulate(SEEDS))
        self.assertEqual(self.cells("#crack-times")[0]["Cracked"], "4 of 4")
        self.assertFalse(self.find("#times").is_displayed())
        self.open(self.fit())
        self.assert_within(1, float(self.cells("#crack")[0]["Time (s)"]), CRACK_TIME)
        self.open(self.inspect())
        self.assertIn("Pit fast is the likeliest to be first (above 99%)", self.text("#crack-answer"))
        self.assertEqual([row["First to crack"] for row in self.cells("#pits")], ["above 99%", "below 1%"])
