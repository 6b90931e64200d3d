#pragma once

#include <algorithm>
#include <vector>

namespace pitfront
{
  /// The upper of the two middle values of an even count, and 0 of none.
  inline double median(std::vector<double> values)
  {
    if (values.empty())
      return 0;
    const auto middle = values.begin() + values.size() / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
  }

  /// The standard deviation of normal noise over the median of its size.
  inline constexpr double deviation_per_median = 1.4826;
} // namespace pitfront
