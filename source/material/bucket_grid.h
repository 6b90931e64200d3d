#pragma once

#include <pitfront/base/vec2.h>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace pitfront
{
  /// Finds the rectangles near a point in constant time, which a tree would not.
  class BucketGrid
  {
  public:
    /// Each rectangle is given by its lower left and its upper right corner.
    explicit BucketGrid(const std::vector<std::pair<Vec2, Vec2>> &rectangles);

    /// The rising indices of the rectangles that may hold a point.
    std::pair<const std::uint32_t *, const std::uint32_t *> at(Vec2 point) const
    {
      const std::size_t bucket = row_of(point.y) * columns + column_of(point.x);
      return {entries.data() + starts[bucket], entries.data() + starts[bucket + 1]};
    }

    /// The rising indices of those that may meet the segment from a to b.
    std::vector<std::uint32_t> along(Vec2 a, Vec2 b) const;

    /// Calls visit(index) at least once for each that may meet a square round a point.
    template <typename Visit>
    void for_each_near(Vec2 point, double reach, const Visit &visit) const
    {
      for_buckets(
          point - Vec2{reach, reach}, point + Vec2{reach, reach},
          [&](long bucket)
          { std::for_each(entries.data() + starts[bucket], entries.data() + starts[bucket + 1], visit); });
    }

  private:
    long column_of(double x) const
    {
      return long(std::clamp((x - origin.x) * per_length.x, 0.0, columns - 1.0));
    }
    long row_of(double y) const { return long(std::clamp((y - origin.y) * per_length.y, 0.0, rows - 1.0)); }

    template <typename Visit>
    void for_buckets(Vec2 low, Vec2 high, Visit visit) const
    {
      for (long row = row_of(low.y); row <= row_of(high.y); ++row)
        for (long column = column_of(low.x); column <= column_of(high.x); ++column)
          visit(row * columns + column);
    }

    Vec2 origin, per_length;
    long columns = 1, rows = 1;
    std::vector<std::uint32_t> starts, entries;
  };
} // namespace pitfront
