#pragma once

#include <pitfront/electrolyte/wall_point.h>
#include <pitfront/level_set/wall_drive.h>
#include <pitfront/octree/cut_mesh.h>

namespace pitfront
{
  /// What a solve has found at a site, and what the rate law gives there.
  struct SiteFields
  {
    WallValues values;
    CurrentDensity law = {};

    /// Whether spread_rim_peaks() has changed them.
    bool is_spread = false;
  };

  /**
   * In a poor conductor the current crowds into a band at the rim that is far narrower than a voxel. The
   * nodes on the surface would carry that peak half a voxel deep, and all others would miss it. This gives
   * the sites near such a rim potentials at which they carry the same `current` between them, on a slope that
   * the voxels can follow.
   */
  void spread_rim_peaks(const CutMesh &mesh, const std::vector<WallPoint> &points,
                        const std::vector<double> &current, double metal_potential,
                        std::vector<std::optional<SiteFields>> &fields);

  /// One for the wall in each eighth of a cell, and one for the rim there. Sites without fields are left out.
  /// `potential` is by node.
  std::vector<WallSample> samples_of(const CutMesh &mesh,
                                     const std::vector<std::optional<SiteFields>> &fields,
                                     const std::vector<double> &potential);
} // namespace pitfront
