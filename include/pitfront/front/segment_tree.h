#pragma once

#include <pitfront/base/vec2.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

namespace pitfront
{
  struct Segment
  {
    Vec2 a;
    Vec2 b;

    /// The fraction of the way from a to b at which the segment comes nearest to a point.
    double nearest(Vec2 point) const
    {
      const Vec2 along = b - a;
      const double squared_length = dot(along, along);
      return squared_length > 0 ? std::clamp(dot(point - a, along) / squared_length, 0.0, 1.0) : 0;
    }
  };

  /// Where two segments cross, as a fraction of each.
  struct Crossing
  {
    double first = 0;
    double second = 0;
  };

  /// An end that lies exactly on the other segment counts as left of it, so a curve crosses a line only once
  /// there.
  std::optional<Crossing> crossing(const Segment &first, const Segment &second);

  struct Bounds
  {
    Vec2 low = {std::numeric_limits<double>::max(), std::numeric_limits<double>::max()};
    Vec2 high = -low;

    void include(Vec2 p)
    {
      low = {std::min(low.x, p.x), std::min(low.y, p.y)};
      high = {std::max(high.x, p.x), std::max(high.y, p.y)};
    }

    bool overlaps(const Bounds &other) const
    {
      return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y && other.low.y <= high.y;
    }

    double distance_to(Vec2 p) const
    {
      return distance(p, {std::min(std::max(p.x, low.x), high.x), std::min(std::max(p.y, low.y), high.y)});
    }
  };

  Bounds bounds_of(const Segment &segment);

  /**
   * A spatial index of the segments of a curve. Neighbours on a curve are neighbours in space, so the tree is
   * a binary heap of bounding boxes over the segments as they come, built in linear time. Unlike an R-tree of
   * Boost, it lets a search minimise any cost that can be bounded on a node, which the monitor function
   * needs.
   */
  class SegmentTree
  {
  public:
    explicit SegmentTree(std::vector<Segment> segments_);

    const Segment &operator[](std::size_t i) const { return segments[i]; }
    std::size_t size() const { return segments.size(); }

    /// The node of segment i is leaves() + i, the root is 1, and node n has the children 2 n and 2 n + 1.
    std::size_t leaves() const { return nodes.size() / 2; }

    const Bounds &bounds(std::size_t node) const { return nodes[node]; }

    /// Calls visit(i) for each segment whose bounds overlap the given ones.
    template <typename Visit>
    void for_each_near(const Bounds &region, const Visit &visit, std::size_t node = 1) const
    {
      if (!nodes[node].overlaps(region))
        return;
      if (node >= leaves())
        return visit(node - leaves());
      for_each_near(region, visit, 2 * node);
      for_each_near(region, visit, 2 * node + 1);
    }

    struct Minimum
    {
      std::size_t segment = 0;
      double cost = std::numeric_limits<double>::infinity();
    };

    /**
     * The segment of least cost(node, distance) as seen from a point. The cost of a node at the distance of
     * its bounds must not exceed the cost of any segment below it. Of equals, the first wins. The search
     * spreads from where the last one ended, so it is fastest for points that follow each other closely.
     */
    template <typename Cost>
    Minimum minimise(Vec2 point, const Cost &cost) const
    {
      Minimum best;
      if (segments.empty())
        return best;
      descend(leaves() + last_found, point, cost, best);
      for (std::size_t node = leaves() + last_found; node > 1; node /= 2)
        if (bound(node ^ 1U, point, cost) <= best.cost)
          descend(node ^ 1U, point, cost, best);
      last_found = best.segment;
      return best;
    }

    /// The nearest segment, and the distance to it.
    Minimum nearest(Vec2 point) const
    {
      return minimise(point, [](std::size_t, double d) { return d; });
    }

  private:
    template <typename Cost>
    double bound(std::size_t node, Vec2 point, const Cost &cost) const
    {
      const bool empty = nodes[node].low.x > nodes[node].high.x;
      return empty ? std::numeric_limits<double>::quiet_NaN() : cost(node, nodes[node].distance_to(point));
    }

    template <typename Cost>
    void descend(std::size_t node, Vec2 point, const Cost &cost, Minimum &best) const
    {
      if (node >= leaves())
      {
        const std::size_t i = node - leaves();
        const double value =
            cost(node, distance(point, lerp(segments[i].a, segments[i].b, segments[i].nearest(point))));
        if (value < best.cost || (value == best.cost && i < best.segment))
          best = {i, value};
        return;
      }

      // Only a right child can be empty, and then its bound compares false with everything.
      const std::array<double, 2> bounds = {bound(2 * node, point, cost), bound(2 * node + 1, point, cost)};
      const std::size_t first = bounds[1] < bounds[0] ? 1 : 0;
      for (const std::size_t child : {first, 1 - first})
        if (bounds[child] <= best.cost)
          descend(2 * node + child, point, cost, best);
    }

    std::vector<Segment> segments;
    std::vector<Bounds> nodes;
    mutable std::size_t last_found = 0;
  };

  /// Whether two segments of an open or closed chain cross, other than neighbours at their common end.
  bool crosses_itself(const std::vector<Vec2> &chain);
} // namespace pitfront
