"""The models of real pits and real metal work with restarts, studies, merging and crystals, and know their limits."""
import math

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

from harness import FREE_SPEED, MEASURES, NO_DROP, QUICK, ROOT, ProgramTest, Results

EXAMPLES = ROOT / "prm" / "examples"

# z F c, in C/m for each um^2 of a trench.
CHARGE_PER_AREA = 2.19 * 96485 * 143000 * 1e-12

ROUND = {"Domain/Geometry": "axisymmetric"}
CURVE = {"Polarization/File": EXAMPLES / "polarization-curve.csv"}
PROGRAMME = {"Control/Potentials": "0, -0.16; 25, -0.13; 25, -0.15"}
CURRENT = {"Control/Mode": "current", "Control/Current": 0.05}
# So slow a diffusion that the bottom of a pit saturates.
TRANSPORT = {"Transport/Model": "diffusion", "Transport/Diffusivity": 3e-11}
POLYCRYSTAL = {"Microstructure/Model": "voronoi", "Microstructure/Grain size": 6,
               "Inclusions/Ellipses": "-3, -6, 2, 1", "Voids/Ellipses": "3, -6, 2, 1.5"}

# Fields end a step at each output time, so a run that stops at one has taken the steps of a run that goes on.
RUN = {"Mesh/Faces per pit": 24, "Time/End time": 40, "Output/Interval": 10}
CRYSTAL = {"Microstructure/Model": "crystals", "Microstructure/Zone axes": "1 0 1",
           "Microstructure/X directions": "-1 0 1"}


class AnyModel:
    """What every model must do."""

    def test_resumes_on_other_ranks_and_runs_in_a_study(self):
        settings = {**RUN, **self.model}
        whole = self.simulate(settings, into="whole")
        self.check(whole)

        self.simulate({**settings, "Time/End time": 20})
        job = self.call(self.empty, "--resume", settings=settings, ranks=2)
        self.assertIn("Resuming from t = 20 s", job.stdout)
        self.assert_rows_within(0.2, self.output.table("statistics"), whole.table("statistics"), (*MEASURES, "charge"))

        study = self.simulate({**settings, "Study/Electrolyte/Conductivity": "4 | 2"}, into="study", ranks=2)
        same, other = study.table("study")
        self.assertEqual([same["status"], other["status"]], ["finished"] * 2)
        self.assert_rows_within(0.2, [same], whole.table("statistics")[-1:])
        self.assertNotEqual(same["depth_um"], other["depth_um"])
        self.check(Results(study.folder / same["case"]))


class PlanarModel(AnyModel):
    def test_two_pits_merge_in_a_crystal_and_the_charge_matches_the_metal_lost(self):
        results = self.simulate({**RUN, **CRYSTAL, "Pits/List": "-5.5, 10, 5; 5.5, 10, 5", **self.model})
        first, *_, last = results.table("statistics")
        self.assertEqual((first["pits"], last["pits"], len(results.events("merge"))), (2, 1, 1))
        dissolved = last["area_um2"] - last["undissolved_area_um2"]
        self.assert_within(1, last["charge"], CHARGE_PER_AREA * dissolved)


class RoundPit(AnyModel, ProgramTest):
    model = ROUND

    def check(self, results):
        first, *_, last = results.table("statistics")
        self.assert_within(0.2, first["volume_um3"], 2 / 3 * math.pi * 5**3)
        self.assert_within(0.3, last["charge"], 1e-6 * CHARGE_PER_AREA * (last["volume_um3"] - first["volume_um3"]))

    def test_refuses_what_cannot_be_round(self):
        for settings, reason in (
                (CRYSTAL, "needs homogeneous metal"),
                ({"Microstructure/Model": "voronoi"}, "needs homogeneous metal"),
                ({"Pits/List": "3, 10, 5"}, "exactly one pit, centred at 0"),
                ({"Pits/List": "0, 10, 5; 12, 4, 2"}, "exactly one pit"),
                ({"Inclusions/Ellipses": "4, -9, 2, 2"}, "centred at x = 0"),
                ({"Voids/Ellipses": "0, -9, 2, 2"}, "no voids"),
                ({"Surface/File": EXAMPLES / "line-scan.csv"}, "cannot start from a line scan"),
                ({**CURRENT, "Control/Current": "40 mA/m"}, "in A, not per length")):
            with self.subTest(settings):
                job = self.call(self.empty, settings={**ROUND, **settings}, status=2)
                self.assertIn(reason, job.stderr)
                self.assertFalse(self.output.folder.exists())


