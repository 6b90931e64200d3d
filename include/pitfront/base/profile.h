#pragma once

#include <cstddef>
#include <vector>

namespace pitfront
{
  /// A piecewise linear function of one variable, constant beyond its ends, and zero when empty.
  struct Profile
  {
    /// Abscissae, never decreasing.
    std::vector<double> at;
    std::vector<double> value;

    void append(double x, double y)
    {
      at.push_back(x);
      value.push_back(y);
    }

    double operator()(double x) const;

    /// The same, in constant time for a run of nearby arguments that share a cursor, which starts at 0.
    double operator()(double x, std::size_t &cursor) const;

    /// The values at many arguments, in linear time when these are sorted.
    std::vector<double> operator()(const std::vector<double> &xs) const;

    /// As little of this as has the same values between two arguments.
    Profile between(double from, double to) const;
  };
} // namespace pitfront
