"""Events are located in time, and what is written does not change what happens."""
import math

from harness import FREE_SPEED, NO_DROP, ProgramTest

PLAIN = {"Output/Fields": "false", "Mesh/Faces per pit": 24}
SPACE = {**PLAIN, "Domain/Geometry": "3d"}
FREE = {"Control/Mode": "free", "Cathode/Exchange current density": 1, "Cathode/Equilibrium potential": 0.3,
        "Cathode/Limiting current density": 100}

# A covered pit in stainless steel in sea water, which lives only under its cover.
STAINLESS = {**PLAIN, "Domain/Geometry": "axisymmetric", "Domain/Width": "100 mm", "Domain/Height": "10 mm",
             "Pits/List": "0, 40, 20", "Cover/Thickness": 3, "Cover/Opening": 20, "Electrolyte/Conductivity": 5,
             "Kinetics/Corrosion potential": -0.3, "Kinetics/Exchange current density": 10,
             "Kinetics/Tafel slope": 0.09, "Cathode/Equilibrium potential": 0.52,
             "Cathode/Exchange current density": 2e-6, "Cathode/Limiting current density": 0.003,
             "Control/Mode": "free", "Transport/Model": "diffusion", "Transport/Diffusivity": 8.2e-10,
             "Transport/Saturation concentration": 4200, "Transport/Critical concentration": 3500,
             "Mesh/Faces per pit": 12, "Time/End time": "1 day"}


class Output(ProgramTest):
    def assert_output_changes_nothing(self, settings, interval, **options):
        """Returns the run that writes least."""
        bare = self.simulate({**settings, "Output/Interval": settings["Time/End time"]}, into="bare", **options)
        rich = self.simulate({**settings, "Output/Interval": interval, "Output/Fields": "true",
                              "Checkpoint/Interval": 1.7 * interval}, into="rich", **options)
        self.assertGreater(len(rich.table("statistics")), 3)
        for name in ("time_s", "depth_um", "volume_um3", "charge", "current"):
            self.assert_within(1e-4, rich.column(name)[-1], bare.column(name)[-1], name)
        self.assertEqual(rich.column("event", "events"), bare.column("event", "events"))
        return bare

    def test_a_pit_dies_with_its_cover(self):
        results = self.assert_output_changes_nothing({**STAINLESS, "Cover/Rupture time": 300}, 70)
        self.assertEqual([event["time_s"] for kind in ("rupture", "death") for event in results.events(kind)],
                         [300, 300])
        self.assertEqual(results.summary()["stop_reason"], "all pits are dead")

    def test_a_pit_dies_as_its_potential_falls(self):
        # A flat wall at a current i has c = i L / (z F D), less the part that its own motion leaves behind.
        settings = {**PLAIN, **NO_DROP, "Surface/Bare": "true", "Domain/Height": 1000, "Domain/Width": 1000,
                    "Kinetics/Corrosion potential": -0.3, "Kinetics/Exchange current density": 10,
                    "Kinetics/Tafel slope": 0.1, "Transport/Model": "diffusion", "Transport/Diffusivity": 1e-9,
                    "Transport/Critical concentration": 500, "Control/Potentials": "0, -0.15; 100, -0.25",
                    "Time/End time": 100}
        critical = 2.19 * 96485 * 1e-9 * 500 / 1e-3 / (1 - 500 / 143e3)
        (death,) = self.assert_output_changes_nothing(settings, 13).events("death")
        self.assertAlmostEqual(death["time_s"], 100 * (1.5 - math.log10(critical / 10)), delta=1)

    def test_births_in_the_plane_on_two_ranks(self):
        self.assert_output_changes_nothing({**PLAIN, **FREE, "Pits/List": "-10, 8, 4; 5, 4, 2, 11; 12, 6, 3, 17",
                                            "Time/End time": 30}, 4, ranks=2)

    def test_a_void_in_space_on_two_ranks(self):
        self.assert_output_changes_nothing({**SPACE, "Mesh/Faces per pit": 12, "Time/End time": 30,
                                            "Voids/Ellipsoids": "0, -8, 0, 4, 4, 4"}, 7, ranks=2)


class Times(ProgramTest):
    """With no drop of potential, the default pit of radius 5 um grows at a known speed."""

    def test_a_void_opens_when_the_wall_reaches_it(self):
        for settings, distance, percent, ranks in (
                ({**PLAIN, "Voids/Ellipses": "3, -8, 4, 4"}, math.hypot(3, 8), 1.5, 1),
                ({**SPACE, "Voids/Ellipsoids": "0.3, -8.5, 0.4, 4, 4, 4"}, math.hypot(0.3, 8.5, 0.4), 2, 1),
                ({**SPACE, "Voids/Ellipsoids": "3, -8, 1, 4, 4, 4"}, math.hypot(3, 8, 1), 2, 3)):
            with self.subTest(settings):
                results = self.simulate({**settings, **NO_DROP, "Time/End time": 60, "Stop/Depth": 9}, ranks=ranks)
                self.assert_within(percent, results.summary()["perforation_time_s"], (distance - 7) / FREE_SPEED)
                self.assertEqual(len(results.events("void_opened")), 1)

    def test_a_cover_ruptures_at_its_width(self):
        for geometry in ("planar", "axisymmetric", "3d"):
            with self.subTest(geometry):
                results = self.simulate({**PLAIN, **NO_DROP, "Domain/Geometry": geometry, "Cover/Thickness": 0.1,
                                         "Cover/Rupture width": 2, "Time/End time": 30, "Output/Interval": 30})
                self.assert_within(2, results.events("rupture")[0]["time_s"], 2 / FREE_SPEED)

    def test_a_cover_ruptures_over_a_box_that_is_wholly_undercut(self):
        results = self.simulate({**SPACE, **NO_DROP, "Domain/Width": 12, "Cover/Thickness": 0.3, "Cover/Opening": 1,
                                 "Cover/Rupture time": 60, "Time/End time": 70, "Output/Interval": 70})
        self.assertEqual([event["time_s"] for event in results.events("rupture")], [60])
        self.assert_within(0.1, results.column("mouth_area_um2")[-1], 144)

    def test_a_birth_at_an_output_time(self):
        def rows(birth):
            return self.simulate({**SPACE, "Mesh/Faces per pit": 12, "Electrolyte/Conductivity": 0.4,
                                  "Pits/Ellipsoids": f"-10, 0, 4, 4, 2; 10, 10, 14, 14, 7, {birth}",
                                  "Time/End time": 14, "Output/Interval": 2}).table("statistics")
        self.assert_rows_within(0.3, rows(10), rows(9.999), ("current", "charge"))

    def test_the_free_metal_rests_at_the_cathode_until_the_first_birth(self):
        for pits in ({**SPACE, "Pits/Ellipsoids": "0, 0, 10, 10, 5, 10"}, {**PLAIN, "Pits/List": "0, 10, 5, 10"}):
            rows = self.simulate({**pits, **FREE, "Time/End time": 12, "Output/Interval": 2}).table("statistics")
            self.assertEqual([(row["applied_potential_V"], row["current"]) for row in rows[:5]], 5 * [(0.3, 0)])
            self.assertGreater(rows[5]["current"], 0)
