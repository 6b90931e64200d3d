#pragma once

#include <pitfront/output/fit.h>

#include "uncertainty.h"

// The 95% bands of what a fit forecasts.
namespace pitfront::fit
{
  using Estimate = FitResults::Series::Estimate;

  /// Some results of the best run, and their derivatives from differences with these steps.
  struct Response
  {
    Vector values;
    Matrix slopes;
    Vector steps;

    Response part(Eigen::Index first, std::size_t count) const;

    /// Whether they depend on what the data leave undetermined.
    bool is_open(const Uncertainty &uncertainty) const;

    /**
     * Of values at these times, up to the first that is not a number. The band is even in logarithms, unless
     * the values may have either sign. There is none if they are open.
     */
    std::vector<Estimate> band(const std::vector<double> &times, const Uncertainty &uncertainty,
                               bool is_signed = false) const;
  };

  /// When the upper edge of a band first reaches a level, or not a number.
  double earliest_time_at(const std::vector<Estimate> &band, double level);
} // namespace pitfront::fit
