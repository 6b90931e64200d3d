#pragma once

#include <pitfront/mesh/cell_map.h>

#include <functional>

namespace pitfront
{
  /// 1 / the polarisation length, (di/dE) / sigma in 1/um, against arc length: how much the wall feels an
  /// error in phi.
  using Sensitivity = std::function<double(double)>;

  /// Says how small the active cells have to be.
  class RefinementRule
  {
  public:
    /// Keeps a reference to the monitor.
    RefinementRule(const CellMap &map, const Monitor &monitor_, int faces_per_pit,
                   const Sensitivity &sensitivity);

    /// The longest edge that a cell may have, for `Faces per pit` on the walls and a steady growth away from
    /// them.
    double size_for(const Quad &cell) const;

    /**
     * The longest edge that a cell may have at a vertex of the coarse mesh. At a re-entrant corner of angle
     * omega, the error of the wall's speed is estimated as C (L / polarisation length) (h / L)^(pi / omega).
     */
    double size_at(unsigned coarse_vertex) const { return vertex_sizes[coarse_vertex]; }

  private:
    const Monitor &monitor;
    double faces;
    std::vector<double> vertex_sizes;
  };
} // namespace pitfront
