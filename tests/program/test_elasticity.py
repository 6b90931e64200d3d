"""The stress at pits, against independent answers, and what a load adds to a run."""
import math
import unittest

from harness import FREE_SPEED, NO_DROP, ROOT, ProgramTest, read_table
from space import SPACE
from test_output import pandas, read_collection

if pandas:
    from vtkmodules.util.numpy_support import vtk_to_numpy

FOLDER = ROOT / "prm" / "verification" / "stress"
LOAD = {"Load/Stress": 100, "Load/Thickness": 30}
COARSE = {**NO_DROP, **LOAD, "Mesh/Faces per pit": 24, "Time/End time": 20, "Output/Interval": 10}


class References(ProgramTest):
    def verify(self, name, percent, ranks):
        results = self.simulate({"Output/Fields": "false", "Output/Error estimate": "false"},
                                case=FOLDER / f"stress-{name}.prm", ranks=ranks)
        rows = {row["time_s"]: row for row in results.table("statistics")}
        answers = read_table(FOLDER / f"stress-{name}.csv")
        self.assert_rows_within(percent, [rows[answer["time_s"]] for answer in answers], answers, list(answers[0]))
        self.assertEqual(results.summary()["warnings"], [])

    def test_cross_sections(self):
        for name, ranks in ("one-trench", 1), ("row", 3), ("round-pit", 1), ("round-pit", 2), ("assisted", 2):
            with self.subTest(name, ranks=ranks):
                self.verify(name, 0.5, ranks=ranks)

    def test_three_dimensions(self):
        self.verify("3d", 0.5, ranks=2)

    def test_a_quarter_of_an_ellipsoid_under_two_loads(self):
        # From contrib/benchmark/pit_stress.edp with -a 10 -b 4 -c 5 -nu 0.1 -cross -0.7, at 14 faces.
        rows = self.simulate({**SPACE, **LOAD, "Load/Cross stress": -70, "Load/Poisson ratio": 0.1, "Time/End time": 0,
                              "Load/Averaging length": 1, "Domain/Width": 20, "Pits/Ellipsoids": "-10, -10, 20, 10, 4"},
                             ranks=3).table("pits")
        self.assert_within(0.3, rows[0]["stress_concentration"], 1.3125)

        # With its images, the pit casts half an ellipse.
        self.assert_within(0.3, rows[0]["stress_intensity_MPa_sqrt_m"],
                           0.065 * math.sqrt(math.pi * math.sqrt(10 * math.pi)))

    def test_the_wall_itself_at_a_high_poisson_ratio(self):
        # From that script too, at the bottom of the hemisphere, with -nu 0.45 at 32 faces.
        results = self.simulate({**SPACE, **LOAD, "Time/End time": 0, "Domain/Width": 20, "Load/Poisson ratio": 0.45,
                                 "Pits/Ellipsoids": "-10, -10, 10, 10, 5"})
        self.assert_within(2, results.column("stress_concentration")[0], 2.131)

    def test_the_ridge_between_two_pits_across_the_load(self):
        # From that script too, with the centre of the hemisphere moved 4.5 um from the mirror, at 20 faces.
        case = {**SPACE, **LOAD, "Time/End time": 0, "Domain/Width": 20, "Pits/Ellipsoids": "-10, -5.5, 10, 10, 5"}
        results = self.simulate({**case, "Load/Averaging length": 1})
        self.assert_within(0.5, results.column("stress_concentration")[0], 2.521)
        self.assertIn("cannot converge", self.simulate({**case, "Mesh/Faces per pit": 32}).summary()["warnings"][0])


class Assistance(ProgramTest):
    def test_an_even_surface_speeds_up_as_it_thins(self):
        # Each model of the electrolyte has to see the factor, and so does each geometry.
        flat = {**COARSE, "Surface/Bare": "true", "Load/Stress": 300, "Load/Averaging length": 1,
                "Mesh/Faces per pit": 12, "Load/Assists dissolution": "true", "Output/Fields": "false"}
        plenty = {"Transport/Diffusivity": 1e-6}
        for loads, settings in ((1, {}), (2, {"Domain/Geometry": "axisymmetric"}),
                                (0.5, {**SPACE, "Load/Cross stress": -150}), (0.75, {"Load/Stress ratio": 0.5}),
                                (1, {**plenty, "Transport/Model": "diffusion"}),
                                (1, {**plenty, "Transport/Model": "diffusion", "Transport/Transient": "true"})):
            with self.subTest(settings):
                depth, steps = 0, 2000
                for _ in range(steps):
                    hydrostatic = loads * 100e6 * 30 / (30 - depth)
                    depth += 20 / steps * FREE_SPEED * math.exp(hydrostatic / (143e3 * 8.315 * 298.15))
                depths = self.simulate({**flat, **settings}).column("depth_um")
                self.assert_within(0.3, depths[-1] - depths[0], depth)

    def test_a_wall_that_would_yield_is_warned_of(self):
        case = {**COARSE, "Load/Averaging length": 1, "Load/Yield strength": 150, "Time/End time": 0}
        self.assertEqual(self.simulate(case).summary()["warnings"], [])
        (warning,) = self.simulate({**case, "Load/Assists dissolution": "true"}).summary()["warnings"]
        self.assertIn("would yield", warning)

    def test_a_round_pit_grows_alike_in_two_geometries(self):
        case = {**COARSE, "Load/Stress": 300, "Load/Averaging length": 2, "Load/Assists dissolution": "true",
                "Output/Interval": 20, "Output/Fields": "false"}
        expected = self.simulate({**case, "Domain/Geometry": "axisymmetric", "Domain/Width": 80}).summary()["final"]
        side = 20 * math.sqrt(math.pi)
        found = self.simulate({**case, **SPACE, "Domain/Width": side, "Load/Cross stress": 300,
                               "Pits/Ellipsoids": f"{-side / 2}, {-side / 2}, 10, 10, 5",
                               "Mesh/Faces per pit": 32}).summary()["final"]
        self.assertGreater(expected["depth_um"], 1.1 * (5 + 20 * FREE_SPEED))
        self.assert_within(1, found["depth_um"], expected["depth_um"])
        self.assert_within(1, 4 * found["volume_um3"], expected["volume_um3"])


