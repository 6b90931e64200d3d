"""Studies: sweeps, failing cases, resuming, and the statistics of the deepest pit."""
import math

from harness import FREE_SPEED, NO_DROP, QUICK, ProgramTest, Results

# With no drop of potential, the deepest pit stays the deepest and gains a known depth.
SEEDS = {**QUICK, **NO_DROP, "Domain/Width": 100, "Pits/Count": 2, "Pits/Size distribution": "lognormal",
         "Output/Interval": 10, "Output/Fields": "false", "Study/Pits/Seed": "1..6"}
NAMES = [f"case-{number:04}" for number in range(1, 7)]


class Study(ProgramTest):
    def case(self, name):
        return Results(self.output.folder / name)

    def assert_gumbel_fit(self, group, depths):
        """The likelihood is stationary at the fit, and the errors are those of the Fisher information."""
        fit, count = group["gumbel"], len(depths)
        reduced = [(depth - fit["location_um"]) / fit["scale_um"] for depth in depths]
        self.assertAlmostEqual(sum(math.exp(-z) for z in reduced) / count, 1, places=5)
        self.assertAlmostEqual(sum(z * (1 - math.exp(-z)) for z in reduced) / count, 1, places=5)
        self.assert_within(0.1, fit["location_error_um"], fit["scale_um"] * math.sqrt(1.10866 / count))
        self.assert_within(0.1, fit["scale_error_um"], fit["scale_um"] * math.sqrt(0.60793 / count))
        self.assert_within(1e-6, group["deepest_pit_um"]["maximum"], max(depths))

    def run_with_a_failing_case(self, ranks):
        self.case(NAMES[1]).folder.mkdir(parents=True)
        obstacle = self.write(f"output/{NAMES[1]}/checkpoint-a.bin", "damaged")
        self.simulate(SEEDS, "--resume", ranks=ranks, status=1)
        rows = self.output.table("study")
        self.assertEqual([(row["case"], row["Pits/Seed"]) for row in rows], list(zip(NAMES, range(1, 7))))
        self.assertEqual([row["status"] for row in rows], ["finished", "failed"] + 4 * ["finished"])
        self.assertIn(obstacle.name, rows[1]["message"])
        (group,) = self.output.summary()["groups"]
        self.assertEqual((group["cases"], group["finished"]), (6, 5))

        first_log = (self.case(NAMES[0]).folder / "log.txt").read_text()
        obstacle.unlink()

        # As an earlier version wrote it: with other comments, and without a key.
        listing = self.case(NAMES[0]).folder / "parameters.prm"
        self.assertIn("set Branch = automatic", listing.read_text())
        listing.write_text(listing.read_text().replace("set Branch = automatic", "# another comment"))
        self.simulate(SEEDS, "--resume", ranks=ranks)
        self.assertEqual((self.case(NAMES[0]).folder / "log.txt").read_text(), first_log)
        self.assertEqual(self.output.column("status", "study"), 6 * ["finished"])

        depths = self.output.column("depth_um", "study")
        for name, depth in zip(NAMES, depths):
            self.assert_within(0.2, depth, self.case(name).column("depth_um")[0] + 10 * FREE_SPEED, name)
        self.assert_gumbel_fit(self.output.summary()["groups"][0], depths)
        self.assertTrue((self.output.folder / "report.html").is_file())

    def test_a_failing_case_and_a_resume_on_one_rank(self):
        self.run_with_a_failing_case(1)

    def test_a_failing_case_and_a_resume_on_three_ranks(self):
        self.run_with_a_failing_case(3)

    def test_groups_of_ranks_sweep_a_key(self):
        settings = {**QUICK, **NO_DROP, "Study/Kinetics/Dissolution affinity": "4e4 | 8e4"}
        self.simulate({**settings, "Study/Ranks per case": 2}, ranks=3)
        for name, factor, depth in zip(NAMES, (1, 2), self.output.column("depth_um", "study")):
            self.assert_within(0.2, depth, 5 + 10 * factor * FREE_SPEED)
            self.assertEqual(self.case(name).summary()["ranks"], 3)
        self.assertEqual(len(self.output.summary()["groups"]), 2)

    def test_a_study_stops_at_its_wall_time_and_goes_on(self):
        self.simulate({**SEEDS, "Stop/Wall time": 1e-6}, status=3)
        self.assertIn("unfinished", self.output.column("status", "study"))
        self.simulate(SEEDS, "--resume")
        self.assertEqual(self.output.column("status", "study"), 6 * ["finished"])

    def test_one_wrong_case_refuses_the_whole_study(self):
        job = self.call(self.empty, settings={"Study/Electrolyte/Conductivity": "4 | -1"}, status=2)
        self.assert_one_message(job, "Conductivity")
        self.assertFalse(self.output.folder.exists())
