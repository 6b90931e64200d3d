"""Transport, covers and cathodes in three dimensions."""
import math

from harness import ROOT
from space import COARSE, MEASURES, SPACE, SpaceTest

COVERED = {"Electrolyte/Conductivity": 1, "Cover/Thickness": 0.25}
CATHODE = {"Cathode/Exchange current density": 0.3, "Cathode/Equilibrium potential": 0.2, "Cathode/Tafel slope": 0.15}


class Transport(SpaceTest):
    def test_a_salt_film_with_migration(self):
        self.assert_like_round_pit(2, {"Transport/Model": "migration", "Kinetics/Applied potential": 0,
                                       "Kinetics/Greatest current density": 2e5, "Time/End time": 0.4,
                                       "Output/Interval": 0.2}, {"Mesh/Faces per pit": 40})

    def test_a_salt_film_that_forms_within_a_fixed_step(self):
        self.charge_percent = 1
        self.assert_like_round_pit(2, {"Transport/Model": "migration", "Kinetics/Applied potential": 0.3,
                                       "Kinetics/Greatest current density": 1e4, "Cover/Thickness": 0.2,
                                       "Cover/Opening": 1, "Mesh/Faces per pit": 24, "Time/End time": 5,
                                       "Output/Interval": 1}, {"Pits/List": "", "Pits/Ellipsoids": "0, 0, 10, 10, 5",
                                                               "Time/Step": 1}, ("volume_um3", "current"))

    def test_a_pit_that_undercuts_its_rim_perforates_it(self):
        """A round pit loses its lid as a ring, which makes its mouth and its current jump."""
        self.charge_percent = 2
        rows, _ = self.assert_like_round_pit(
            2, {"Domain/Width": 36, "Domain/Height": 2, "Pits/List": "0, 10, 12", "Electrolyte/Conductivity": 100,
                "Kinetics/Applied potential": -0.085, "Transport/Model": "diffusion", "Time/End time": 2.5,
                "Transport/Critical concentration": 3000, "Output/Interval": 2.5, "Mesh/Faces per pit": 30},
            {"Pits/List": "", "Pits/Ellipsoids": "0, 0, 10, 10, 12"}, ("depth_um", "volume_um3"), ranks=2)
        self.assertGreater(rows[-1]["mouth_area_um2"], 1.005 * rows[0]["mouth_area_um2"])
        self.assertLess(rows[-1]["mouth_area_um2"], 1.2 * rows[0]["mouth_area_um2"])

    def test_the_table_of_the_last_surface_has_the_acidity(self):
        last = self.simulate({**COARSE, "Transport/Model": "migration", "Metal/Composition": "Fe 72; Cr 18; Ni 10",
                              "Time/End time": 1}).table("statistics")[-1]
        pieces = self.output.table("last-surface")
        self.assertAlmostEqual(min(piece["ph"] for piece in pieces), last["least_ph"], delta=0.01)
        for piece in pieces:
            self.assertGreater(piece["chloride_mol_m3"], 2 * piece["concentration_mol_m3"])
        self.assertIn("pH on the last surface", (self.output.folder / "report.html").read_text())


class Covers(SpaceTest):
    def test_no_current_leaks_through_a_thin_cover(self):
        self.assert_like_round_pit(2, COVERED, ranks=2)

    def test_a_metastable_pit_under_a_pinhole_dies_with_its_cover(self):
        self.charge_percent = 1
        case = ROOT / "prm/examples/stainless-metastable-pit.prm"
        settings = {"Cover/Rupture time": 11.5, "Time/End time": 13, "Output/Fields": "false"}
        expected = self.simulate(settings, case=case, into="round").table("statistics")
        text = case.read_text().replace("List = 0, 10, 5", "Ellipsoids = 0, 0, 10, 10, 5")
        rows = self.rows({**settings, **SPACE, "Domain/Width": 177}, case=self.write("3d.prm", text), ranks=2)
        self.assert_rows_within(1, rows, expected, ("depth_um", "volume_um3", "current", "least_ph"))
        self.assertEqual(self.output.column("dead", "pits")[-3:], [0, 1, 1])

    def test_a_rupture_at_a_time(self):
        self.assert_like_round_pit(1, {**COVERED, "Cover/Rupture time": 20}, {"Mesh/Faces per pit": 40}, ranks=3)
        (event,) = self.output.events("rupture")
        before, after = self.output.column("mouth_area_um2")[1:]
        self.assertEqual((event["time_s"], event["pit"]), (20, 1))
        self.assert_within(5, event["volume_um3"], 0.25 * (after - before))

    def test_each_overhang_breaks_at_its_width_also_after_a_resume(self):
        """With no drop of potential, a rim moves by 1 um in 10.74 s."""
        settings = {**COARSE, "Electrolyte/Conductivity": 1e9, "Cover/Thickness": 0.1, "Cover/Rupture width": 1,
                    "Pits/Ellipsoids": "-9, 0, 10, 10, 5; 9, 3, 8, 8, 4, 5", "Checkpoint/Interval": 15}
        self.simulate({**settings, "Time/End time": 15}, ranks=2)
        last = self.simulate(settings, "--resume").table("statistics")[-1]
        events = self.output.events("rupture")
        self.assertEqual([event["pit"] for event in events], [1, 2, 1, 2])
        for event, time in zip(events, (10.74, 15.74, 21.48, 26.48)):
            self.assertAlmostEqual(event["time_s"], time, delta=0.5)
        self.assert_within(1.5, last["mouth_area_um2"], math.pi * (7 ** 2 + 6 ** 2))

    def test_the_time_of_a_rupture_passes_once(self):
        settings = {**COARSE, **COVERED, "Cover/Rupture time": 10, "Checkpoint/Interval": 15}
        whole = self.rows(settings, into="whole")
        self.simulate({**settings, "Time/End time": 15})
        self.assert_rows_within(0.1, self.simulate(settings, "--resume", ranks=2).table("statistics"), whole, MEASURES)
        self.assertEqual(len(self.output.events("rupture")), 1)


class Cathodes(SpaceTest):
    def test_the_currents_balance_over_the_last_surface(self):
        for ranks in (1, 3):
            results = self.simulate({**COARSE, **CATHODE, "Control/Mode": "free"}, ranks=ranks, into=f"on-{ranks}")
            last, pieces = results.table("statistics")[-1], results.table("last-surface")
            anodic, cathodic = (1e-12 * sum(piece["area_um2"] * piece[name] for piece in pieces)
                                for name in ("current_density_A_m2", "cathodic_current_density_A_m2"))
            self.assert_within(1e-4, anodic, cathodic)
            self.assert_within(1, anodic, last["current"])
            passive = sum(piece["area_um2"] for piece in pieces if piece["pit"] == 0)
            self.assert_within(0.1, passive, 40 ** 2 - last["mouth_area_um2"])
            self.assertIn("Current density on the last surface", (results.folder / "report.html").read_text())

    def test_a_fixed_current_through_a_pinhole_beside_a_cathode(self):
        """Here the noise of the solves is far above a part in a million."""
        rows = self.rows({**SPACE, **CATHODE, **COVERED, "Cover/Opening": 1, "Control/Mode": "current",
                          "Control/Current": "1e-7 A", "Mesh/Faces per pit": 20, "Time/End time": 30})
        for row in rows:
            self.assert_within(1, row["current"] - row["cathodic_current"], 1e-7)
