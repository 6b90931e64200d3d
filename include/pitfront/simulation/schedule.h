#pragma once

#include <cmath>
#include <limits>

namespace pitfront
{
  /// The multiples of an interval up to an end time, and that time itself.
  struct Schedule
  {
    /// 0 leaves only the end time.
    double interval = 0;
    double end = 0;

    /// The first of the times that lies after the given one; infinite if there is none.
    double after(double time) const
    {
      if (time >= end)
        return std::numeric_limits<double>::infinity();
      const double next = interval > 0 ? interval * (std::floor(time / interval + 1e-9) + 1) : end;
      return next < end * (1 - 1e-9) ? next : end;
    }
  };
} // namespace pitfront
