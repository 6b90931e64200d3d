#pragma once

#include <optional>
#include <vector>

namespace pitfront
{
  /// The curve a t^b + c, with the standard errors of its coefficients.
  struct PowerLaw
  {
    double a = 0, b = 0, c = 0;
    double a_error = 0, b_error = 0, c_error = 0;
    double rms_residual = 0;
  };

  /// The least-squares fit with b > 0, at times that rise from 0 or later. Nothing if there are fewer than
  /// four values, or if they do not determine the curve, as when they are constant.
  std::optional<PowerLaw> fit_power_law(const std::vector<double> &times, const std::vector<double> &values);
} // namespace pitfront
