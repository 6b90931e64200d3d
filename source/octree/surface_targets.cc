#include <pitfront/octree/surface_targets.h>

#include "junction_targets.h"

namespace pitfront
{
  namespace
  {
    /// Adds the octants above the lattice that lie on the wall of a shape, up to y = 0. They are halved down
    /// to one size, and at the top and the underside of a cover down to another.
    void follow(const Cavity &shape, const Octant &octant, double on_wall, double on_edges,
                const Lattice &lattice, std::vector<Octant> &targets)
    {
      const auto [first, step] = frame_of(octant, lattice);
      const Vec3 middle = first + 0.5 * step;
      if (first.y + step.y > 0 ||
          std::abs(shape.distance({middle.x, std::min(middle.y, 0.0), middle.z})) > 0.4 * norm(step))
        return;
      targets.push_back(octant);
      if (octant.j == -1)
        targets.push_back({octant.level, octant.i, 0, octant.k});
      if (step.x <= (octant.j == -1 || first.y >= 0 ? on_edges : on_wall) || octant.level >= lattice.finest)
        return;
      const Octant child = octant.on_level(octant.level + 1);
      for (int c = 0; c < 8; ++c)
        follow(shape, {child.level, child.i + (c & 1), child.j + (c >> 1 & 1), child.k + (c >> 2)}, on_wall,
               on_edges, lattice, targets);
    }

    /// The same from the roots, of which those that hold the shape's bounds are all refined down to its size.
    void resolve(const Cavity &shape, double on_wall, double on_edges, const Lattice &lattice,
                 std::vector<Octant> &targets)
    {
      const int level =
          std::clamp(int(std::ceil(std::log2(lattice.root.x / shape.scale))), 0, lattice.finest);
      const Vec3 low = lattice.indices(level, shape.low);
      const Vec3 high = lattice.indices(level, shape.high);
      const auto within = [](double n, int last) { return int(std::clamp<double>(n, 0, last - 1)); };
      const int layers = 1 + int(-lattice.corner.y / lattice.height * lattice.layers_above(level));
      for (int k = within(low.z, lattice.last_k(level)); k <= within(high.z, lattice.last_k(level)); ++k)
        for (int i = within(low.x, lattice.last_i(level)); i <= within(high.x, lattice.last_i(level)); ++i)
          for (int j = -layers; j < 0; ++j)
          {
            targets.push_back({level, i, j, k});
            follow(shape, {level, i, j, k}, on_wall, on_edges, lattice, targets);
          }
    }
  } // namespace

  std::pair<Vec3, Vec3> frame_of(const Octant &octant, const Lattice &lattice)
  {
    Vec3 step = lattice.voxel(octant.level);
    step.y = octant.j < 0 ? -lattice.height / lattice.layers_above(octant.level) : -step.y;
    return {lattice.corner + scaled(Vec3(octant.i, octant.j, octant.k), step), step};
  }

  std::vector<Octant> surface_targets(const LevelSet &front, const Lid &lid)
  {
    const Lattice &lattice = front.partition().lattice;
    std::vector<Octant> targets;
    const mpi::Share holes(lid.holes.size(), front.partition().comm);
    for (std::size_t n = holes.begin; n < holes.end; ++n)
    {
      const Cavity &shape = lid.holes[n]->shape;
      const double voxel = shape.scale / lattice.voxels_per_scale;
      resolve(shape, 4 * voxel, 0.75 * voxel, lattice, targets);
    }

    // Only the total current of a particle matters, and no shape, so it needs less than a wall.
    const std::vector<Cavity> &particles = front.rules().surface_particles;
    const mpi::Share share(particles.size(), front.partition().comm);
    for (std::size_t n = share.begin; n < share.end; ++n)
    {
      const double leaf = 8 * particles[n].scale / lattice.voxels_per_scale;
      resolve(particles[n], leaf, leaf, lattice, targets);
    }
    if (front.rules().has_cathode && front.rules().least_scale == 0 && lid.thickness == 0)
      add_junction_targets(front.rules(), front.partition().comm, targets);
    return targets;
  }
} // namespace pitfront
