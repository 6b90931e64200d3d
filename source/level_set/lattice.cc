#include <pitfront/level_set/lattice.h>

#include <algorithm>
#include <tuple>

namespace pitfront
{
  namespace
  {
    /// The most that a root may be longer than wide, and the most roots that the smallest pits are worth.
    constexpr double most_aspect = 1.06;
    constexpr double most_roots = 64 * 64;

    /// Far from the pits, the fields in a thin film are smooth enough for this many.
    constexpr double film_roots = 16 * 16;

    /// Levels that a pit may need beyond those of its size, for its rim.
    constexpr int spare_levels = 3;

    /// The octree has 18 levels. Its cells are two levels above the voxels, and up to three below that.
    constexpr int deepest_level = 17;

    /// At the default resolution, where the roots are not stretched.
    constexpr double usual_voxels = 15;

    /// A whole number of roots has to fill the box. So they miss their size: by this part of a level, or by
    /// more if more roots than these would be needed to fill the electrolyte.
    constexpr double close_enough = 0.07;
    constexpr double cheap_roots = 512;

    int whole(double count)
    {
      return static_cast<int>(std::clamp(std::round(count), 1.0, 1e8));
    }
  } // namespace

  Lattice::Lattice(const DomainSettings &domain, int faces_per_pit, double cover_thickness,
                   double least_scale, Grading grading_)
      : voxels_per_scale(faces_per_pit / 4.0),
        surplus(std::max(1.0, 0.8 + 0.2 * usual_voxels / voxels_per_scale)), grading(grading_),
        height(domain.height + cover_thickness)
  {
    const double width = domain.width;
    const double length = domain.z_extent();
    const double smallest = std::sqrt(width * length / most_roots);
    const double in_film = std::min(std::sqrt(width * length / film_roots),
                                    std::ldexp(least_scale / voxels_per_scale, deepest_level - spare_levels));
    tile(width, length, std::max({height, smallest, grading.widens_roots ? in_film : 0}));
    if (!resolves(least_scale))
      tile(width, length,
           std::max({std::ldexp(least_scale / voxels_per_scale, deepest_level - 1), smallest,
                     std::cbrt(width * length * height / most_roots)}));
    if (grading.stretches_roots)
      stretch(width, length, surplus * voxels_per_scale / usual_voxels);
    voxels_per_scale = std::ldexp(voxels_per_scale, -grading.coarser_by);
    roots_above = whole(height / root.y);
    film_level = root.y > 1.5 * height ? std::min(whole(std::log2(root.y / height)), finest) : 0;
    corner = {-width / 2, 0 - cover_thickness, -length / 2};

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
    const auto count = [&] { return roots_x * roots_z * double(whole(height / root.y)); };
    const auto miss = [&, wanted = root.y / factor]
    { return std::abs(std::remainder(std::log2(root.y / wanted), 1.0)); };
    const double affordable = std::max(count(), cheap_roots), narrow = std::min(width, length);
    Lattice best = *this;
    double least = miss();
    for (int across = whole(0.6 * narrow / root.y); least > close_enough; ++across)
    {
      tile(width, length, narrow / across);
      if (count() > affordable)
        break;
      if (miss() < least - 1e-9)
        std::tie(best, least) = std::pair(*this, miss());
    }
    *this = best;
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
