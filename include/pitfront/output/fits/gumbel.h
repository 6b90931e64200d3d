#pragma once

#include <optional>
#include <vector>

namespace pitfront
{
  /// The distribution of maxima F(x) = exp(-exp(-(x - location) / scale)), with the uncertainty of its fit.
  struct Gumbel
  {
    double location = 0;
    double scale = 0;

    /// From the Fisher information, so exact only in the limit of many samples.
    double location_error = 0;
    double scale_error = 0;
    double covariance = 0;
  };

  /// The maximum-likelihood fit. Nothing if there are fewer than three samples, or if they are all alike.
  std::optional<Gumbel> fit_gumbel(const std::vector<double> &samples);
} // namespace pitfront
