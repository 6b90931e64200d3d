#pragma once

#include "sample.h"

namespace pitfront::fit
{
  /// When the first of the pits meets a fate, given the times of each. Those after the end time are infinite.
  FitResults::First first_of(const std::vector<Sample> &times, const FitProblem &problem, double end_time);
} // namespace pitfront::fit
