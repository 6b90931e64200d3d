#include "junction_targets.h"

#include <pitfront/material/cathode.h>
#include <pitfront/octree/surface_targets.h>

namespace pitfront
{
  namespace
  {
    /// In voxels: how far a node may lie within the metal, and still tell what the wall is made of.
    constexpr float behind_wall = 1.5F;

    /// The phase at a place in an octant, from 0 to 1 along each edge. A boundary that lies on a side counts
    /// for the octants on both sides.
    const Phase &phase_in(const Octant &octant, Vec3 place, const GrowthRules &rules)
    {
      const auto [corner, edges] = frame_of(octant, rules.lattice);
      const Vec3 at = corner + scaled(1.02 * place - Vec3(0.01, 0.01, 0.01), edges);
      return *rules.metal->grain_in_space({at.x, std::min(at.y, rules.lattice.corner.y - skin_depth), at.z})
                  .phase;
    }

    /// Halves an octant just above the surface down to a size, wherever it has a junction under it.
    void follow_junctions(const Octant &octant, double size, const GrowthRules &rules,
                          std::vector<Octant> &targets)
    {
      const auto factor_at = [&](int n)
      {
        const int row = n / 3;
        return phase_in(octant, {n % 3 / 2.0, 1, row / 2.0}, rules).cathodic_factor.value_or(1);
      };
      bool differs = false;
      for (int n = 1; n < 9 && !differs; ++n)
        differs = factor_at(n) != factor_at(0);
      if (!differs)
        return;
      targets.push_back(octant);
      const Octant first = octant.on_level(octant.level + 1);
      for (int c = 0; c < 4 && rules.lattice.voxel(octant.level).x > size; ++c)
        follow_junctions({first.level, first.i + c % 2, -1, first.k + c / 2}, size, rules, targets);
    }
  } // namespace

  void add_junction_targets(const Brick &brick, const GrowthRules &rules, std::vector<Octant> &targets)
  {
    const auto [corner, edges] = frame_of(brick.octant, rules.lattice);
    if (!rules.metal->has_boundaries() ||
        rules.metal->is_plain_within(corner + 0.5 * edges, 0.6 * norm(edges)))
      return;
    std::vector<Node> anodes, cathodes;
    for (int k = 0; k < Brick::nodes; ++k)
      for (int j = 0; j < Brick::nodes; ++j)
        for (int i = 0; i < Brick::nodes; ++i)
          if (const float phi = brick.phi[Brick::index(i, j, k)]; !is_wet(phi) && phi < behind_wall)
            if (const Phase &phase = phase_in(brick.octant, (1.0 / Brick::voxels) * Vec3(i, j, k), rules);
                phase.rate_factor > 0 || phase.cathodic_factor.value_or(1) > 0)
              (phase.rate_factor > 0 ? anodes : cathodes).push_back({i, j, k});

    const Octant first = brick.octant.on_level(brick.level);
    const auto within = [](int n) { return std::clamp(n, 0, Brick::voxels - 1); };
    for (const Node a : anodes)
      if (std::any_of(cathodes.begin(), cathodes.end(),
                      [a](Node b)
                      { return std::abs(a.i - b.i) + std::abs(a.j - b.j) + std::abs(a.k - b.k) == 1; }))
        for (const int j : {a.j - 1, a.j})
          targets.push_back({first.level, first.i + within(a.i), first.j + within(j), first.k + within(a.k)});
  }

  void add_junction_targets(const GrowthRules &rules, MPI_Comm comm, std::vector<Octant> &targets)
  {
    // Only the total current matters there, and no shape. Many grains in a leaf are averaged.
    const Lattice &lattice = rules.lattice;
    const double size = std::min(-std::min(lattice.corner.x, lattice.corner.z), 4 * lattice.height) /
                        lattice.voxels_per_scale;
    if (!rules.metal->has_boundaries() || rules.metal->feature_size() < size)
      return;
    const mpi::Share share(std::size_t(lattice.roots_x) * lattice.roots_z, comm);
    for (auto n = int(share.begin); n < int(share.end); ++n)
      follow_junctions({0, n % lattice.roots_x, -1, n / lattice.roots_x}, size, rules, targets);
  }
} // namespace pitfront
