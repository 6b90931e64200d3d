#pragma once

#include <mpi.h>

/// What the program does about the way that its processes were started.
namespace pitfront
{
  /// Started by hand, Open MPI need not launch a daemon or probe the network, which takes half of a small
  /// run. Call this before MPI starts.
  void shorten_a_serial_start();

  /// Each step frees and allocates the same large arrays. Handed back to the system, their pages would have
  /// to be faulted in again every time.
  void keep_freed_memory();

  /// Throws an InputError if Slurm has started several tasks that MPI does not join.
  void check_launch(MPI_Comm world);
} // namespace pitfront
