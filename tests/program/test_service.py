"""The sizes, conductivities and limits of real service."""
import math
import resource

from space import CHARGE_PER_VOLUME, SPACE, SpaceTest

FREE = {"Control/Mode": "free", "Cathode/Exchange current density": 1, "Cathode/Equilibrium potential": 0.3,
        "Cathode/Limiting current density": 100}
COARSE = {**SPACE, "Mesh/Faces per pit": 12}
OXYGEN = {"Control/Mode": "free", "Cathode/Equilibrium potential": 0.55, "Cathode/Exchange current density": 3e-7}
STAINLESS = {**OXYGEN, "Kinetics/Corrosion potential": -0.3, "Kinetics/Exchange current density": 10,
             "Kinetics/Tafel slope": 0.09}
INSTANT = {"Mesh/Faces per pit": 24, "Time/End time": 0.01, "Output/Interval": 0.01}


class Boxes(SpaceTest):
    def test_a_film_of_ten_centimetres(self):
        film = {**INSTANT, "Electrolyte/Conductivity": 0.4}
        narrow = self.simulate({**film, "Domain/Geometry": "axisymmetric", "Domain/Width": 400}).column("current")
        for ranks in (1, 3):
            wide = self.simulate({**film, **SPACE, "Domain/Width": "10 cm"}, ranks=ranks).column("current")
            self.assert_within(0.7, wide[0], narrow[0])

    def test_free_corrosion_under_a_wide_film(self):
        film = {**INSTANT, "Control/Mode": "free", "Electrolyte/Conductivity": 0.5,
                "Kinetics/Corrosion potential": -0.3, "Kinetics/Exchange current density": 10,
                "Kinetics/Tafel slope": 0.09, "Cathode/Equilibrium potential": 0.52,
                "Cathode/Exchange current density": 2e-6, "Cathode/Limiting current density": 3}
        disc = self.simulate({**film, "Domain/Geometry": "axisymmetric", "Domain/Width": 20000}).table("statistics")
        square = self.simulate({**film, **SPACE, "Domain/Width": 10000 * math.sqrt(math.pi)}).table("statistics")
        self.assert_rows_within(1, square, disc, ("current",))
        self.assertAlmostEqual(square[0]["applied_potential_V"], disc[0]["applied_potential_V"], delta=1e-3)

    def test_a_pit_of_a_micrometre_in_a_tank(self):
        pit = {**INSTANT, "Pits/List": "0, 1, 0.5", "Electrolyte/Conductivity": 0.1}
        expected = self.simulate({**pit, "Domain/Geometry": "axisymmetric", "Domain/Width": 400, "Domain/Height": 200})
        current = expected.column("current")[0]
        tank = self.simulate({**INSTANT, **SPACE, "Pits/Ellipsoids": "0, 0, 1, 1, 0.5", "Domain/Width": "10 cm",
                              "Domain/Height": "10 cm", "Electrolyte/Conductivity": 0.1})
        self.assert_within(1, tank.column("current")[0], current)


class ThinRims(SpaceTest):
    """A quarter of a round pit, in the corner of its box."""

    def runs(self, settings, width, pit, **options):
        """The metal lost by the axisymmetric pit and by the whole pit in 3D."""
        size, depth = pit
        settings = {**settings, "Output/Fields": "false", "Output/Interval": settings["Time/End time"]}
        volumes = self.simulate({**settings, "Domain/Geometry": "axisymmetric", "Pits/List": f"0, {size}, {depth}",
                                 "Domain/Width": width * 2 / math.sqrt(math.pi), "Mesh/Faces per pit": 16},
                                into="round").column("volume_um3")
        last = self.rows({**settings, **COARSE, "Domain/Width": width / 2,
                          "Pits/Ellipsoids": f"{-width / 4}, {-width / 4}, {size}, {size}, {depth}"}, **options)[-1]
        return volumes[-1] - volumes[0], 4 * (last["volume_um3"] - last["undissolved_volume_um3"])

    def test_a_shelf_loses_the_metal_that_its_charge_allows_and_warns(self):
        self.charge_percent = 1
        settings = {**OXYGEN, "Kinetics/Corrosion potential": -0.8, "Kinetics/Exchange current density": 0.01,
                    "Kinetics/Tafel slope": 0.04, "Cathode/Limiting current density": 4, "Domain/Height": 18000,
                    "Electrolyte/Conductivity": 0.19, "Time/End time": "1 d"}
        for ranks in (1, 3):
            expected, lost = self.runs(settings, 22000, (3000, 2000), ranks=ranks)
            self.assert_within(10, lost, expected)
            for warning in ("do not resolve a rim", "breaks into fingers"):
                self.assertIn(warning, str(self.output.summary()["warnings"]))

    def test_an_active_lid_dissolves_from_below(self):
        self.charge_percent = 2
        settings = {**OXYGEN, "Kinetics/Corrosion potential": -0.65, "Kinetics/Exchange current density": 0.1,
                    "Kinetics/Tafel slope": 0.06, "Cathode/Limiting current density": 0.24, "Domain/Height": 6,
                    "Electrolyte/Conductivity": 0.0027, "Transport/Model": "diffusion",
                    "Transport/Critical concentration": 0.6, "Time/End time": 6000}
        expected, lost = self.runs(settings, 840, (42, 16))
        self.assert_within(5, lost, expected)


