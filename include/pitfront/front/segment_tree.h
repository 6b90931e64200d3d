#pragma once

#include <pitfront/base/vec2.h>

#include <algorithm>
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
      return norm({std::max({low.x - p.x, p.x - high.x, 0.0}), std::max({low.y - p.y, p.y - high.y, 0.0})});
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
     * its bounds must not exceed the cost of any segment below it.
     */
    template <typename Cost>
    Minimum minimise(Vec2 point, const Cost &cost) const
    {
      Minimum best;
      if (!segments.empty())
        descend(1, point, cost, best);
      return best;
    }

    /// The nearest segment, and the distance to it.
    Minimum nearest(Vec2 point) const
    {
      return minimise(point, [](std::size_t, double d) { return d; });
    }

  private:
    template <typename Cost>
    void descend(std::size_t node, Vec2 point, const Cost &cost, Minimum &best) const
    {
      if (node >= leaves())
      {
        const Segment &s = segments[node - leaves()];
        const double value = cost(node, distance(point, lerp(s.a, s.b, s.nearest(point))));
        if (value < best.cost)
          best = {node - leaves(), value};
        return;
      }
      const auto bound = [&](std::size_t child)
      {
        const bool empty = nodes[child].low.x > nodes[child].high.x;
        return empty ? std::numeric_limits<double>::infinity() : cost(child, nodes[child].distance_to(point));
      };
      const double left = bound(2 * node);
      const double right = bound(2 * node + 1);
      const std::size_t first = left <= right ? 2 * node : 2 * node + 1;
      if (std::min(left, right) < best.cost)
        descend(first, point, cost, best);
      if (std::max(left, right) < best.cost)
        descend(first ^ 1U, point, cost, best);
    }

    std::vector<Segment> segments;
    std::vector<Bounds> nodes;
  };

  /// Whether two segments of an open or closed chain cross, other than neighbours at their common end.
  bool crosses_itself(const std::vector<Vec2> &chain);
} // namespace pitfront
