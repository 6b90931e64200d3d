"""Checkpoints and --resume, after kills, damage and a full disk."""
import resource
import shutil
import signal

from harness import QUICK, ROOT, ProgramTest, contents

# Two pits that merge on the way. At the automatic tolerance the step across the merge errs by up to 0.06% in the
# current, in a way that the least change upsets, which would hide what a resume does.
LONG = {"Pits/List": "-7, 10, 5; 6, 8, 4", "Time/End time": 60, "Time/Tolerance": 2e-5, "Output/Interval": 5,
        "Checkpoint/Interval": 10}
LONG_TIMES = list(range(0, 61, 5))


class Restart(ProgramTest):
    def slots(self):
        return sorted(self.output.folder.glob("checkpoint-?.bin"))

    def resume(self, settings, **options):
        return self.call(self.empty, "--resume", settings=settings, **options)

    def has_written(self, time):
        """A condition: the row of an output time is in statistics.csv."""
        table = self.output.folder / "statistics.csv"
        return lambda: table.exists() and f"\n{time}," in table.read_text()

    def test_killed_twice_and_resumed_on_other_rank_counts(self):
        whole = self.simulate(LONG, into="whole")

        # Neither time has a checkpoint, so each kill leaves rows that have to be taken back.
        for ranks, time in ((1, 15), (2, 35)):
            job = self.start(self.empty, "--resume", settings=LONG, ranks=ranks)
            job.wait_until(self.has_written(time))
            job.kill()
            self.assertFalse((self.output.folder / "summary.json").exists())
        self.assertIn("Resuming from", job.stdout)
        self.assertIn("Resuming from", self.resume(LONG).stdout)
        self.assert_each_time_once(self.output, LONG_TIMES)
        self.assert_rows_within(0.05, self.output.table("statistics"), whole.table("statistics"))
        self.assertEqual(len(self.output.events("merge")), 1)

    def test_a_run_that_was_stored_in_format_1_goes_on(self):
        stored = ROOT / "tests/program/data/format-1"
        later = {"Time/End time": 30}
        whole = self.simulate(later, case=stored / "case.prm", into="whole")
        shutil.copytree(stored, self.output.folder, ignore=shutil.ignore_patterns("*.prm"))
        job = self.call(stored / "case.prm", "--resume", "--output", "output", settings=later, ranks=2)
        self.assertIn("Resuming from t = 10 s", job.stdout)
        self.assertEqual(self.output.column("time_s"), [0, 10, 20, 30])
        self.assert_rows_within(0.2, self.output.table("statistics"), whole.table("statistics"))

    def test_killed_before_the_first_checkpoint(self):
        settings = {**QUICK, "Time/Step": 1e-3}
        job = self.start(self.empty, settings=settings)
        job.wait_until(self.has_written(0))
        job.kill()
        self.assertEqual((job.process.returncode, self.slots()), (-signal.SIGKILL, []))
        self.resume(QUICK)
        self.assert_each_time_once(self.output, [0, 5, 10])

    def test_resuming_a_finished_run_changes_no_table(self):
        before = self.simulate(QUICK).table("statistics")
        self.resume(QUICK)
        self.assertEqual(self.output.table("statistics"), before)
        self.assert_each_time_once(self.output, [0, 5, 10])

    def test_a_later_end_time(self):
        whole = self.simulate({"Output/Interval": 20}, into="whole")
        self.simulate({"Output/Interval": 20, "Time/End time": 60})
        self.assertIn("Resuming from t = 60 s", self.resume({"Output/Interval": 20}).stdout)
        self.assert_each_time_once(self.output, list(range(0, 121, 20)))
        self.assert_rows_within(0.05, self.output.table("statistics"), whole.table("statistics"))

    def test_a_changed_model_or_an_earlier_end_is_refused(self):
        self.simulate(QUICK)
        before = contents(self.output.folder)
        for key, value, ranks in (("Electrolyte/Conductivity", 5, 1), ("Pits/List", "0, 8, 4", 2),
                                  ("Time/End time", 5, 1)):
            with self.subTest(key):
                self.assert_one_message(self.resume({**QUICK, key: value}, ranks=ranks, status=2), key)
                self.assertEqual(contents(self.output.folder), before)

    def test_a_damaged_newest_slot_falls_back_to_the_other(self):
        self.simulate({**QUICK, "Time/End time": 5})
        (older,) = self.slots()
        self.resume(QUICK)
        (newest,) = set(self.slots()) - {older}
        data = bytearray(newest.read_bytes())
        data[len(data) // 2] ^= 1
        newest.write_bytes(data)

        text = self.resume(QUICK).stdout
        self.assertIn(newest.name, text)
        self.assertIn("Resuming from t = 5 s", text)
        self.assert_each_time_once(self.output, [0, 5, 10])

        for slot in self.slots():
            slot.write_bytes(slot.read_bytes()[:100])
        before = contents(self.output.folder)
        self.assert_one_message(self.resume(QUICK, status=2), "checkpoint-a.bin", "checkpoint-b.bin")
        self.assertEqual(contents(self.output.folder), before)

    def test_a_full_disk_leaves_the_last_checkpoint_whole(self):
        job = self.start(self.empty, settings=LONG)
        job.wait_until(self.slots)

        # Only now, because MPI needs large files to start.
        room = (self.output.folder / "front.csv").stat().st_size + 1000
        resource.prlimit(job.process.pid, resource.RLIMIT_FSIZE, (room, room))
        self.assert_one_message(self.finish(job, 1), "output/", "File too large")
        self.assertEqual(sorted(set(self.output.column("time_s", "front"))), self.output.column("time_s"))

        text = self.resume(LONG).stdout
        self.assertIn("Resuming from", text)
        self.assertNotIn("damaged", text)
        self.assert_each_time_once(self.output, LONG_TIMES)


class RandomPits(ProgramTest):
    FIELD = {"Domain/Width": 100, "Pits/Count": 3, "Pits/Size distribution": "lognormal", "Pits/Mean width": 6,
             "Pits/Birth rate": 0.003, "Pits/Birth width": 4, "Pits/Seed": 11, "Mesh/Faces per pit": 20,
             "Time/End time": 10, "Output/Interval": 5}

    @staticmethod
    def population(results):
        first = [(row["pit"], row["left_um"], row["right_um"], row["depth_um"])
                 for row in results.table("pits") if row["time_s"] == 0]
        return first, [(row["pit"], row["time_s"], row["x_um"]) for row in results.events("birth")]

    def test_a_seed_gives_the_same_pits_on_any_rank_count_and_across_a_restart(self):
        serial = self.simulate(self.FIELD, into="serial")
        first, births = expected = self.population(serial)
        self.assertEqual(len(first), 3)
        self.assertEqual({time > 5 for _, time, _ in births if time > 0}, {False, True})

        self.assertEqual(self.population(self.simulate(self.FIELD, into="parallel", ranks=3)), expected)
        self.simulate({**self.FIELD, "Time/End time": 5}, ranks=2)
        self.simulate(self.FIELD, "--resume")
        self.assertEqual(self.population(self.output), expected)
        self.assertEqual(self.output.column("pit", "pits"), serial.column("pit", "pits"))

        other = self.simulate({**self.FIELD, "Pits/Seed": 12, "Time/End time": 0.1}, into="other")
        self.assertNotEqual(self.population(other)[0], first)
