"""Oxygen, hydrogen and ions that are solved for, against independent and exact answers."""
import math

from harness import ROOT, ProgramTest, read_table
from space import SPACE

FOLDER = ROOT / "prm" / "verification" / "species"
F = 96485
COARSE = {"Mesh/Faces per pit": 16, "Output/Fields": "false"}

# Iron under a deep, still solution.
FLAT = {"Surface/Bare": "true", "Domain/Width": 100, "Domain/Height": 1000, "Metal/Charge number": 2,
        "Electrolyte/Conductivity": 1e4, "Kinetics/Exchange current density": 1e5, "Kinetics/Tafel slope": 0.12,
        "Kinetics/Corrosion potential": 0, "Kinetics/Applied potential": 0, "Transport/Model": "diffusion",
        "Transport/Transient": "true", "Transport/Diffusivity": 1e-9, "Transport/Saturation concentration": 100,
        "Output/Fields": "false"}

# A pit that grows severalfold in a closed film.
FILM = {**COARSE, "Domain/Top": "air", "Domain/Width": 400, "Domain/Height": 40, "Control/Mode": "free",
        "Transport/Model": "species", "Transport/Transient": "true", "Metal/Composition": "Fe 80; Cr 20",
        "Kinetics/Exchange current density": 1, "Kinetics/Tafel slope": 0.06, "Kinetics/Corrosion potential": -0.5,
        "Cathode/Exchange current density": 1e-3, "Oxygen/Concentration": 0.25, "Time/End time": 2000,
        "Output/Interval": 500}
CHARGE_NUMBER = (2 * 80 / 55.845 + 3 * 20 / 51.996) / (80 / 55.845 + 20 / 51.996)


class References(ProgramTest):
    def verify(self, name, ranks, settings=None):
        results = self.simulate(settings, case=FOLDER / f"{name}.prm", ranks=ranks)
        rows = {row["time_s"]: row for row in results.table("statistics")}
        answers = [answer for answer in read_table(FOLDER / f"{name}.csv") if answer["time_s"] <= max(rows)]
        self.assert_rows_within(1, [rows[answer["time_s"]] for answer in answers], answers, list(answers[0]))
        for row in rows.values():
            self.assert_within(1e-6, row["cathodic_current"] + row["hydrogen_current"], row["current"])
        return results

    def test_the_steady_ones_on_any_ranks(self):
        for name, ranks in ("oxygen-strip", 1), ("oxygen-strip", 3), ("species-round-pit", 1), ("species-round-pit", 2):
            with self.subTest(name, ranks=ranks):
                self.verify(name, ranks)

    def test_three_dimensions(self):
        results = self.verify("species-3d", 2, {"Output/Error estimate": "false"})
        for species in ("Fe", "CrOH", "H", "OH", "Na", "Cl", "oxygen"):
            self.assertIn(f'Name="{species}"', results.fields()[-1][1].read_text())

    def test_a_film_with_a_history(self):
        self.verify("species-film", 2, {"Time/End time": 60})


