#include <pitfront/mesh/refinement.h>

namespace pitfront
{
  namespace
  {
    /// Edges grow by this over `Faces per pit` for each unit of distance from a wall.
    constexpr double grading = 36;

    /// The error allowed in the speed of a corner is this over `Faces per pit`.
    constexpr double corner_tolerance = 0.03;

    /// C of the estimate, measured on the mouth of the paper's pit.
    constexpr double corner_constant = 0.08;

    /// A corner gets no more levels than this beyond the wall's.
    constexpr int most_corner_levels = 5;
  } // namespace

  RefinementRule::RefinementRule(const CellMap &map, const Monitor &monitor_, int faces_per_pit,
                                 const Sensitivity &sensitivity)
      : monitor(monitor_), faces(faces_per_pit),
        vertex_sizes(map.mesh.vertices.size(), std::numeric_limits<double>::infinity())
  {
    for (std::size_t j = 0; j < map.boundary.nodes.size(); ++j)
    {
      const Boundary::Node &node = map.boundary.nodes[j];
      if (node.turn >= 0)
        continue;
      const double scale = monitor.nearest_wall(node.position).second;
      const double strength =
          corner_constant * sensitivity(node.arc) * scale * std::min(1.0, -node.turn / (pi / 2));
      const double size = scale * std::pow(corner_tolerance / faces / strength, 1 - node.turn / pi);
      vertex_sizes[map.mesh.topology->front_nodes[j]] =
          std::max(size, std::ldexp(pi * scale / faces, -most_corner_levels));
    }
  }

  double RefinementRule::size_for(const Quad &cell) const
  {
    const double reach = std::max(distance(cell[0], cell[2]), distance(cell[1], cell[3])) / 2;
    const auto [gap, scale] = monitor.nearest_wall(0.25 * (cell[0] + cell[1] + cell[2] + cell[3]));
    return (pi * scale + grading * std::max(0.0, gap - 0.75 * reach)) / faces;
  }
} // namespace pitfront
