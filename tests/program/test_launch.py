"""Jobs that Slurm has started, as far as the environment shows them."""
import os

from harness import QUICK, ProgramTest


def under_slurm(tasks):
    return {**os.environ, "SLURM_STEP_NUM_TASKS": str(tasks)}


class Launch(ProgramTest):
    def test_tasks_that_mpi_does_not_join_are_refused_before_anything_is_written(self):
        job = self.call(self.empty, settings=QUICK, status=2, env=under_slurm(16))
        (message,) = job.messages()
        self.assertIn("16 tasks", message)
        self.assertIn("srun --mpi=", message)
        self.assertEqual(list(self.folder.iterdir()), [self.empty])

    def test_one_task_and_joined_tasks_run(self):
        self.assertEqual(self.simulate(QUICK, env=under_slurm(1)).summary()["ranks"], 1)
        self.assertEqual(self.simulate(QUICK, ranks=2, env=under_slurm(2)).summary()["ranks"], 2)