class MeasuredCurve(PlanarModel, ProgramTest):
    model = CURVE

    def check(self, results):
        self.assertNotIn("Warning:", (results.folder / "log.txt").read_text())

    def test_warns_once_when_a_wall_leaves_the_measured_range(self):
        # The curve ends at -0.04 V, which this sweep passes at 8 s.
        job = self.call(self.empty, settings={**QUICK, **NO_DROP, **CURVE, "Output/Interval": 3,
                                              "Control/Potentials": "0, -0.12; 10, -0.02"})
        self.assertEqual(job.stdout.count("outside the measured range"), 1)
        self.assertIn("Warning: at t = 9 s a wall is at -0.03 V", job.stdout)


class Programme(PlanarModel, ProgramTest):
    model = PROGRAMME

    def check(self, results):
        for potential, expected in zip(results.column("applied_potential_V"), (-0.16, -0.148, -0.136, -0.15, -0.15)):
            self.assertAlmostEqual(potential, expected)

    def test_a_jump_changes_the_speed_by_the_tafel_factor(self):
        results = self.simulate({**RUN, **NO_DROP, "Control/Potentials": "15, -0.14; 15, -0.16"})
        factor = math.exp(-0.02 * 0.65 * 2.19 * 96485 / (8.315 * 298.15))
        self.assert_within(0.2, results.column("depth_um")[-1] - 5, FREE_SPEED * (15 + 25 * factor))


class FixedCurrent(PlanarModel, ProgramTest):
    model = CURRENT

    def check(self, results):
        areas = results.column("area_um2")
        self.assert_within(0.2, areas[-1] - areas[0], 0.05 * 40 / CHARGE_PER_AREA)


class Transport(PlanarModel, ProgramTest):
    model = TRANSPORT

    def check(self, results):
        self.assertIn("diffusion", results.column("regime", "front"))
        self.assert_within(0.2, max(results.column("concentration_mol_m3", "front")), 5100)

    def test_warns_once_when_the_concentration_has_no_time_to_settle(self):
        # Diffusion over the pit and the box, 25 um, takes 0.735 s.
        settings = {**QUICK, "Transport/Model": "diffusion"}
        short = self.call(self.empty, settings={**settings, "Time/End time": 2, "Output/Interval": 1})
        self.assertEqual(short.stdout.count("Warning: the concentration is taken to be quasi-steady"), 1)
        self.assertIn("25 um takes 0.735 s", short.stdout)
        self.assertNotIn("Warning:", self.call(self.empty, settings=settings).stdout)

    def test_a_warning_when_every_pit_has_died(self):
        settings = {**QUICK, "Transport/Model": "diffusion", "Transport/Critical concentration": "4 mol/l"}
        self.assertEqual(self.call(self.empty, settings=settings).stdout.count("below the critical concentration"), 1)
        self.assertEqual(self.output.column("depth_um"), [5, 5, 5])


class Polycrystal(PlanarModel, ProgramTest):
    model = POLYCRYSTAL

    def check(self, results):
        (opened,) = results.events("void_opened")
        self.assert_within(1, opened["area_um2"], math.pi * 2 * 1.5 / 4)

    def test_vtk_reads_the_grains_the_inclusion_and_the_void(self):
        results = self.simulate({**QUICK, **POLYCRYSTAL})
        reader = vtkXMLPolyDataReader()
        reader.SetFileName(str(results.folder / "fields" / "microstructure.vtp"))
        reader.Update()
        data = reader.GetOutput()
        self.assertEqual(data.GetCellData().GetArray("colour").GetNumberOfComponents(), 3)
        areas = [0, 0, 0]
        for cell, kind in enumerate(vtk_to_numpy(data.GetCellData().GetArray("kind"))):
            x, y, _ = vtk_to_numpy(data.GetCell(cell).GetPoints().GetData()).T
            areas[kind] += sum(x[i - 1] * y[i] - x[i] * y[i - 1] for i in range(len(x))) / 2
        left, right, bottom, top, *_ = data.GetBounds()
        self.assertLess(math.dist((left, right, top), (-20, 20, 0)), 1e-6)
        for area, exact in zip(areas, (40 * -bottom, math.pi * 2 * 1 / 4, math.pi * 2 * 1.5 / 4)):
            self.assert_within(1, area, exact)


class LineScan(ProgramTest):
    def test_a_scan_with_no_pit_says_so(self):
        self.write("flat.csv", "position,height\n" + "".join(f"{x},{0.1 * x}\n" for x in range(31)))
        scan = {"Surface/File": "flat.csv"}
        self.assertIn("no pit", self.call(self.empty, settings=scan, status=2).stderr)
        job = self.call(self.empty, settings={**QUICK, **scan, "Pits/List": "0, 8, 4"})
        self.assertIn("The scan has no pit", job.stdout)
