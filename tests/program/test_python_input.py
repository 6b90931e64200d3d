"""The Python package: how values, frames and arrays reach the program, and how its refusals come back."""
import datetime
import math
import os
from pathlib import Path

import numpy as np
import pandas as pd

from harness import FREE_SPEED, contents
from python_harness import FREE, FREE_RADIUS, PythonTest, pitfront

AWKWARD = "a \"b\" 'c' #d \\e; f=g $(touch hit) µ"


class Values(PythonTest):
    def stored(self, result):
        """The lines of parameters.prm that set a key."""
        lines = (result.directory / "parameters.prm").read_text().splitlines()
        return [line.removeprefix("  set ") for line in lines if line.startswith("  set ")]

    def test_each_kind_of_value_arrives(self):
        result = self.run_quietly({
            "Mesh": {"Faces per pit": np.int64(16)},
            "Domain/Width": "0.06 mm",
            "Pits/List": np.array([[-12, 8, 4], [12, 6, 2.5]]),
            "Inclusions/Ellipses": (0, "-0.015 mm", 2, 1),
            "Voids/Polygons": [[(20, -20), (22, -20), (21, -18)]],
            "Microstructure": {"Model": "crystals", "Interfaces": np.array([-25., 25]), "Zone axes": 3 * [(0, 0, 1)],
                               "X directions": ["1 0 0", "[110]", (0, 1, 0)]},
            "Time/End time": datetime.timedelta(milliseconds=1500),
            "Output/Interval": np.timedelta64(500, "ms"),
            "Output/Fields": False,
            "Stop/Depth": None})
        for line in ("Faces per pit = 16", "Width = 60 um", "List = -12, 8, 4; 12, 6, 2.5", "End time = 1.5 s",
                     "Polygons = 20 -20, 22 -20, 21 -18", "Interfaces = -25; 25", "Interval = 0.5 s",
                     "X directions = 1 0 0; 1 1 0; 0 1 0", "Ellipses = 0, -15, 2, 1, 0", "Fields = false",
                     "Depth = none"):
            self.assertIn(line, self.stored(result))

    def test_settings_override_a_file_whose_paths_stay_its_own(self):
        (self.folder / "-cases").mkdir()
        self.write("-cases/pits.txt", "centre, width, depth\n0, 8, 4\n")
        self.write("-cases/case.prm", "set Pits/File = pits.txt\nset Time/End time = 1 h\nset Output/Directory = out\n")
        result = self.run_quietly("-cases/case.prm", FREE, output=None)
        self.assertEqual(result.directory, self.folder / "-cases" / "out")
        self.assert_within(0.1, result.statistics["depth_um"].iloc[-1], FREE_RADIUS - 1)

    def test_awkward_names_stay_text_on_two_ranks(self):
        table = self.write(AWKWARD + ".csv", "centre, width, depth\n0, 8, 4\n")
        result = self.run_quietly({**FREE, "Pits/File": Path(table.name)}, output=AWKWARD + "\nnext", ranks=2)
        self.assertEqual(result.directory, self.folder / (AWKWARD + "\nnext"))
        self.assert_within(0.1, result.statistics["depth_um"].iloc[-1], FREE_RADIUS - 1)
        self.assertEqual(set(self.folder.iterdir()), {self.empty, table, result.directory})

    def test_a_frame_is_kept_so_that_the_run_can_be_repeated(self):
        def with_radius(radius):
            pits = pd.DataFrame({"centre": [0], "width (mm)": [2e-3 * radius], "depth (mm)": [1e-3 * radius]})
            return self.run_quietly({**FREE, "Pits/File": pits.set_index("centre")}, output=AWKWARD)

        first, second = with_radius(3), with_radius(4)
        again = self.run_quietly(first.directory / "parameters.prm")
        for result, radius in (first, 3), (second, 4), (again, 3):
            self.assert_within(0.1, result.statistics["depth_um"].iloc[-1], radius + 10 * FREE_SPEED)

    def test_the_numbers_of_unnamed_columns_are_no_pit(self):
        self.assertRegex(pitfront.validate({"Pits/File": pd.DataFrame([[10, 8, 4]])}), "pits at the start +1, up to 4 ")

    def test_a_height_map_keeps_its_axes_its_units_and_its_gaps(self):
        # A paraboloid at x = 8 um and z = -4 um, on pixels that are not square.
        x, z = np.meshgrid(0.5 * (np.arange(80) - 39.5), 0.4 * (np.arange(75) - 37))
        heights = np.ma.array(-3 * np.maximum(0, 1 - ((x - 8) ** 2 + (z + 4) ** 2) / 36))
        heights[60, 10] = -50
        heights[60, 10] = np.ma.masked
        surface = pitfront.HeightMap(1e3 * heights, (0.5e-3, 0.4e-3), unit="mm", height_unit="nm")
        result = self.run_quietly({"Domain/Geometry": "3d", "Surface/File": surface, "Mesh/Faces per pit": 24,
                                   "Time/End time": 0.01, "Output/Interval": 0.01, "Output/Error estimate": False})
        (pit,) = result.pits.query("time_s == 0").itertuples()
        np.testing.assert_allclose([pit.x_um, pit.z_um, pit.depth_um], [8, -4, 3], atol=0.1)
        self.assert_within(3, pit.volume_um3, math.pi * 36 * 3 / 2)

        seen = result.height_map
        self.assert_within(1e-6, seen.heights.size * math.prod(seen.pixel_size), 40 * 30)
        centroid = np.average(seen.x, weights=seen.heights.sum(0)), np.average(seen.z, weights=seen.heights.sum(1))
        np.testing.assert_allclose([*centroid, seen.heights.min()], [8, -4, -3], atol=0.1)


