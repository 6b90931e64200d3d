"""The options, the exit statuses, and what wrong input must leave alone."""
import math
import os
import re

from harness import FREE_SPEED, NO_DROP, QUICK, ROOT, ProgramTest, contents, read_table


class Options(ProgramTest):
    def test_help_and_the_man_page_name_the_same_options(self):
        def options(text):
            return set(re.findall(r"--[a-z][a-z-]+", text))

        in_help = options(self.call("--help").stdout)
        self.assertLessEqual({"--output", "--set", "--resume", "--validate", "--print-parameters"}, in_help)
        self.assertEqual(options((ROOT / "doc" / "pitfront.1").read_text().replace("\\-", "-")), in_help)

    def test_the_version_is_printed_once(self):
        for ranks in (1, 2):
            text = self.call("--version", ranks=ranks).stdout
            self.assertRegex(text, r"\Apitfront \d+\.\d+\.\d+\n")
            self.assertEqual(text.count("deal.II"), 1)

    def test_the_printed_defaults_run_the_papers_pit(self):
        case = self.write("defaults.prm", self.call("--print-parameters").stdout)
        self.call(case.name)
        answer = read_table(ROOT / "prm" / "verification" / "one-pit-homogeneous.csv")
        self.assertEqual(self.output.column("time_s"), list(range(0, 121, 10)))
        self.assert_rows_within(0.5, self.output.table("statistics")[::2], answer)

    def test_options_override_the_file(self):
        case = self.write("case.prm", "set Time/End time = 1 h\nset Output/Directory = unwanted\n")
        self.call(case, "--set", "Time/End time=0.1 min", "--set", "Output/Interval=4", "--output", "output")
        self.assertEqual(self.output.column("time_s"), [0, 4, 6])
        self.assertFalse((self.folder / "unwanted").exists())

    def test_validation_describes_the_run_and_writes_nothing(self):
        text = self.call(self.empty, "--validate", settings=NO_DROP).stdout
        self.assertIn("is valid", text)
        self.assertRegex(text, r"cells +about \d+")
        self.assertRegex(text, r"memory +about \d+ MB")
        self.assertEqual(list(self.folder.iterdir()), [self.empty])

        def figure(name):
            return float(re.search(name + r" +about (\S+)", text).group(1))

        self.assert_within(0.5, figure("starting speed"), FREE_SPEED)
        self.assert_within(0.5, figure("starting current"), 2.19 * 96485 * 143000 * FREE_SPEED * math.pi * 5e-12)

    def test_validation_reads_the_files_that_a_case_names(self):
        self.write("pits.txt", "centre,width,depth\n500,10,5\n")
        job = self.call(self.write("case.prm", "set Pits/File = pits.txt\n"), "--validate", status=2)
        self.assert_one_message(job, "pits.txt")

    def test_inspection_prints_once_and_writes_nothing(self):
        scan = self.write("scan.txt", "x,z\n0,0\n0.01,-3\n0.02,0\n")
        job = self.call("--inspect", scan, ranks=2, settings={"Surface/Position unit": "mm"})
        self.assertEqual(job.stdout.count("0 to 20 um; column"), 1, job.stdout)
        self.assert_one_message(self.call("--inspect", scan, status=2), "Surface/Position unit")
        self.assertFalse(self.output.folder.exists())

    def test_the_accuracy_check_is_near_the_true_error(self):
        settings = {"Mesh/Faces per pit": 12, "Output/Interval": 120}
        job = self.call(self.empty, "--check-accuracy", settings=settings)
        self.assertIn("Estimated error", job.stdout)
        last = self.output.table("statistics")[-1]
        answer = read_table(ROOT / "prm" / "verification" / "one-pit-homogeneous.csv")[-1]
        estimates = {row["quantity"]: row for row in self.output.table("finer/accuracy")}
        for quantity, column in (("depth", "depth_um"), ("width", "width_um"), ("current", "current")):
            with self.subTest(quantity):
                estimate = estimates[quantity]["estimated_error_percent"]
                error = 100 * abs(last[column] / answer[column] - 1)
                self.assert_within(1e-6, estimates[quantity]["value"], last[column])
                in_summary = self.output.summary()["accuracy"][quantity]
                self.assert_within(1e-6, in_summary["estimated_error_percent"], estimate)

                # The answer itself is good to 0.05%.
                self.assertLess(error, 2 * estimate + 0.05)
                self.assertLess(estimate, 4 * error + 0.05)

    def test_a_failed_run_has_status_1_and_readable_results(self):
        one_iteration = {**os.environ, "PETSC_OPTIONS": "-potential_ksp_max_it 1 -potential_pc_type none"}
        job = self.call(self.empty, settings=QUICK, env=one_iteration, status=1)
        self.assert_one_message(job)
        self.assertEqual(self.output.summary()["status"], "failed")
        self.assertEqual(self.output.table("statistics"), [])


class WrongInput(ProgramTest):
    def test_a_wrong_command_line(self):
        for arguments, word in (([], ".prm"),
                                (["absent.prm"], "absent.prm"),
                                (["empty.prm", "--resmue"], "--resume"),
                                (["empty.prm", "--output"], "--output"),
                                (["empty.prm", "--output", "empty.prm"], "output directory"),
                                (["empty.prm", "--set", "Domain/Width=3 V"], "Width")):
            with self.subTest(arguments):
                self.assert_one_message(self.call(*arguments, status=2), word)
                self.assertEqual(list(self.folder.iterdir()), [self.empty])

    def test_a_growth_that_could_never_be_followed(self):
        settings = {**NO_DROP, "Kinetics/Applied potential": 0.5}
        for arguments in ([], ["--validate"]):
            job = self.call(self.empty, *arguments, settings=settings, status=2)
            self.assert_one_message(job, "empty.prm", "End time", "Stop/Depth")
            self.assertEqual(list(self.folder.iterdir()), [self.empty])
        results = self.simulate({**settings, "Stop/Depth": 8, "Mesh/Faces per pit": 16})
        self.assert_within(0.01, results.column("depth_um")[-1], 8)

    def test_one_message_and_nothing_overwritten_on_any_rank_count(self):
        self.simulate(QUICK)
        before = contents(self.output.folder)
        case = self.write("wrong.prm", "set Electrolyte/Conductivty = 4\nset Time/End time = -1\n")
        for ranks in (1, 2, 3):
            with self.subTest(ranks=ranks):
                job = self.call(case, ranks=ranks, status=2)
                self.assert_one_message(job, "wrong.prm:1", "Conductivity", "wrong.prm:2", "End time")
                self.assertEqual(job.stdout, "")
                self.assertEqual(contents(self.output.folder), before)
