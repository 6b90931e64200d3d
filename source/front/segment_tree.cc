#include <pitfront/front/segment_tree.h>

namespace pitfront
{
  std::optional<Crossing> crossing(const Segment &first, const Segment &second)
  {
    const Vec2 u = first.b - first.a;
    const Vec2 v = second.b - second.a;
    const double first_a = cross(v, first.a - second.a);
    const double first_b = cross(v, first.b - second.a);
    const double second_a = cross(u, second.a - first.a);
    const double second_b = cross(u, second.b - first.a);
    if ((first_a < 0) == (first_b < 0) || (second_a < 0) == (second_b < 0))
      return std::nullopt;
    return Crossing{first_a / (first_a - first_b), second_a / (second_a - second_b)};
  }

  Bounds bounds_of(const Segment &segment)
  {
    Bounds bounds;
    bounds.include(segment.a);
    bounds.include(segment.b);
    return bounds;
  }

  SegmentTree::SegmentTree(std::vector<Segment> segments_) : segments(std::move(segments_))
  {
    std::size_t count = 1;
    while (count < segments.size())
      count *= 2;
    nodes.resize(2 * count);
    for (std::size_t i = 0; i < segments.size(); ++i)
      nodes[count + i] = bounds_of(segments[i]);
    for (std::size_t node = count - 1; node > 0; --node)
    {
      const Bounds &left = nodes[2 * node];
      const Bounds &right = nodes[2 * node + 1];
      nodes[node] = {{std::min(left.low.x, right.low.x), std::min(left.low.y, right.low.y)},
                     {std::max(left.high.x, right.high.x), std::max(left.high.y, right.high.y)}};
    }
  }

  bool crosses_itself(const std::vector<Vec2> &chain)
  {
    std::vector<Segment> segments;
    for (std::size_t i = 0; i + 1 < chain.size(); ++i)
      segments.push_back({chain[i], chain[i + 1]});
    const SegmentTree tree(std::move(segments));
    const bool closed = chain.front() == chain.back();

    bool found = false;
    for (std::size_t i = 0; i < tree.size() && !found; ++i)
      tree.for_each_near(bounds_of(tree[i]),
                         [&](std::size_t j)
                         {
                           const bool apart = j > i + 1 && !(closed && j - i + 1 == tree.size());
                           found = found || (apart && crossing(tree[i], tree[j]));
                         });
    return found;
  }
} // namespace pitfront
