#pragma once

#include <pitfront/mesh/mmpde_system.h>

namespace pitfront
{
  /// Solves the MMPDE on the moving level of a forest. Every call is collective.
  class Mmpde
  {
  public:
    /// Keeps a reference to the level.
    Mmpde(const MovingLevel &level_, Ledger &ledger_);

    /**
     * Takes one step, while the prescribed components go to their targets, and returns whether they got
     * there. No cell ever inverts: a move that is too large is made in stages. The first works on the whole
     * mesh, and later ones on the places that are not done. A rank finishes those among its own cells by
     * itself.
     */
    bool solve(Forest::Vector &displacement, const MmpdeStep &step);

  private:
    using Vertices = std::vector<unsigned>;

    /// Returns the vertices that are not done.
    Vertices take_stage(MeshRegion &region, int iterations, std::vector<Vec2> &now,
                        const MmpdeStep &step) const;

    /// Works on the vertices that are far from other ranks, and returns all that are not done. Not
    /// collective.
    Vertices finish_alone(Vertices unfinished, std::vector<Vec2> &now, const MmpdeStep &step) const;

    /// The vertices within some rings of cells. If `alone`, only this rank's cells count, and it is not
    /// collective.
    Vertices neighbourhood(const Vertices &seeds, int rings, bool alone) const;

    const MovingLevel &level;
    Ledger &ledger;
    MeshRegion whole;
    std::vector<bool> near_border;
  };

  /// The sum of G over all cells, and Huang's measures of the worst cell, which are 1 at best.
  struct MeshQuality
  {
    double energy = 0;
    double equidistribution = 1;
    double alignment = 1;
    double geometric = 1;
  };

  /// For a displacement of each vertex. Collective.
  MeshQuality measure_quality(const MovingLevel &level, const std::vector<Vec2> &displacement,
                              const Functional &functional, const Monitor &monitor);
} // namespace pitfront
