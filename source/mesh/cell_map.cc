#include <pitfront/mesh/cell_map.h>

namespace pitfront
{
  namespace
  {
    /// Bending may bring the scaled Jacobian of a cell down to this, or else to just under what it had.
    constexpr double worst_bent_cell = 0.3;

    constexpr double bend_step = 0.25;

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

  CellMap::CellMap(const CoarseMesh &mesh_, const Boundary &boundary_, const FrontManifold &manifold_)
      : mesh(mesh_), boundary(boundary_), manifold(manifold_), bend(boundary.nodes.size() - 1, 0.0)
  {
    std::vector<std::pair<double, Vec2>> offsets;
    for (std::size_t j = 0; j < bend.size(); ++j)
    {
      if (boundary.nodes[j].stretch != Stretch::curved)
        continue;
      const Quad quad = mesh.quad(j);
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

      for (bend[j] = 1; bend[j] > 0 && !can_bend(quad, offsets, bend[j]);)
        bend[j] -= bend_step;
      worst_misfit = std::max(worst_misfit, (1 - bend[j]) * gap / distance(quad[0], quad[1]));
    }
  }

  void CellMap::straighten(std::size_t cell)
  {
    bend[cell] = std::max(0.0, bend[cell] - bend_step);
  }

  double CellMap::arc(std::size_t cell, const Weights &weights) const
  {
    return (weights[0] * boundary.nodes[cell].arc + weights[1] * boundary.nodes[cell + 1].arc) /
           (weights[0] + weights[1]);
  }

  Vec2 CellMap::point(std::size_t cell, const Weights &weights) const
  {
    const Quad quad = mesh.quad(cell);
    const Vec2 bilinear =
        weights[0] * quad[0] + weights[1] * quad[1] + weights[2] * quad[2] + weights[3] * quad[3];
    if (!is_bent(cell) || weights[0] == 0 || weights[1] == 0)
      return bilinear;
    const dealii::Point<2> on_front = manifold.push_forward(dealii::Point<1>(arc(cell, weights)));
    return bilinear + bend[cell] * ((weights[0] + weights[1]) * Vec2{on_front[0], on_front[1]} -
                                    weights[0] * quad[0] - weights[1] * quad[1]);
  }
} // namespace pitfront