class WrongInput(PythonTest):
    WRONG = {"Electrolyte/Conductivty": 1, "Domain/Width": "-1 mm"}

    def assert_refused_as_by_the_program(self, ranks):
        # The MPI library may have said something before the program does.
        printed = self.call(self.empty, settings=self.WRONG, status=2).stderr
        expected = printed[printed.index("pitfront:"):]
        with self.assertRaises(pitfront.InputError) as caught:
            self.run_quietly(self.WRONG, ranks=ranks)
        self.assertEqual(f"pitfront: {caught.exception}\n", expected)
        self.assertEqual(len(expected.splitlines()), 2)

    def test_the_message_is_the_programs_and_earlier_results_stay(self):
        earlier = self.run_quietly(FREE)
        before = contents(earlier.directory)
        self.assert_refused_as_by_the_program(1)
        self.assertEqual(contents(self.folder / "output"), before)

    def test_the_message_has_none_of_the_launchers_on_three_ranks(self):
        self.assert_refused_as_by_the_program(3)

    def test_no_text_becomes_a_second_setting_or_a_comment(self):
        for options, words in (({"settings": {"Time/End time": "1\nset Domain/Width = 50"}}, "is not of the form"),
                               ({"settings": {"Time/End time": "1 # h"}}, "# h"),
                               ({"settings": {"Pits/File=a": "b"}}, "not the name of a key"),
                               ({"settings": {"Phases/Names": ["a;b", "c"]}}, "Phases/Names: 'a;b' cannot be one"),
                               ({"settings": {"Pits/List": [(0, "1,5", 1)]}}, "'1,5' cannot be one"),
                               ({"sweep": {"Pits/File": [Path("a|b"), None]}}, "because '|' separates")):
            with self.subTest(options), self.assertRaises(pitfront.InputError) as caught:
                pitfront.validate(**options)
            self.assertIn(words, str(caught.exception))

    def test_what_cannot_reach_the_program(self):
        for call, words in ((lambda: pitfront.validate({"Pits/Seed": {1, 2}}), "Pits/Seed: a value of the type set"),
                            (lambda: pitfront.validate({"Surface/File": np.ones((999, 999))}), "or a HeightMap"),
                            (lambda: pitfront.validate(sweep=[1, 2]), "Expected a dictionary"),
                            (lambda: pitfront.run(ranks=0), "must be a whole number"),
                            (lambda: pitfront.run(output="empty.prm/below"), "Not a directory"),
                            (lambda: pitfront.HeightMap(np.zeros((9, 3)), 1), "at least 4 x 4"),
                            (lambda: pitfront.HeightMap(np.zeros((4, 4)), 1, "um\n1 2 3 4"), "is not a unit")):
            with self.subTest(words), self.assertRaisesRegex(pitfront.InputError, words):
                call()

    def test_validating_describes_and_warns_and_leaves_no_files(self):
        with self.assertWarnsRegex(pitfront.PitfrontWarning, "Pits/Mean width: ignored") as caught:
            text = pitfront.validate({"Pits/Mean width": 3}, sweep={"Domain/Height": range(10, 13)})
        self.assertEqual(caught.filename, __file__)
        self.assertIn("a study of 3 cases", text)
        self.assertEqual(list(self.folder.iterdir()), [self.empty])

    def test_a_missing_program_is_named(self):
        os.environ["PITFRONT"] = "nowhere/pitfront"
        with self.assertRaisesRegex(pitfront.RunError, "PITFRONT names nowhere/pitfront"):
            pitfront.run()