class Conductors(SpaceTest):
    def test_a_poor_one_loses_the_metal_that_its_charge_allows(self):
        last = self.simulate({**COARSE, **FREE, "Electrolyte/Conductivity": 1e-4, "Time/End time": 30,
                              "Output/Interval": 30}).table("statistics")[-1]
        self.assert_within(5, last["volume_um3"] - last["undissolved_volume_um3"], last["charge"] / CHARGE_PER_VOLUME)

    def test_the_lobe_under_a_repassivated_rim_loses_the_metal_that_its_charge_allows(self):
        rows = self.simulate({
            **STAINLESS, "Domain/Geometry": "axisymmetric", "Domain/Width": "50 mm", "Domain/Height": 350,
            "Pits/List": "0, 800, 270", "Electrolyte/Conductivity": 0.002,
            "Cathode/Limiting current density": 0.06, "Transport/Model": "diffusion",
            "Transport/Critical concentration": 2.2, "Mesh/Faces per pit": 12, "Time/End time": "20 day",
            "Output/Fields": "false"}).table("statistics")
        self.assert_within(1.5, rows[-1]["volume_um3"] - rows[0]["volume_um3"], rows[-1]["charge"] / CHARGE_PER_VOLUME)

    def test_a_wall_at_the_edge_of_repassivation_settles_in_free_corrosion(self):
        results = self.simulate({
            **STAINLESS, "Domain/Geometry": "axisymmetric", "Domain/Width": 14600, "Domain/Height": 2280,
            "Pits/List": "0, 6200, 100", "Electrolyte/Conductivity": 1.2e-4, "Transport/Model": "diffusion",
            "Transport/Diffusivity": 4.56e-10, "Transport/Critical concentration": 0.65,
            "Mesh/Faces per pit": 12, "Time/End time": 0})
        self.assertNotIn("did not settle", str(results.summary()["warnings"]))

    def test_brine_has_the_mixed_potential_of_a_particle_and_a_pit(self):
        # Two Tafel lines meet. The particle cuts the surface in an ellipse of 5 by 4 um times sqrt(8/9).
        anode, cathode = 0.01 * 2 * math.pi * 16, 1e-8 * (200 ** 2 - 16 * math.pi + 999 * math.pi * 20 * 8 / 9)
        potential = (math.log10(cathode / anode) + 0.2 / 0.15 - 0.8 / 0.04) / (1 / 0.04 + 1 / 0.15)
        for conductivity in (5, 25):
            results = self.simulate({
                **SPACE, "Domain/Width": 200, "Electrolyte/Conductivity": conductivity, "Control/Mode": "free",
                "Kinetics/Corrosion potential": -0.8, "Kinetics/Exchange current density": 0.01,
                "Kinetics/Tafel slope": 0.04, "Cathode/Exchange current density": 1e-8, "Cathode/Tafel slope": 0.15,
                "Cathode/Equilibrium potential": 0.2, "Cathode/Limiting current density": "none",
                "Pits/Ellipsoids": "0, 0, 8, 8, 4", "Inclusions/Ellipsoids": "10, -1, 0, 10, 6, 8",
                "Inclusions/Cathodic factor": 1000, "Mesh/Faces per pit": 16, "Time/End time": 1, "Output/Interval": 1})
            self.assertAlmostEqual(results.column("applied_potential_V")[0], potential, delta=1e-3)

    def test_births_on_a_free_metal_with_no_pit(self):
        results = self.simulate({**COARSE, **FREE, "Pits/Birth rate": 2e-4, "Pits/Birth width": 4, "Time/End time": 10,
                                 "Output/Interval": 10})

        # The cathode is at its limit on all the surface that is left.
        last = results.table("statistics")[-1]
        self.assertGreater(last["pits"], 1)
        self.assert_within(5, last["current"], 100e-12 * (40 * 40 - last["mouth_area_um2"]))


class Limits(SpaceTest):
    def test_a_current_that_no_live_pit_carries(self):
        for geometry in ("axisymmetric", "3d"):
            job = self.call(self.empty, status=1, settings={
                "Domain/Geometry": geometry, "Mesh/Faces per pit": 12, "Control/Mode": "current",
                "Control/Current": 2e-7, "Transport/Model": "diffusion", "Transport/Critical concentration": 3000})
            self.assert_one_message(job, "no applied potential gives the fixed current")

    def test_a_case_that_ulimit_has_no_room_for(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (1500 << 20, 1500 << 20))
        for settings in ({**SPACE, "Mesh/Faces per pit": 2000},
                         {"Pits/Count": 20000, "Domain/Width": "1000 mm", "Domain/Height": "1 mm"}):
            self.assert_one_message(self.call(self.empty, settings=settings, status=2, preexec_fn=limit), "of memory")

    def test_a_case_that_has_room_is_not_refused(self):
        # The benchmark runs these pits in 1,750 MB on two ranks.
        def limit():
            resource.setrlimit(resource.RLIMIT_DATA, (2000 << 20, 2000 << 20))
        job = self.call(self.empty, "--validate", preexec_fn=limit, settings={
            **SPACE, "Domain/Width": 1265, "Pits/Count": 1000, "Pits/Size distribution": "lognormal",
            "Mesh/Faces per pit": 16})
        self.assertIn("is valid", job.stdout)

    def test_a_run_that_runs_out_of_memory_says_so_in_its_summary(self):
        for ranks in (1, 2):
            job = self.start(self.empty, "--output", f"on-{ranks}", ranks=ranks,
                             settings={**SPACE, "Mesh/Faces per pit": 300})
            summary = self.folder / f"on-{ranks}/summary.json"
            job.wait_until(summary.with_name("parameters.prm").exists)
            resource.prlimit(job.processes()[-1], resource.RLIMIT_AS, (1 << 20, 1 << 20))
            self.finish(job, 1)
            self.assertIn("out of memory", job.stderr)
            self.assertIn("out of memory", summary.read_text())
