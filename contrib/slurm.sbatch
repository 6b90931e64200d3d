#!/usr/bin/env bash
#SBATCH --job-name=pitfront
#SBATCH --ntasks=16
#SBATCH --time=04:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Usage: sbatch slurm.sbatch CASE.prm [options of pitfront]
#
# Ten minutes before the time limit, Slurm signals the ranks, which write a checkpoint and end with status 3.
# Submit the same command again to go on. With REQUEUE=N in its environment, the job does that itself, up to N times.
# PITFRONT names the program, if it is not on the PATH. Load the modules that it was built with before submitting.
set -uo pipefail

srun "${PITFRONT:-pitfront}" "$@" --resume
status=$?

# A STOP file also gives status 3, so a job that may requeue itself is ended for good with scancel.
if ((status == 3 && ${SLURM_RESTART_COUNT:-0} < ${REQUEUE:-0})); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
