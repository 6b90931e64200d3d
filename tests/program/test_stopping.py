"""The ways in which a run ends before its end time."""
import os
import signal

from harness import ENDLESS, FREE_SPEED, NO_DROP, QUICK, ProgramTest


class Stopping(ProgramTest):
    def start_endless(self, ranks=1):
        job = self.start(self.empty, settings=ENDLESS, ranks=ranks)
        job.wait_until(lambda: any(self.output.folder.glob("fields/*")))
        return job

    def assert_stopped_and_resumable(self, reason):
        summary = self.output.summary()
        self.assertEqual((summary["status"], summary["stop_reason"]), ("unfinished", reason))
        (stop,) = self.output.events("stop")
        end = round(stop["time_s"] + 0.003, 3)
        job = self.call(self.empty, "--resume", settings={**ENDLESS, "Time/End time": end})
        self.assertIn("Resuming", job.stdout)
        self.assert_each_time_once(self.output, [0, end])
        self.assertEqual(self.output.events("stop"), [])
        self.assertEqual(self.output.summary()["status"], "finished")

    def test_the_time_of_perforation_is_interpolated(self):
        for fields in ("true", "false"):
            with self.subTest(fields=fields):
                self.simulate({**NO_DROP, "Stop/Depth": 9, "Output/Interval": 30, "Output/Fields": fields})
                summary = self.output.summary()
                self.assertEqual((summary["status"], summary["stop_reason"]), ("finished", "depth"))
                self.assert_within(0.1, summary["perforation_time_s"], (9 - 5) / FREE_SPEED)
                *earlier, last = self.output.table("statistics")
                self.assertEqual([row["time_s"] for row in earlier], [0, 30])
                self.assert_within(1e-6, last["time_s"], summary["perforation_time_s"])
                self.assert_within(0.01, last["depth_um"], 9)

    def test_a_depth_that_is_not_reached(self):
        self.simulate({**QUICK, "Stop/Depth": 9})
        self.assertIsNone(self.output.summary()["perforation_time_s"])
        self.assertEqual(self.output.column("time_s"), [0, 5, 10])

    def test_the_wall_time(self):
        self.simulate({**ENDLESS, "Stop/Wall time": 1e-6}, status=3)
        self.assert_stopped_and_resumable("wall time")

    def test_a_stop_file(self):
        job = self.start_endless(ranks=2)
        self.write("output/STOP", "")
        self.finish(job, 3)
        self.assert_stopped_and_resumable("stop file")

    def test_a_signal(self):
        job = self.start_endless()
        job.process.send_signal(signal.SIGUSR1)
        self.finish(job, 3)
        self.assert_stopped_and_resumable("signal")

    def test_a_signal_to_one_rank_stops_all(self):
        job = self.start_endless(ranks=2)
        os.kill(job.processes()[-1], signal.SIGUSR1)
        self.finish(job, 3)
        self.assertEqual(self.output.summary()["stop_reason"], "signal")

    def test_a_second_run_in_the_same_directory_is_refused(self):
        job = self.start_endless()
        self.assert_one_message(self.call(self.empty, status=2), "Another run")
        self.write("output/STOP", "")
        self.finish(job, 3)
