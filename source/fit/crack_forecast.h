#pragma once

#include "bands.h"
#include "comparison.h"

namespace pitfront::fit
{
  /**
   * Runs the best values and their neighbours to the first crack, in each experiment that has a rule for one.
   * Adds the times and findings to the results. Returns whether a time depends on what the data leave
   * undetermined.
   */
  bool forecast_cracks(const Comparison &comparison, const Vector &position, const Vector &steps,
                       const Uncertainty &uncertainty, FitResults &results);
} // namespace pitfront::fit
