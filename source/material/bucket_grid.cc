#include "bucket_grid.h"

#include <pitfront/input/particles/polygon.h>

#include <numeric>

namespace pitfront
{
  BucketGrid::BucketGrid(const std::vector<std::pair<Vec2, Vec2>> &rectangles)
  {
    if (!rectangles.empty())
    {
      Polygon corners;
      double covered = 0;
      for (const auto &[low, high] : rectangles)
      {
        corners.insert(corners.end(), {low, high});
        covered += (high.x - low.x) * (high.y - low.y);
      }
      // A few buckets for each rectangle, but fewer where rectangles pile up, lest each be in all of them.
      const auto [low, high] = bounds(corners);
      const Vec2 extent = high - low;
      const double buckets = 4.0 * rectangles.size();
      const double side = std::sqrt(std::max(extent.x * extent.y, covered) / buckets);
      columns = std::lround(std::clamp(extent.x / side, 1.0, buckets));
      rows = std::lround(std::clamp(extent.y / side, 1.0, buckets));
      origin = low;
      per_length = {columns / extent.x, rows / extent.y};
    }

    starts.assign(columns * rows + 1, 0);
    for (const auto &[low, high] : rectangles)
      for_buckets(low, high, [&](long bucket) { ++starts[bucket + 1]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    entries.resize(starts.back());
    std::vector<std::uint32_t> ends = starts;
    for (std::uint32_t i = 0; i < rectangles.size(); ++i)
      for_buckets(rectangles[i].first, rectangles[i].second,
                  [&](long bucket) { entries[ends[bucket]++] = i; });
  }

  std::vector<std::uint32_t> BucketGrid::along(Vec2 a, Vec2 b) const
  {
    std::vector<std::uint32_t> found;
    const auto [low, high] = bounds({a, b});
    for_buckets(low, high,
                [&](long bucket) {
                  found.insert(found.end(), entries.begin() + starts[bucket],
                               entries.begin() + starts[bucket + 1]);
                });
    std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }
} // namespace pitfront
