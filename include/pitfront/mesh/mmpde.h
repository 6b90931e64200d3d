#pragma once

#include <pitfront/mesh/mmpde_system.h>

namespace pitfront
{
  /**
   * Takes one step of the MMPDE, while the prescribed components go to their targets. No cell ever inverts: a
   * move that is too large is made in stages, and later stages work only on the places that are not done.
   * Returns whether the targets were reached. Collective.
   */
  bool move_mesh(CoarseMesh &mesh, const std::vector<Vec2> &targets, const MmpdeStep &step, MPI_Comm comm,
                 Ledger &ledger);

  /// The sum of G over all cells, and Huang's measures of the worst cell, which are 1 at best.
  struct MeshQuality
  {
    double energy = 0;
    double equidistribution = 1;
    double alignment = 1;
    double geometric = 1;
  };

  /// Collective.
  MeshQuality measure_quality(const CoarseMesh &mesh, const Functional &functional, const Monitor &monitor,
                              MPI_Comm comm);
} // namespace pitfront
