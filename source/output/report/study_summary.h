#pragma once

#include "json.h"

namespace pitfront
{
  /**
   * The distribution of the deepest pit for each combination of swept values other than the seed. Each
   * outcome has the "values" of its case, its "status", and its "depth_um" and "plan_area_um2" if it
   * finished. Cases with the same values count once. A combination gets a warning in place of a fit if a stop
   * has capped any of its depths. It also gets the distributions of the "perforation_time_s" and of the
   * "crack_time_s", if any case has one.
   */
  Json depth_distributions(const Json &outcomes, std::vector<std::string> &warnings);
} // namespace pitfront
