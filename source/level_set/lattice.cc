#include <pitfront/level_set/lattice.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The most that a root may be longer than wide, and the most roots that a thin film is worth.
    constexpr double most_aspect = 1.06;
    constexpr double most_roots = 64 * 64;

    /// The octree has 18 levels. Its cells are two levels above the voxels, and up to three below that.
    constexpr int deepest_level = 17;

    /// At the default resolution, where the roots are not stretched.
    constexpr double usual_voxels = 15;

    /// Stretched roots may miss their size by this factor, for a whole number of them has to fill the box.
    constexpr double most_rounding = 1.05;

    int whole(double count)
    {
      return static_cast<int>(std::clamp(std::round(count), 1.0, 1e8));
    }
  } // namespace

  Lattice::Lattice(const Parameters &parameters, double least_scale, Grading grading_)
      : voxels_per_scale(parameters.mesh.faces_per_pit / 4.0),
        surplus(std::max(1.0, 0.8 + 0.2 * usual_voxels / voxels_per_scale)), grading(grading_),
        height(parameters.domain.height + parameters.cover.thickness)
  {
    const double width = parameters.domain.width;
    const double length = parameters.domain.z_extent();
    const double smallest = std::sqrt(width * length / most_roots);
    tile(width, length, std::max(height, smallest));
    if (!resolves(least_scale))
      tile(width, length,
           std::max({std::ldexp(least_scale / voxels_per_scale, deepest_level - 1), smallest,
                     std::cbrt(width * length * height / most_roots)}));
    if (grading.stretches_roots)
      stretch(width, length, surplus * voxels_per_scale / usual_voxels);
    voxels_per_scale = std::ldexp(voxels_per_scale, -grading.coarser_by);
    roots_above = whole(height / root.y);
    film_level = root.y > 1.5 * height ? std::min(whole(std::log2(root.y / height)), finest) : 0;
    corner = {-width / 2, 0 - parameters.cover.thickness, -length / 2};

    // In a pit that fills the box, the wall varies over no more than the box.
    largest_scale = std::max(width, length) / 2;
  }

  void Lattice::tile(double width, double length, double wanted)
  {
    const double narrow = std::min(width, length);
    for (int across = whole(narrow / wanted);; ++across)
    {
      roots_x = whole(across * width / narrow);
      roots_z = whole(across * length / narrow);
      root = {width / roots_x, std::sqrt(width / roots_x * length / roots_z), length / roots_z};
      if (std::max(root.x / root.z, root.z / root.x) <= most_aspect || across > 100)
        break;
    }
    finest = std::clamp(29 - std::ilogb(std::max(roots_x, roots_z)), coarsest, deepest_level);
  }

  void Lattice::stretch(double width, double length, double factor)
  {
    double size = root.y / std::scalbn(factor, -std::ilogb(factor));
    if (size == root.y)
      return;
    if (width * length > most_roots * size * size)
      return tile(width, length, 2 * size);
    for (; width * length <= most_roots * size * size; size /= 2)
      if (tile(width, length, size); std::max(root.y / size, size / root.y) <= most_rounding)
        return;
  }

  Vec3 Lattice::position(int level, Vec3 indices) const
  {
    const Vec3 size = voxel(level);
    return corner + scaled(indices, {size.x, -size.y, size.z});
  }

  Vec3 Lattice::indices(int level, Vec3 position) const
  {
    const Vec3 size = voxel(level);
    return scaled(position - corner, {1 / size.x, -1 / size.y, 1 / size.z});
  }

  int Lattice::level_for(double scale) const
  {
    const double halvings = std::log2(voxels_per_scale * root.y / std::min(scale, largest_scale));
    return static_cast<int>(std::clamp<double>(std::ceil(halvings - 1e-2), coarsest, finest));
  }
} // namespace pitfront
