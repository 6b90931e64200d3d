#pragma once

#include <pitfront/octree/bricks.h>

/// The current crowds where unlike metals meet, so the leaves are finer there.
namespace pitfront
{
  /// Adds the voxels of a brick in which a wall that dissolves meets an inert cathode.
  void add_junction_targets(const Brick &brick, const GrowthRules &rules, std::vector<Octant> &targets);

  /// Adds this rank's share of the octants on the passive surface in which the cathodic factor changes.
  void add_junction_targets(const GrowthRules &rules, MPI_Comm comm, std::vector<Octant> &targets);
} // namespace pitfront
