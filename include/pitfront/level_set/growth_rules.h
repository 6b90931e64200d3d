#pragma once

#include <pitfront/front/growth_settings.h>
#include <pitfront/level_set/lid.h>

namespace pitfront
{
  /// What stays the same while the pits of a run grow.
  struct GrowthRules
  {
    GrowthRules(const GrowthSettings &settings, std::shared_ptr<const Microstructure> metal_,
                Grading grading = {});

    /// The level of the voxels for a pit of this scale, whose rim is `sharpness` times as fast as its wall.
    /// They also have to resolve the grains.
    int level_for(double scale, double sharpness = 1) const;

    /// Whether such a rim may leave a shelf or a lid that is thinner than a voxel.
    bool has_thin_rim(double sharpness) const;

    /// That of the leaves of the octree on its wall.
    int leaf_level_for(double scale) const;

    Lattice lattice;
    std::shared_ptr<const Microstructure> metal;

    /// Below the top of the lattice.
    std::optional<double> stop_depth;

    /// The ids count from 1 through the measured pits, and then through the seeds in the order of birth.
    std::vector<Cavity> measured_pits;
    std::vector<PitSeed> seeds;

    std::vector<Cavity> voids;

    /// Under a cover, that of each pit in the order of the ids.
    std::vector<Hole> holes;
    CoverSettings cover;

    bool has_cathode = false;

    /// With a cathode, the inclusions that reach the surface.
    std::vector<Cavity> surface_particles;

    /// A pit whose rim repassivates undercuts a thin lid of its own, and is resolved this many times finer
    /// for it.
    double lace = 1;

    /// A bare surface is a measured pit without depth, which is resolved as if it had this scale.
    double least_scale = 0;
  };
} // namespace pitfront
