#pragma once

#include <pitfront/mesh/cell_map.h>

#include <functional>

namespace pitfront
{
  /// 1 / the polarisation length, (di/dE) / sigma in 1/um, against arc length: how much the wall feels an
  /// error in phi.
  using Sensitivity = std::function<double(double)>;

  /// Says how small the active cells have to be. Every call is collective.
  class RefinementRule
  {
  public:
    /// Keeps references to the map and the monitor. A wall needs `wall_levels_` below the moving one.
    RefinementRule(const CellMap &map_, const Monitor &monitor_, int faces_per_pit, int wall_levels_,
                   const Sensitivity &sensitivity);

    /// Flags cells and returns true, if a pass of p4est is worth its cost. Only the first call coarsens.
    bool flag();

    /// Shrinks the cells at the corners of the front to the size that those need.
    void shrink(CellMap &corners) const { corners.shrink(vertex_sizes, least_factors); }

  private:
    struct Verdict;

    /// How many times too large a cell is, if it shrinks as planned and as far as it can.
    struct Excess
    {
      double planned;
      double least;
    };

    /// The longest edge that a cell may have, for `Faces per pit` on the walls and a steady growth away from
    /// them.
    double size_for(const Quad &cell) const;

    /// For a cell that lies `depth` levels below a moving one.
    Excess excess(std::size_t moving_cell, const Place &place, int depth) const;

    /// The levels that a face on the metal gets whenever there is a pass, because a wall may soon take it.
    int levels_ahead(unsigned wall_face) const;

    /// Returns the excess of an active cell that can stay, and infinity for any other.
    double judge(std::size_t moving_cell, const Forest::CellIterator &cell, const Place &place, int depth,
                 int ahead, Verdict &verdict) const;

    const CellMap &map;
    const Monitor &monitor;
    double faces;
    int wall_levels;
    int passes = 0;

    /**
     * The longest edge that a cell may have at each vertex. At a re-entrant corner of angle omega, the error
     * of the wall's speed is estimated as C (L / polarisation length) (h / L)^(pi / omega).
     */
    std::vector<double> vertex_sizes;
    std::vector<double> least_factors;
  };
} // namespace pitfront
