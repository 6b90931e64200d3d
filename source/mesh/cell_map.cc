#include <pitfront/mesh/cell_map.h>

namespace pitfront
{
  namespace
  {
    /// Bending may bring the scaled Jacobian of a cell down to this, or else to just under what it had.
    constexpr double worst_bent_cell = 0.3;

    constexpr double bend_step = 0.25;

    /// The least factor by which a cell shrinks.
    constexpr double most_shrinking = 0.125;

    /// Whether a cell is still good with its first face bent through points that lie `offsets` off its chord.
    bool can_bend(const Quad &quad, const std::vector<std::pair<double, Vec2>> &offsets, double bend)
    {
      const double least = std::min(worst_bent_cell, 0.9 * scaled_jacobian(quad));
      const auto bottom = [&](std::size_t k)
      { return lerp(quad[0], quad[1], offsets[k].first) + bend * offsets[k].second; };
      const auto top = [&](std::size_t k) { return lerp(quad[3], quad[2], offsets[k].first); };
      for (std::size_t k = 0; k + 1 < offsets.size(); ++k)
        if (scaled_jacobian({bottom(k), bottom(k + 1), top(k + 1), top(k)}) < least)
          return false;
      return true;
    }
  } // namespace

  CellMap::CellMap(const MovingLevel &level_, std::vector<Vec2> displacement_, const Boundary &boundary_,
                   const FrontManifold &manifold_)
      : level(level_), boundary(boundary_), manifold(manifold_), displacement(std::move(displacement_)),
        bend(level.cells.size(), 0.0), shrinkings(level.vertices.size())
  {
    std::vector<std::pair<double, Vec2>> offsets;
    for (std::size_t c = 0; c < bend.size(); ++c)
    {
      const unsigned j = level.cells[c].wall_face;
      if (j == Forest::none || boundary.nodes[j].stretch != Stretch::curved)
        continue;
      const Quad quad = level.quad(level.cells[c], displacement);
      const double from = boundary.nodes[j].arc;
      const double to = boundary.nodes[j + 1].arc;
      double gap = 0;
      offsets.assign(1, {0, {}});
      for (std::size_t i = manifold.face_at(from) + 1; manifold.arcs()[i] < to; ++i)
      {
        const double t = (manifold.arcs()[i] - from) / (to - from);
        if (t - offsets.back().first < 1e-6 || t > 1 - 1e-6)
          continue;
        offsets.emplace_back(t, manifold.front()[i].position - lerp(quad[0], quad[1], t));
        gap = std::max(gap, norm(offsets.back().second));
      }
      offsets.emplace_back(1, Vec2{});

      for (bend[c] = 1; bend[c] > 0 && !can_bend(quad, offsets, bend[c]);)
        bend[c] -= bend_step;
      worst_misfit = std::max(worst_misfit, (1 - bend[c]) * gap / distance(quad[0], quad[1]));
    }
  }

  std::vector<std::size_t> CellMap::ease(const std::vector<std::size_t> &cells)
  {
    std::vector<std::size_t> changed;
    std::vector<double> eased(level.vertices.size(), 0.0);
    for (const std::size_t cell : cells)
      if (is_shrunk(cell))
        eased[level.cells[cell].corners[0]] = eased[level.cells[cell].corners[1]] = 1;
      else
      {
        bend[cell] = std::max(0.0, bend[cell] - bend_step);
        changed.push_back(cell);
      }

    level.take_greatest(eased);
    const auto eases = [&](unsigned v) { return eased[v] > 0 && shrinkings[v].factor < 1; };
    for (std::size_t c = 0; c < level.cells.size(); ++c)
      if (eases(level.cells[c].corners[0]) || eases(level.cells[c].corners[1]))
        changed.push_back(c);
    for (unsigned v = 0; v < eased.size(); ++v)
      if (eases(v))
        shrinkings[v].factor = std::min(1.0, 2 * shrinkings[v].factor);
    return changed;
  }

  double CellMap::arc(std::size_t cell, double along) const
  {
    const unsigned j = level.cells[cell].wall_face;
    return (1 - along) * boundary.nodes[j].arc + along * boundary.nodes[j + 1].arc;
  }

  Vec2 CellMap::point(std::size_t cell, Vec2 unit) const
  {
    const Quad corners = level.quad(level.cells[cell], displacement);
    const Vec2 bilinear = interpolate(corners, unit);
    if (bend[cell] == 0 || unit.x == 0 || unit.x == 1 || unit.y == 1)
      return bilinear;
    const dealii::Point<2> on_front = manifold.push_forward(dealii::Point<1>(arc(cell, unit.x)));
    return bilinear + bend[cell] * (1 - unit.y) *
                          (Vec2{on_front[0], on_front[1]} - lerp(corners[0], corners[1], unit.x));
  }

