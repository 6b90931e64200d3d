#pragma once

#include <pitfront/level_set/wall_drive.h>
#include <pitfront/octree/cut_mesh.h>

namespace pitfront
{
  /// What a solve has found at a site, and what the rate law gives there.
  struct SiteFields
  {
    WallValues values;
    CurrentDensity law = {};

    /// In um/s: that of the current which the solve has found.
    double speed = 0;
  };

  /// One for the wall in each eighth of a cell, and one for the rim there. Sites without fields are left out.
  /// `potential` is by node.
  std::vector<WallSample> samples_of(const CutMesh &mesh,
                                     const std::vector<std::optional<SiteFields>> &fields,
                                     const std::vector<double> &potential, bool has_limits);
} // namespace pitfront