class ExactAnswers(ProgramTest):
    def test_without_a_cathode_it_is_migration(self):
        for geometry in ("planar", "axisymmetric"):
            settings = {"Domain/Geometry": geometry, "Metal/Composition": "Fe 72; Cr 18; Ni 10", "Time/End time": 5,
                        "Kinetics/Applied potential": -0.1, "Output/Interval": 5}
            table, solved = (self.simulate({**settings, "Transport/Model": model}).table("statistics")
                             for model in ("migration", "species"))
            self.assert_rows_within(0.5, solved, table, ("depth_um", "area_um2", "current", "least_ph"))

    def test_cottrell(self):
        for row in self.simulate({**FLAT, "Time/End time": 40, "Output/Interval": 10}).table("statistics")[1:]:
            density = 2 * F * 100 * math.sqrt(1e-9 / math.pi / row["time_s"])
            self.assert_within(1, row["current"], 1e-4 * density)
            self.assert_within(1, row["area_um2"] / 100, 1e6 * 2 * density * row["time_s"] / (2 * F * 143e3))

    def test_sand(self):
        """The salt carries the current, so a trace of metal only diffuses."""
        settings = {**FLAT, "Transport/Model": "species", "Control/Mode": "current", "Control/Current": 1e-4,
                    "Time/End time": 20, "Output/Interval": 20}
        metal = [row["concentration_mol_m3"] for row in self.simulate(settings).table("front") if row["time_s"] == 20]
        self.assert_within(1, sum(metal) / len(metal), 2 / (2 * F) * math.sqrt(20 / math.pi / 1e-9))

    def test_at_sands_time_the_run_ends_with_a_checkpoint(self):
        """The wall is then saturated, and no potential gives the fixed current."""
        settings = {**FLAT, **COARSE, "Control/Mode": "current", "Control/Current": 0.01, "Time/End time": 40}
        job = self.call(self.empty, "--output", "output", settings=settings, status=1)
        self.assert_one_message(job, "No step is possible", "cannot carry it")
        resumed = self.call(self.empty, "--output", "output", "--resume", settings=settings, status=1)
        time = float(resumed.stdout.partition("Resuming from t = ")[2].split()[0])
        self.assert_within(1, time, math.pi * 1e-9 * (2 * F * 100 / (2 * 100))**2)

    def test_oxygen_and_hydrogen_on_uniform_metal(self):
        settings = {**COARSE, "Surface/Bare": "true", "Domain/Height": 200, "Control/Mode": "free", "Electrolyte/pH": 3,
                    "Kinetics/Exchange current density": 1, "Kinetics/Tafel slope": 0.06, "Time/End time": 1,
                    "Kinetics/Corrosion potential": -0.6, "Cathode/Exchange current density": 1,
                    "Cathode/Wall factor": 1, "Oxygen/Concentration": 0.25,
                    "Hydrogen/Acid exchange current density": 0.01, "Output/Interval": 1}
        for more, area in ({}, 40e-6), (SPACE, 1600e-12), ({"Transport/Model": "diffusion"}, 40e-6):
            row = self.simulate({**settings, **more}).table("statistics")[-1]
            potential = row["applied_potential_V"]
            self.assert_within(0.1, row["cathodic_current"] / area, 4 * F * 2e-9 * 0.25 / 200e-6)
            self.assert_within(0.2, row["hydrogen_current"] / area, 0.01 * 1e-3 * 10**(-potential / 0.12))
            self.assert_within(0.3, row["current"] / area, 10**((potential + 0.6) / 0.06))


class History(ProgramTest):
    def assert_conserves(self, rows, volume):
        for row in rows[1:]:
            self.assert_within(0.5, row["metal_in_solution_mol"], row["charge"] / (CHARGE_NUMBER * F))
        self.assertGreater(rows[-1][volume], 1.5 * rows[0][volume])

    def test_a_film_keeps_the_metal_through_births_and_new_meshes(self):
        results = self.simulate({**FILM, "Pits/List": "0, 10, 5; 100, 10, 5, 700"})
        rows = results.table("statistics")
        self.assert_conserves(rows, "area_um2")
        self.assertGreater(rows[-1]["rebuilds"], 0)
        for row in results.table("front"):
            self.assertGreaterEqual(min(row["concentration_mol_m3"], row["oxygen_mol_m3"], row["chloride_mol_m3"]), 0)

    def test_a_history_survives_a_checkpoint_on_other_ranks(self):
        solid = {**SPACE, "Mesh/Faces per pit": 8, "Transport/Model": "diffusion", "Domain/Width": 80}
        for more, volume, percent in ({}, "area_um2", 0.3), (solid, "volume_um3", 2):
            whole = self.simulate({**FILM, **more}, into="whole").table("statistics")
            self.assert_conserves(whole, volume)
            self.simulate({**FILM, **more, "Time/End time": 1000}, ranks=2)
            parts = self.simulate({**FILM, **more}, "--resume", ranks=1 if more else 3).table("statistics")
            self.assert_rows_within(percent, parts, whole, ("current", "metal_in_solution_mol", volume))

    def test_the_output_does_not_touch_a_history(self):
        settings = {**FILM, "Time/End time": 200}
        rare, often = (self.simulate({**settings, "Output/Interval": interval}).table("statistics")[-1]
                       for interval in (200, 30))
        self.assertEqual(rare, often)

    def test_a_new_pit_has_time_to_build_up_its_chemistry(self):
        settings = {**COARSE, "Domain/Geometry": "axisymmetric", "Transport/Model": "diffusion", "Time/End time": 5,
                    "Transport/Critical concentration": 500, "Transport/Transient": "true", "Output/Interval": 5}
        covered = self.simulate({**settings, "Cover/Porous path": 100})
        self.assertEqual(covered.column("dead", "pits"), [0, 0])
        self.assertEqual(self.simulate(settings).column("dead", "pits"), [0, 1])
