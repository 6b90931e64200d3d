"""contrib/slurm.sbatch, with stand-ins for the commands of Slurm. Like mpirun, this srun passes on no signal."""
import os
import shlex
import signal
from pathlib import Path

from harness import ENDLESS, LAUNCHER, PROGRAM, QUICK, ROOT, ProgramTest, Results

SCRIPT = ROOT / "contrib" / "slurm.sbatch"


def mpirun(ranks):
    return shlex.join([*LAUNCHER, str(ranks)])


class BatchScript(ProgramTest):
    def stand_in(self, name, body):
        self.write(name, f"#!/bin/sh\n{body}\n").chmod(0o755)

    def submit(self, *arguments, settings, **variables):
        self.stand_in("scontrol", 'echo "$@" >> asked')
        environment = {**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}", "PITFRONT": str(PROGRAM),
                       "SLURM_JOB_ID": "17", **variables}
        return self.start(SCRIPT, *arguments, settings=settings, program=Path("/bin/bash"), env=environment)

    def asked(self):
        return (self.folder / "asked").read_text() if (self.folder / "asked").exists() else ""

    def run_out_of_time(self, results, *arguments, **variables):
        job = self.submit(*arguments, settings=ENDLESS, **variables)
        job.wait_until(lambda: any(results.folder.glob("fields/*")))
        job.process.send_signal(signal.SIGUSR1)
        self.finish(job, 3)
        self.assertEqual(results.summary()["stop_reason"], "stop file")
        self.assertFalse((results.folder / "STOP").exists())

    def test_slurm_is_told_to_signal_the_script_alone(self):
        self.assertRegex(SCRIPT.read_text(), r"(?m)^#SBATCH --signal=B:USR1@\d+$")

    def test_a_job_under_mpirun_stops_in_time_and_goes_on(self):
        self.run_out_of_time(self.output, self.empty, PITFRONT_MPIRUN=mpirun(ranks=2))
        self.assertEqual((self.output.summary()["ranks"], self.asked()), (2, ""))

        end = round(self.output.events("stop")[0]["time_s"] + 0.003, 3)
        self.stand_in("srun", f'exec {mpirun(ranks=3)} "$@"')
        job = self.finish(self.submit(self.empty, settings={**ENDLESS, "Time/End time": end}, REQUEUE="1"))
        self.assertIn("Resuming", job.stdout)
        self.assert_each_time_once(self.output, [0, end])
        self.assertEqual(self.asked(), "")

    def test_the_stop_file_goes_where_the_case_writes_and_the_job_requeues(self):
        self.stand_in("srun", '"$@"')
        case = self.write("case.prm", "set Output/Directory = -pits of $HOME *\n")
        self.run_out_of_time(Results(self.folder / "-pits of $HOME *"), case, REQUEUE="2", SLURM_RESTART_COUNT="1")
        self.assertEqual(self.asked(), "requeue 17\n")

    def test_the_last_requeue_is_the_last(self):
        self.stand_in("srun", '"$@"')
        self.run_out_of_time(Results(self.folder / "other"), self.empty, "--output", "other", REQUEUE="2",
                             SLURM_RESTART_COUNT="2")
        self.assertEqual(self.asked(), "")

    def test_a_signal_before_the_run_stops_it(self):
        self.stand_in("srun", 'until [ -e go ]; do touch asking; sleep 0.01; done\n"$@"')
        job = self.submit(self.empty, settings=ENDLESS)
        job.wait_until((self.folder / "asking").exists)
        job.process.send_signal(signal.SIGUSR1)
        self.write("go", "")
        self.finish(job, 3)
        self.assertEqual(self.output.summary()["stop_reason"], "stop file")

    def test_a_signal_after_the_run_leaves_no_stop_file(self):
        self.stand_in("srun", '"$@" || exit\ncase "$*" in *--resume) kill -USR1 $PPID;'
                              ' until [ -e output/STOP ]; do sleep 0.01; done; esac')
        self.finish(self.submit(self.empty, settings=QUICK, REQUEUE="1"))
        self.assertFalse((self.output.folder / "STOP").exists())
        self.assertEqual(self.asked(), "")

    def test_a_mistake_is_reported_once(self):
        self.stand_in("srun", '"$@"')
        job = self.finish(self.submit(self.empty, settings={"Time/End time": "soon"}, REQUEUE="1"), 2)
        self.assert_one_message(job, "End time")
        self.assertEqual(self.asked(), "")
