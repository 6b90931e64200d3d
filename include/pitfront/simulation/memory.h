#pragma once

#include <pitfront/octree/estimate.h>

#include <mpi.h>

#include <string>

namespace pitfront
{
  /// What each rank needs before it has any cell, in MB.
  inline constexpr double megabytes_per_rank = 200;

  /// What a run needs beyond that, at its peak and over all ranks.
  double megabytes_for(double cells, const Parameters &parameters);

  /// The memory of this machine, or the job's share of it, or what `ulimit` leaves this process, in MB.
  double megabytes_here();

  /// The same over all machines of a communicator. Collective.
  double megabytes_of(MPI_Comm comm);

  /// Throws an InputError if a case in three dimensions cannot fit in some memory, or in the octree. The
  /// message starts with `source`, the name of the case.
  void check_fit(const Parameters &parameters, const SizeEstimate &estimate, double megabytes, int ranks,
                 const std::string &source);

  /// The same for any geometry, given its cells.
  void check_fit(const Parameters &parameters, double cells, double megabytes, int ranks,
                 const std::string &source);
} // namespace pitfront
