#include <pitfront/material/cathode.h>
#include <pitfront/octree/cut_mesh.h>

#include <deal.II/base/quadrature_lib.h>

// The cells above the lattice: what a cover takes from them, and the passive surface that they touch.
namespace pitfront
{
  bool CutMesh::cut_by_lid(const Lid &lid)
  {
    const auto [first, edges] = frame(cells.back().octant);
    if (lid.thickness == 0 || first.y + edges.y >= 0)
      return true;
    const Vec3 step = (1.0 / Brick::voxels) * edges;
    std::array<float, 64> wet = {};
    for (int n = 0; n < 64; ++n)
    {
      const Node at{n % 4, n / 4 % 4, n / 16};
      const Vec3 top = first + scaled({at.i + 0.5, double(at.j), at.k + 0.5}, step);
      const double bottom = top.y + step.y;
      const double covered = std::clamp(bottom / step.y, 0.0, 1.0);
      const Vec3 within(top.x, bottom - covered * step.y / 2, top.z);
      wet[n] = static_cast<float>(covered > 0 ? 1 - covered * (1 - lid.open_part(within, step.x)) : 1);
    }
    if (wet == std::array<float, 64>{})
      return false;
    if (*std::min_element(wet.begin(), wet.end()) < 1)
      add_cut(wet);
    return true;
  }

  bool CutMesh::is_under_a_hole(const Octant &octant, const Lid &lid) const
  {
    // Cells that resolve the cover find its edge themselves. Larger ones are open or shut as a whole.
    const auto [first, edges] = frame(octant);
    const double open = lid.open_part(first + Vec3(edges.x / 2, 0, edges.z / 2), 1.5 * edges.x);
    return open > (edges.x <= lid.thickness ? 0 : 0.5);
  }

  void CutMesh::add_passive_sites(const Bricks &bricks, const Lid &lid, const Microstructure &metal)
  {
    const Octant &octant = cells.back().octant;
    const auto [first, edges] = frame(octant);
    if (lid.thickness == 0 ? octant.j != -1 : first.y <= 0 || first.y + edges.y > 0)
      return;
    std::array<float, 16> open = lid.thickness == 0 ? bricks.mouth_under(octant) : std::array<float, 16>{};
    const auto grain_at = [&, first = first, edges = edges](double a, double b) {
      return &metal.grain_in_space({first.x + a * edges.x, -skin_depth, first.z + b * edges.z});
    };
    bool is_plain =
        !metal.has_boundaries() || edges.x < metal.feature_size() ||
        metal.is_plain_within({first.x + edges.x / 2, -skin_depth, first.z + edges.z / 2}, edges.x);
    for (int n = 0; n < 16; ++n)
    {
      const int row = n / 4;
      const Vec2 place = {(n % 4 + 0.5) / 4, (row + 0.5) / 4};
      if (lid.thickness > 0)
        open[n] =
            float(lid.open_part({first.x + place.x * edges.x, 0, first.z + place.y * edges.z}, edges.x / 4));
      is_plain = is_plain && open[n] == 0 && grain_at(place.x, place.y)->phase == grain_at(0.5, 0.5)->phase;
    }

    // Gauss's rule where the law is smooth, and otherwise midpoints, enough to find the phases.
    const int pieces = is_plain ? 4 : 4 * int(std::clamp(edges.x / metal.feature_size(), 1.0, 4.0));
    const dealii::Quadrature<2> rule = is_plain && !by_halves
                                           ? dealii::Quadrature<2>(dealii::QGauss<2>(3))
                                           : dealii::QIterated<2>(dealii::QMidpoint<1>(), pieces);
    for (unsigned q = 0; q < rule.size(); ++q)
    {
      const Vec3 place(rule.point(q)[0], -first.y / edges.y, rule.point(q)[1]);
      const double area =
          rule.weight(q) * edges.x * edges.z * (1 - open[4 * int(4 * place.z) + int(4 * place.x)]);
      if (area > 0)
        sites.push_back({static_cast<unsigned>(cells.size() - 1),
                         place,
                         first + scaled(place, edges),
                         {0, -1, 0},
                         area,
                         WallSite::Kind::passive,
                         {grain_at(place.x, place.z)}});
    }
  }
} // namespace pitfront
