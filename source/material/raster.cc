#include "raster.h"

#include <pitfront/input/particles/polygon.h>
#include <pitfront/material/region.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The ends of an interval, and the lines of a grid between them that leave no sliver.
    std::vector<double> cuts(double low, double high, double origin, double step)
    {
      std::vector<double> lines = {low};
      for (long i = floor_of((low - origin) / step + 1e-6) + 1; origin + (i + 1e-6) * step < high; ++i)
        lines.push_back(origin + i * step);
      lines.push_back(high);
      return lines;
    }
  } // namespace

  std::vector<Run> raster_runs(Vec2 low, Vec2 high, Vec2 origin, Vec2 step,
                               const std::function<std::uint64_t(Vec2)> &grain_at)
  {
    constexpr double most_samples = 2e7;
    for (;; step = 2 * step)
    {
      if (((high.x - low.x) / step.x + 1) * ((high.y - low.y) / step.y + 1) > most_samples)
        continue;
      const std::vector<double> xs = cuts(low.x, high.x, origin.x, step.x),
                                ys = cuts(low.y, high.y, origin.y, step.y);
      std::vector<Run> runs;
      for (std::size_t j = 1; j < ys.size() && runs.size() <= most_regions; ++j)
        for (std::size_t i = 1; i < xs.size(); ++i)
        {
          const Vec2 from = {xs[i - 1], ys[j - 1]}, to = {xs[i], ys[j]};
          const std::uint64_t grain = grain_at(lerp(from, to, 0.5));
          if (i > 1 && runs.back().grain == grain)
            runs.back().rectangle[1].x = runs.back().rectangle[2].x = to.x;
          else
            runs.push_back({rectangle(from, to), grain});
        }
      if (runs.size() <= most_regions)
        return runs;
    }
  }
} // namespace pitfront
