#include <pitfront/mesh/space.h>

#include <numeric>

namespace pitfront
{
  namespace
  {
    /// The least scaled Jacobian of a cell that is bent or shrunk, and its least Jacobian at a Gauss point
    /// over the mean.
    constexpr double worst_bent_corner = 0.22;
    constexpr double worst_bent_interior = 0.1;
  } // namespace

  void Space::move(CellMap &map, Forest::Vector &displacement)
  {
    std::vector<std::size_t> unsettled(map.level.cells.size());
    std::iota(unsettled.begin(), unsettled.end(), 0);
    do
    {
      for (const std::size_t cell : unsettled)
        place_nodes(map, cell);
      place_hanging_nodes();
      const auto is_settled = [&](std::size_t cell) { return map.is_bilinear(cell) || !has_bad_cell(cell); };
      unsettled.erase(std::remove_if(unsettled.begin(), unsettled.end(), is_settled), unsettled.end());
      unsettled = map.ease(unsettled);
    } while (mpi::any(!unsettled.empty(), comm()));

    // The vertices of the moving level keep their entries to the last digit.
    const std::vector<Vec2> of_level = map.level.read(displacement);
    for (std::size_t node = 0; node < owned; ++node)
    {
      displacement.local_element(entries[node][0]) = positions[node].x - references[node].x;
      displacement.local_element(entries[node][1]) = positions[node].y - references[node].y;
    }
    map.level.write(of_level, displacement);
    for (std::size_t node = 0; node < used; ++node)
      positions[node] = references[node] + Vec2{displacement.local_element(entries[node][0]),
                                                displacement.local_element(entries[node][1])};
  }

  void Space::place_nodes(const CellMap &map, std::size_t moving_cell)
  {
    const std::vector<dealii::Point<2>> &unit_points = element.get_unit_support_points();
    for (std::size_t c = first_cell[moving_cell]; c < first_cell[moving_cell + 1]; ++c)
    {
      const Quad corners = map.shrunk(moving_cell, places[c]);
      for (std::size_t i = 0; i < unit_points.size(); ++i)
        positions[cells[c][i]] =
            map.point(moving_cell, interpolate(corners, {unit_points[i][0], unit_points[i][1]}));
    }
    for (std::size_t f = first_face[moving_cell]; f < first_face[moving_cell + 1]; ++f)
    {
      Bounds side;
      for (const Vec2 corner : map.shrunk(moving_cell, places[face_cells[f]]))
        if (corner.y == 0)
          side.include(corner);
      faces[f].arcs = {map.arc(moving_cell, side.low.x), map.arc(moving_cell, side.high.x)};
    }
  }

  void Space::place_hanging_nodes()
  {
    // One with a master on another rank lies on the straight edge of a moving cell, where the map agrees.
    for (const Hanging &node : hanging)
    {
      if (std::any_of(node.masters.begin(), node.masters.end(),
                      [&](const auto &master) { return master.first >= used; }))
        continue;
      Vec2 sum;
      for (const auto &[master, weight] : node.masters)
        sum = sum + weight * positions[master];
      positions[node.node] = sum;
    }
  }

  bool Space::has_bad_cell(std::size_t moving_cell) const
  {
    for (std::size_t c = first_cell[moving_cell]; c < first_cell[moving_cell + 1]; ++c)
    {
      const Quad corners = quad(cells[c]);
      const auto nodes = offsets<max_nodes_per_cell>(cells[c]);
      const auto is_crushed = [&](const GaussPoint &point)
      {
        const auto [along_u, along_v] = point.tangents(nodes);
        return cross(along_u, along_v) < worst_bent_interior * area(corners);
      };
      if (scaled_jacobian(corners) < worst_bent_corner ||
          std::any_of(gauss_points.begin(), gauss_points.end(), is_crushed))
        return true;
    }
    return false;
  }

  double Space::min_scaled_jacobian() const
  {
    double least = 1;
    for (const Cell &cell : cells)
      least = std::min(least, scaled_jacobian(quad(cell)));
    return mpi::min(least, comm());
  }

  std::array<double, 3> Space::face_shape(double t) const
  {
    if (element.degree == 1)
      return {1 - t, t, 0};
    return {(1 - t) * (1 - 2 * t), t * (2 * t - 1), 4 * t * (1 - t)};
  }

  std::pair<double, double> Space::arc_range() const
  {
    if (faces.empty())
      return {0, 0};
    const auto [first, last] = std::minmax_element(
        faces.begin(), faces.end(), [](const Face &a, const Face &b) { return a.arcs < b.arcs; });
    return {first->arcs[0], last->arcs[1]};
  }
} // namespace pitfront
