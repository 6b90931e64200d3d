#include <pitfront/level_set/growth_rules.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /**
     * A rim that outruns its wall leaves a thin wedge. Up to this sharpness the usual voxels resolve that.
     * Beyond it, they keep their error if they shrink by this power of the sharpness.
     */
    constexpr double blunt = 1.4;
    constexpr double sharp_power = 1.6;

    /// Beyond this, the wedge flattens into a shelf.
    constexpr double shelving = 2;

    /// No rim or junction makes the voxels of its whole wall finer by more than this.
    constexpr double most_finer = 4;

    /// A lid is far thinner than its pit, and is resolved as if by this many more faces, up to a factor.
    constexpr double lace_faces = 45;
    constexpr double finest_lace = 2.5;

    double smallest_scale(const std::vector<PitSeed> &seeds)
    {
      double smallest = HUGE_VAL;
      for (const PitSeed &seed : seeds)
        smallest = std::min(smallest, scale_of(seed));
      return smallest;
    }

    Cavity cavity_of(const Solid &solid)
    {
      return {solid.low,
              solid.high,
              [solid](Vec3 point) { return solid.signed_distance(point); },
              solid.thickness() / 2,
              {}};
    }
  } // namespace

  GrowthRules::GrowthRules(const GrowthSettings &settings, std::shared_ptr<const Microstructure> metal_,
                           Grading grading)
      : lattice(settings.domain, settings.faces_per_pit, settings.cover.thickness,
                smallest_scale(settings.seeds), grading),
        metal(std::move(metal_)), stop_depth(settings.stop_depth), seeds(settings.seeds),
        cover(settings.cover), has_cathode(settings.has_cathode)
  {
    if (settings.repassivates && cover.thickness == 0)
      lace = std::min(finest_lace, 1 + lace_faces / settings.faces_per_pit);
    if (settings.surface.map)
      measured_pits =
          cavities_of(settings.surface.map, [&](double scale) { return lattice.voxel(level_for(scale)).y; });
    for (const Solid &solid : metal->voids_in_space())
      voids.push_back(cavity_of(solid));
    for (const Solid &solid : settings.surface_particles)
      surface_particles.push_back(cavity_of(solid));

    if (settings.surface.bare)
    {
      least_scale =
          std::min(-std::min(lattice.corner.x, lattice.corner.z) / (metal->has_boundaries() ? 8 : 4),
                   2 * metal->feature_size());
      const double plain = least_scale;
      for (const Junction &junction : settings.bare_junctions)
        least_scale = std::min(least_scale, std::max(junction.crowding, plain / most_finer));
      least_scale = std::min(least_scale, smallest_scale(seeds));
      for (const Cavity &pit : measured_pits)
        least_scale = std::min(least_scale, pit.scale);
      measured_pits.push_back(
          {lattice.corner, -1 * lattice.corner, [](Vec3 point) { return -point.y; }, least_scale, {Vec3()}});
    }
    if (settings.cover.thickness > 0)
    {
      for (const Cavity &pit : measured_pits)
        holes.emplace_back(pit, settings.cover, false);
      for (const PitSeed &seed : seeds)
        holes.emplace_back(cavity_of(seed, lattice), settings.cover, seed.length == 0);
      if (stop_depth)
        *stop_depth -= settings.cover.thickness;
    }
  }

  int GrowthRules::level_for(double scale, double sharpness) const
  {
    const double finer_by =
        std::min(lattice.surplus * std::max(lace, std::pow(sharpness / blunt, sharp_power)), most_finer);
    return std::clamp(lattice.level_for(std::min(scale, 2 * metal->feature_size()) / finer_by), 0,
                      leaf_level_for(scale) + 4);
  }

  bool GrowthRules::has_thin_rim(double sharpness) const
  {
    return lace > 1 || sharpness > shelving;
  }

  int GrowthRules::leaf_level_for(double scale) const
  {
    return lattice.level_for(std::min(scale, 2 * metal->feature_size()) / lace) - 2;
  }
} // namespace pitfront
