"""The reports of real runs, read in headless Chromium."""
import math
import re
import shutil
import sys
import unittest
from importlib.util import find_spec

from harness import FREE_SPEED, NO_DROP, ROOT, ProgramTest
from space import COARSE

HAS_BROWSER = find_spec("selenium") and shutil.which("chromium") and shutil.which("chromedriver")
if HAS_BROWSER:
    sys.path.append(str(ROOT / "tests/output/browser"))
    from browser import ELECTROLYTE, WITH_WEBGL, Keys, Reader, start_browser
else:
    Reader = type("Reader", (), {})

EXAMPLES = ROOT / "prm/examples"
COVER = [122, 92, 62]


@unittest.skipUnless(HAS_BROWSER, "this test needs python3-selenium, chromium and chromium-driver")
class ReportTest(Reader):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_browser(WITH_WEBGL)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, results):
        self.browser.get((results.folder / "report.html").as_uri())
        self.settle()


class Reports(ReportTest, ProgramTest):
    def test_a_covered_pit_is_wider_than_its_pinhole_and_dies_with_its_cover(self):
        case = EXAMPLES / "stainless-metastable-pit.prm"
        self.open(self.simulate({"Time/End time": 15, "Output/Fields": "false"}, case=case))
        self.assertIn("The cover held.", self.text("#story"))
        (pit,) = self.cells("#pit-table")
        widest = max(row["x_um"] for row in self.output.table("front") if row["pit"] and row["y_um"] < -0.1)
        self.assert_within(0.1, float(pit["Diameter (µm)"]), 2 * widest)
        self.assertEqual(pit["Hole in the cover (µm)"], "1")
        self.assertIn(f"Diameter{pit['Diameter (µm)']} µm", self.text("#tiles"))
        self.choose_pit(1)
        self.assertEqual([self.colour_at(x, -0.1) for x in (12, 3)], [COVER, COVER])

        self.open(self.simulate({"Output/Fields": "false"}, "--resume", case=case))
        self.assertIn("The pit has been dead since 20 s.", self.text("#story"))
        self.assertIn("The cover ruptured at 20 s.", self.text("#story"))
        self.assertEqual(self.text("#field-ph .legend"), " 8 everywhere")

    def test_the_holes_of_a_cover_are_drawn_before_and_after_it_ruptures(self):
        self.open(self.simulate({**COARSE, **NO_DROP, "Domain/Width": 40, "Cover/Thickness": 0.3, "Cover/Opening": 2,
                                 "Cover/Rupture time": 20}))
        self.assertIn("The cover ruptured at 20 s.", self.text("#story"))
        (pit,) = self.cells("#pit-table")
        self.assert_within(1, float(pit["Diameter (µm)"]), 2 * (5 + 30 * FREE_SPEED))
        self.choose_pit(1)
        middle = -float(self.find("[aria-label='x of A']").get_attribute("value"))
        for key, index, hole in (Keys.END, -1, 5 + 20 * FREE_SPEED), (Keys.HOME, 0, 1):
            self.go_to(key)
            rim = self.browser.execute_async_script(
                "unpackRims(report.frames.at(arguments[0]).rims).then(arguments[1])", index)
            for end, _ in rim:
                self.assert_within(1.5, math.hypot(end["x"], end["z"]), hole)
            self.assertEqual(self.colour_at(middle + hole - 0.4, -0.15, "#cut"), ELECTROLYTE)
            self.assertEqual(self.colour_at(middle + hole + 0.4, -0.15, "#cut"), COVER)
            self.assertGreater(min(self.colour_at(0, -hole, "#plan")), 150)

        picture = self.find("#surface canvas").screenshot_as_png
        self.press("Cover", "#surface")
        self.assertNotEqual(self.find("#surface canvas").screenshot_as_png, picture)

    def test_a_galvanic_couple_has_a_corrosion_potential_and_a_true_caption(self):
        self.open(self.simulate({"Output/Fields": "false"}, case=EXAMPLES / "magnesium-steel.prm"))
        first, *_, last = self.output.column("applied_potential_V")
        self.assertIn(f"its corrosion potential went from {first:.4} V to {last:.4} V", self.text("#story"))
        self.assertIn("The run ended at 72 h", self.text("#story"))
        self.assertIn(f"Depth{self.output.column('depth_um')[-1] / 1000:.4} mm", self.text("#tiles"))
        self.assertFalse(self.find("#pit-table").is_displayed())
        self.assertEqual(self.find("#phases").text.split(), ["magnesium", "steel"])
        self.press("Colour by phase")
        self.assertEqual(len(set(self.colour_at(-5000, -3000))), 1)
        self.assertIn("is grey", self.text("#front .note"))
        self.assertNotIn("red ⟨001⟩", self.text("#front .note"))
        self.assertGreater(self.least_gap_between_labels(), 0)

    def resumed(self, name, settings):
        """A run that an earlier release began."""
        stored = ROOT / "tests/program/data" / name
        shutil.copytree(stored, self.folder / name, ignore=shutil.ignore_patterns("*.prm"))
        return self.simulate(settings, "--resume", case=stored / "case.prm", into=name)

    def test_runs_of_earlier_releases_are_told_as_far_as_they_are_known(self):
        self.open(self.resumed("format-1", {"Time/End time": 10.1}))
        self.assertIn("alive and stable since some time between 0 s and 10", self.text("#story"))

        self.open(self.resumed("format-2-3d", {"Time/End time": 11}))
        (pit,) = self.cells("#pit-table")
        self.assert_within(2, float(pit["Diameter (µm)"]), 2 * (5 + 11 * FREE_SPEED))
        self.choose_pit(1)
        self.go_to(Keys.HOME)
        self.assertAlmostEqual(self.lengths_read_at("#plan", 0, 0)[-1], 5, delta=0.05)

    def test_a_case_of_a_study_in_three_dimensions_names_its_values_and_links_back(self):
        study = self.write("study.prm", "subsection Study\n  set Electrolyte/Conductivity = 1 | 4\nend\n")
        self.open(self.simulate({**COARSE, "Mesh/Faces per pit": 12, "Time/End time": 5}, case=study))
        self.find("#cases tr:last-child a").click()
        self.settle()
        self.assertIn("with Electrolyte/Conductivity = 4 S/m.", self.text("#study"))
        depth = re.search(r"It is ([\d.]+) µm deep", self.text("#story"))[1]
        self.assert_within(0.2, float(depth), self.output.column("depth_um", "study")[1])
        self.find("#study a").click()
        self.assertEqual(len(self.cells("#cases")), 2)
