#!/usr/bin/env bash
#SBATCH --job-name=pitfront
#SBATCH --ntasks=16
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Usage: sbatch slurm.sbatch CASE.prm [options of pitfront]
#
# Ten minutes before the time limit, Slurm signals this script, which writes the STOP file. The run then writes a
# checkpoint and ends with status 3. Submit the same command again to go on. These may be in the job's environment:
#   REQUEUE          how many times the job may requeue itself (0)
#   PITFRONT         the program, if it is not on the PATH. Load the modules that it was built with before submitting
#   PITFRONT_MPIRUN  the words that start the ranks (srun), such as mpirun
set -uo pipefail

read -ra launcher <<<"${PITFRONT_MPIRUN:-srun}"
command=("${launcher[@]}" "${PITFRONT:-pitfront}" "$@")

# The signal is not passed on, since not every launcher delivers it, and MPICH has its own use for it.
signalled=false
trap 'signalled=true' USR1

# Tasks that MPI does not join each print the name. The run itself refuses them.
directory=$("${command[@]}" --print-directory </dev/null) || exit
stop_file=${directory%%$'\n'*}/STOP

request_stop() {
  signalled=true
  mkdir -p -- "${stop_file%/*}" && : >"$stop_file"
}
trap request_stop USR1
if $signalled; then
  request_stop
fi

# A trap runs only while the shell waits for a job in the background, and ends that wait.
"${command[@]}" --resume &
run=$!
while kill -0 $run 2>/dev/null; do
  wait $run
done
trap '' USR1
wait $run
status=$?

# A request that came too late would stop the next run.
if $signalled; then
  rm -f -- "$stop_file"
fi

# A STOP file of the user's also gives status 3, so a job that may requeue itself is ended for good with scancel.
if ((status == 3 && ${SLURM_RESTART_COUNT:-0} < ${REQUEUE:-0})); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
