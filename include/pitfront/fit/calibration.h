#pragma once

#include <pitfront/fit/runs.h>
#include <pitfront/output/fit.h>

namespace pitfront::fit
{
  /// Is told of the progress, a line at a time.
  using Say = std::function<void(const std::string &)>;

  /**
   * Searches on a coarse mesh and then on the case's own, estimates the errors, and forecasts. A problem with
   * pits is sampled instead, between runs over the ranges of its keys. What it asks of the runner depends
   * only on the answers, so it resumes by asking again. Throws a RunError if no run reaches the measurements.
   */
  FitResults calibrate(const FitProblem &problem, const Runner &runner, const Say &say);

  /// The values, the times to a perforation and to a crack, and the findings, for the log.
  std::vector<std::string> conclusions(const FitResults &results);
} // namespace pitfront::fit
