"""Answers that would mislead get a warning, in the log, the summary and the report. Stale ones are refused."""
import shutil

from harness import NO_DROP, QUICK, ProgramTest, contents

SMALL = {"Mesh/Faces per pit": 8, "Time/End time": 5, "Output/Interval": 5, "Output/Fields": "false"}
RANDOM = {**SMALL, **NO_DROP, "Pits/Count": 2, "Pits/Size distribution": "lognormal", "Pits/Mean width": 6,
          "Study/Pits/Seed": "1..3"}
ROUND_AND_FREE = {**SMALL, "Domain/Geometry": "axisymmetric", "Control/Mode": "free", "Domain/Width": "2 mm",
                  "Kinetics/Corrosion potential": -0.3, "Kinetics/Exchange current density": 10,
                  "Kinetics/Tafel slope": 0.09, "Cathode/Equilibrium potential": 0.2}


class Warnings(ProgramTest):
    def warning(self, words):
        """The one with these words."""
        (text,) = [text for text in self.output.summary()["warnings"] if words in text]
        for name in ("log.txt", "report.html"):
            self.assertIn(words, (self.output.folder / name).read_text())
        return text

    def test_a_plain_run_has_none(self):
        self.assertEqual(self.simulate(QUICK).summary()["warnings"], [])

    def test_a_unit_on_the_last_value_of_a_sweep(self):
        self.simulate({**RANDOM, "Study/Electrolyte/Conductivity": "5 | 20 | 50 mS/cm"})
        self.warning("only the last value has a unit")
        self.warning("occurs twice")
        self.assertEqual([group["finished"] for group in self.output.summary()["groups"]], [3, 3])

    def test_a_unit_on_the_last_value_of_a_list(self):
        self.simulate({**SMALL, "Pits/List": "0, 10, 0.005 mm"})
        self.warning("only the last value has a unit")

    def test_a_metal_above_the_equilibrium_of_its_cathode_with_the_last_value(self):
        self.simulate({**ROUND_AND_FREE, "Domain/Height": "1 mm", "Cathode/Exchange current density": 1e3})
        self.assertIn("at t = 5 s", self.warning("above the equilibrium potential"))

    def test_a_study_lists_the_thin_films_among_its_cases(self):
        self.simulate({**ROUND_AND_FREE, "Cathode/Exchange current density": 1e-5, "Transport/Model": "diffusion",
                       "Study/Domain/Height": "10 | 1000"})
        self.assertIn("film of 10 um", self.warning("drains metal ions"))

    def test_capped_depths_get_no_gumbel_fit(self):
        self.simulate({**RANDOM, "Stop/Depth": 7, "Time/End time": 120, "Output/Interval": 120})
        self.warning("no Gumbel fit")
        self.assertIsNone(self.output.summary()["groups"][0]["gumbel"])

    def test_a_run_that_stops_before_its_first_output_ends_with_its_state(self):
        results = self.simulate({**QUICK, "Time/End time": 120, "Output/Interval": 120, "Stop/Wall time": 1e-3},
                                status=3)
        (stop,) = results.events("stop")
        self.assertGreater(stop["time_s"], 0)
        self.assertEqual(results.summary()["final"]["time_s"], stop["time_s"])


class StoredFiles(ProgramTest):
    def test_a_study_whose_input_file_has_changed(self):
        settings = {**SMALL, "Pits/File": 'my "pits".csv', "Study/Electrolyte/Conductivity": "1 | 4"}
        self.write('my "pits".csv', "centre,width,depth\n0,10,5\n")
        self.simulate(settings)
        self.simulate(settings, "--resume")

        # The quotes in the name survive the listing.
        again = self.simulate(case=self.output.folder / "case-0001/parameters.prm", into="again")
        self.assertEqual(again.column("depth_um")[-1], self.output.column("depth_um", "study")[0])

        self.write('my "pits".csv', "centre,width,depth\n0,16,8\n")
        before = contents(self.output.folder / "case-0001")
        job = self.call(self.empty, "--output", "output", "--resume", settings=settings, status=2)
        self.assert_one_message(job, "Pits/File")
        self.assertEqual(contents(self.output.folder / "case-0001"), before)

    def test_a_part_of_a_checkpoint_that_was_copied_over_another(self):
        settings = {**SMALL, "Domain/Geometry": "3d", "Mesh/Faces per pit": 12}
        self.simulate(settings, ranks=2)
        for parts in self.output.folder.glob("checkpoint-*.parts"):
            shutil.copy(parts / "0.bin", parts / "1.bin")
        job = self.call(self.empty, "--output", "output", "--resume", settings={**settings, "Time/End time": 10},
                        status=2)
        self.assert_one_message(job, "damaged")
