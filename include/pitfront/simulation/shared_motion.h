#pragma once

#include <pitfront/front/motion.h>

#include <mpi.h>

namespace pitfront
{
  /**
   * FrontMotion::advance(), shared over the ranks. The front is cut where no pit will come, and each piece
   * takes sub-steps of its own, so that a tiny pit does not hold up the others. The pieces do not depend on
   * the number of ranks. Collective.
   */
  void advance_in_pieces(const FrontMotion &motion, Growth &growth, const Drive &drive, double until,
                         MPI_Comm comm);
} // namespace pitfront
