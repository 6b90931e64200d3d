#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace pitfront
{
  /// The multiples of an interval up to an end time, and that time itself.
  struct Schedule
  {
    /// 0 leaves only the end time.
    double interval = 0;
    double end = 0;

    /// Rising times that take the place of the multiples, if there are any.
    std::vector<double> listed = {};

    /// If not 0, the times are spaced by logarithms from `interval` on, with this many in a factor of ten.
    int per_decade = 0;

    /// The first of the times that lies after the given one; infinite if there is none.
    double after(double time) const
    {
      if (time >= end)
        return std::numeric_limits<double>::infinity();
      if (const auto first = std::upper_bound(listed.begin(), listed.end(), time); first != listed.end())
        return std::min(*first, end);
      double next = interval > 0 ? interval * (std::floor(time / interval + 1e-9) + 1) : end;
      if (per_decade > 0 && next > interval)
        next = interval *
               std::pow(10.0, (std::floor(per_decade * std::log10(time / interval) + 1e-6) + 1) / per_decade);
      return next < end * (1 - 1e-9) ? next : end;
    }
  };
} // namespace pitfront