  Quad CellMap::quad(std::size_t cell, const Place &place) const
  {
    Quad corners = place.corners();
    for (Vec2 &corner : corners)
      corner = point(cell, corner);
    return corners;
  }

  Vec2 CellMap::shrunk(Vec2 unit, std::size_t corner, Shrinking shrinking)
  {
    const Vec2 vertex{static_cast<double>(corner), 0};
    const double ring = std::max(std::abs(unit.x - vertex.x), unit.y) / shrinking.reach;
    if (shrinking.factor == 1 || ring >= 2)
      return unit;
    const double factor =
        ring <= 1 ? shrinking.factor : (shrinking.factor + (2 - shrinking.factor) * (ring - 1)) / ring;
    return vertex + factor * (unit - vertex);
  }

  bool CellMap::is_shrunk(std::size_t cell) const
  {
    const auto &corners = level.cells[cell].corners;
    return shrinkings[corners[0]].factor < 1 || shrinkings[corners[1]].factor < 1;
  }

  Quad CellMap::shrunk(std::size_t cell, const Place &place) const
  {
    Quad corners = place.corners();
    for (std::size_t end = 0; end < 2 && is_shrunk(cell); ++end)
      for (Vec2 &corner : corners)
        corner = shrunk(corner, end, shrinkings[level.cells[cell].corners[end]]);
    return corners;
  }

  int CellMap::shallowest_shrinking(std::size_t node) const
  {
    const auto is_corner = [&](std::size_t j)
    { return j < boundary.nodes.size() && boundary.nodes[j].turn < 0; };
    return is_corner(node - 1) || is_corner(node + 1) ? 2 : 1;
  }

  std::vector<double> CellMap::least_factors() const
  {
    std::vector<double> least(level.vertices.size(), 0.0);
    for (std::size_t c = 0; c < level.cells.size(); ++c)
      for (std::size_t end = 0; end < 2 && level.cells[c].wall_face != Forest::none; ++end)
      {
        const std::size_t node = level.cells[c].wall_face + end;
        const auto worst_in_ring = [&](double factor)
        {
          const double reach = std::ldexp(1, -shallowest_shrinking(node));
          const Place square{{end == 0 ? 0 : 1 - 2 * reach, 0}, {2 * reach, 0}, {0, 2 * reach}};
          double worst = 1;
          for (unsigned child = 0; child < 4; ++child)
          {
            Quad corners = square.child(child).corners();
            for (Vec2 &corner : corners)
              corner = point(c, shrunk(corner, end, {reach, factor}));
            worst = std::min(worst, scaled_jacobian(corners));
          }
          return worst;
        };
        double factor = boundary.nodes[node].turn < 0 ? most_shrinking : 1;
        const double allowed = factor < 1 ? std::min(worst_bent_cell, 0.9 * worst_in_ring(1)) : 0;
        while (factor < 1 && worst_in_ring(factor) < allowed)
          factor = std::min(1.0, std::sqrt(2) * factor);
        double &at_vertex = least[level.cells[c].corners[end]];
        at_vertex = std::max(at_vertex, factor);
      }
    level.take_greatest(least);
    return least;
  }

  void CellMap::shrink(const std::vector<double> &sizes, const std::vector<double> &least)
  {
    // The two cells at a vertex share an edge, so they have to agree.
    std::vector<double> reaches(level.vertices.size(), 0.0);
    std::vector<double> extents = reaches;
    for (std::size_t c = 0; c < level.cells.size(); ++c)
      for (unsigned end = 0; end < 2 && level.cells[c].wall_face != Forest::none; ++end)
      {
        const MovingLevel::Cell &cell = level.cells[c];
        const unsigned v = cell.corners[end];
        if (least[v] == 1)
          continue;
        Place place = Place::whole(cell.first_edge);
        for (auto finer = cell.iterator; finer->has_children(); finer = finer->child(cell.vertex(end)))
          place = place.child(cell.vertex(end));
        reaches[v] = std::max(reaches[v], norm(place.along_u));
        extents[v] = std::max(extents[v], extent(quad(c, place)));
      }
    level.take_greatest(reaches);
    level.take_greatest(extents);
    for (std::size_t v = 0; v < reaches.size(); ++v)
      if (reaches[v] > 0 && reaches[v] <= std::ldexp(1, -shallowest_shrinking(level.vertices[v].wall_node)))
        shrinkings[v] = {reaches[v], std::clamp(sizes[v] / extents[v], least[v], 1.0)};
  }
} // namespace pitfront
