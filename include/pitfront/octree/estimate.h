#pragma once

#include <pitfront/level_set/growth_rules.h>
#include <pitfront/material/chemistry.h>

namespace pitfront
{
  /// Rough fields on a pit that stands alone, without a mesh, given a point of its wall and its scale.
  WallValues estimate_fields(const Parameters &parameters, const Chemistry &chemistry,
                             const Microstructure &metal, Vec3 point, double scale, double applied_potential);

  /// What a run will be like, if each pit grows as if it stood alone, but for the current that all share.
  /// Lengths are in um.
  struct SizeEstimate
  {
    SizeEstimate(const Parameters &parameters, const GrowthRules &rules);

    /// In V. At the start. It is solved for, unless it is controlled.
    double applied_potential = 0;

    /// At the start, where pits that overlap count apart.
    std::size_t pits = 0;
    double depth = 0;
    double speed = 0;
    double current = 0;
    double first_cells = 0;

    double most_cells = 0;

    /// The scale of a pit that is too small for the finest level; 0 if there is none.
    double unresolved = 0;
  };

  /// Of a flat wall that is saturated, behind a path of electrolyte, in m^2/s.
  double greatest_speed_times_path(const Parameters &parameters, const Chemistry &chemistry,
                                   const Phase &phase);
} // namespace pitfront
