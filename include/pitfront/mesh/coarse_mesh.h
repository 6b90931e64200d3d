#pragma once

#include <pitfront/base/vec2.h>

#include <array>
#include <memory>
#include <vector>

namespace pitfront
{
  /// The corners of a quadrilateral, anticlockwise.
  using Quad = std::array<Vec2, 4>;

  /// The sine of the worst corner: 1 for a rectangle, and not positive for an inverted cell.
  double scaled_jacobian(const Quad &quad);

  /// The connections of the coarse mesh, which last until it is rebuilt.
  struct Topology
  {
    using Cell = std::array<unsigned, 4>;

    /// Anticlockwise. The first ones line the front: cell j starts with front_nodes[j] and front_nodes[j +
    /// 1].
    std::vector<Cell> cells;

    /// The vertices along the metal, from left to right.
    std::vector<unsigned> front_nodes;

    /// For each vertex: whether it stays on a side wall, and whether on the top.
    std::vector<std::array<bool, 2>> on_box;
  };

  /// The level of the mesh that the MMPDE moves. Like the coarse cells of p4est, every rank knows it.
  struct CoarseMesh
  {
    std::shared_ptr<const Topology> topology;

    /// Numbered from left to right as generated, so that a range of them is a compact share for a rank.
    std::vector<Vec2> vertices;

    Quad quad(std::size_t cell) const
    {
      const Topology::Cell &v = topology->cells[cell];
      return {vertices[v[0]], vertices[v[1]], vertices[v[2]], vertices[v[3]]};
    }

    double min_scaled_jacobian() const;
  };
} // namespace pitfront