class Runs(ProgramTest):
    def test_a_load_that_does_not_assist_changes_nothing_and_is_solved_once_for_each_row(self):
        case = {"Mesh/Faces per pit": 16, "Output/Interval": 60}
        plain = self.simulate(case, into="plain")
        loaded = self.simulate({**case, **LOAD})
        for row, other in zip(plain.table("statistics"), loaded.table("statistics"), strict=True):
            self.assertEqual(row, {name: other[name] for name in row})
        self.assertEqual(loaded.summary()["counts"]["stress solves"], 3)
        self.assertNotIn("stress solves", plain.summary()["counts"])
        self.assertNotIn("stress_concentration", plain.table("pits")[0])

    def test_a_faceted_pit_needs_a_length(self):
        crystal = {**COARSE, "Microstructure/Model": "crystals", "Time/End time": 120, "Output/Interval": 120,
                   "Output/Fields": "false"}
        self.assertIn("cannot converge", self.simulate(crystal).summary()["warnings"][0])
        found = []
        for faces in 30, 120:
            results = self.simulate({**crystal, "Load/Averaging length": 0.5, "Mesh/Faces per pit": faces})
            self.assertEqual(results.summary()["warnings"], [])
            found.append(results.column("stress_concentration")[-1])
        self.assert_within(1, *found)

    def test_the_net_section_yields_and_the_run_ends_at_the_back(self):
        results = self.simulate({**COARSE, "Load/Thickness": 10, "Load/Yield strength": 250, "Time/End time": 100})
        rows = results.table("statistics")
        for row in rows[:-1]:
            self.assert_within(0.1, row["net_section_stress_MPa"], 100 / (1 - row["depth_um"] / 10))
        self.assert_within(0.1, results.summary()["perforation_time_s"], 5 / FREE_SPEED)
        self.assertIn("at t = 20 s the net section yields", (results.folder / "log.txt").read_text())

    def test_a_measured_surface_is_ranked_as_it_stands_and_can_then_grow(self):
        case = {**SPACE, "Load/Stress": 200, "Load/Thickness": 100, "Load/Averaging length": 1, "Time/End time": 0,
                "Mesh/Faces per pit": 16, "Output/Interval": 1}
        example = ROOT / "prm" / "examples" / "height-map.prm"
        pits = sorted(self.simulate(case, case=example).table("pits"), key=lambda pit: -pit["greatest_stress_MPa"])
        self.assertEqual([(pit["time_s"], pit["stress_rank"]) for pit in pits], [(0, rank) for rank in range(1, 6)])
        self.assertEqual(self.output.column("stress_concentration"), [pits[0]["stress_concentration"]])
        self.assertEqual(self.simulate({**case, "Time/End time": 1}, "--resume", case=example).column("time_s"), [0, 1])

    def test_the_accuracy_of_a_surface_as_it_stands_can_be_checked(self):
        results = self.simulate({"Time/End time": 0, "Mesh/Faces per pit": 12}, "--check-accuracy",
                                case=FOLDER / "stress-one-trench.prm")
        (row,) = (row for row in results.table("finer/accuracy") if row["quantity"] == "greatest stress")
        self.assertGreater(row["estimated_error_percent"], 100 * abs(row["value"] / 306.5 - 1))
        self.assertLess(row["estimated_error_percent"], 5)

    @unittest.skipUnless(pandas, "needs pandas and VTK")
    def test_paraview_gets_the_metal(self):
        for settings, ranks in ({"Domain/Width": 400}, 1), ({"Domain/Geometry": "3d", "Domain/Width": 100}, 2):
            with self.subTest(settings):
                results = self.simulate({**COARSE, **settings, "Load/Young modulus": "70 GPa", "Load/Thickness": 100,
                                         "Time/End time": 0}, ranks=ranks)
                ((_, metal),) = read_collection(results.folder / "metal.pvd")
                points = vtk_to_numpy(metal.GetPoints().GetData())
                values = {name: vtk_to_numpy(metal.GetPointData().GetArray(name))
                          for name in ("displacement", "stress", "stress_xx")}
                self.assertGreater((points ** 2).sum(axis=1).min(), 4.9 ** 2)
                self.assert_within(2, values["stress"].max(), results.column("greatest_stress_MPa")[0])
                side = points[:, 0] == settings["Domain/Width"] / 2
                for moved, stress in zip(values["displacement"][side, 0], values["stress_xx"][side]):
                    self.assert_within(1, moved, settings["Domain/Width"] / 2 * 100 / 70e3)
                    self.assert_within(3, stress, 100)
