#pragma once

#include <pitfront/front/box.h>
#include <pitfront/mesh/gmsh_patch.h>

#include <mpi.h>

namespace pitfront
{
  /**
   * Fills the box above a chain of edges that runs from wall to wall. The patch starts with the chain's
   * vertices. The box is cut into vertical strips, which keeps the cost of Gmsh linear and lets the ranks
   * share it; the strips do not depend on the number of ranks. Collective.
   */
  std::optional<Patch> fill_box(const std::vector<Vec2> &chain, const Box &box, const SizeField &size,
                                MPI_Comm comm);
} // namespace pitfront
