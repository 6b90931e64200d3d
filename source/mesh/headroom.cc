#include <pitfront/mesh/headroom.h>

#include <utility>

namespace pitfront
{
  namespace
  {
    /// Chords about half as long as the electrolyte above them is thick, or else single faces.
    std::vector<Segment> chords_of(const FrontManifold &manifold, double height)
    {
      const Front &front = manifold.front();
      return manifold.collect<Segment>(
          [&](std::size_t first, std::size_t last, std::vector<Segment> &chords)
          {
            Vec2 start = front[first].position;
            for (std::size_t i = first + 1; i <= last; ++i)
            {
              const Vec2 here = front[i].position;
              if (i == last ||
                  distance(start, front[i + 1].position) > (height - std::max(start.y, here.y)) / 2)
                chords.push_back({std::exchange(start, here), here});
            }
          });
    }
  } // namespace

  Headroom::Headroom(const FrontManifold &manifold, double height_, double slope_)
      : height(height_), slope(slope_), metal(chords_of(manifold, height))
  {
  }

  Jet Headroom::squared_size(Vec2 point) const
  {
    const auto cost = [&](std::size_t node, double d) {
      return std::pow(height - metal.bounds(node).high.y, 2) + std::pow(slope * std::max(0.0, d - height), 2);
    };
    const SegmentTree::Minimum found = metal.minimise(point, cost);
    const Separation gap(metal[found.segment], point);
    if (gap.length <= height)
      return {found.cost, {}, {}};
    return gap.jet(found.cost, 2 * slope * slope * (1 - height / gap.length), 2 * slope * slope);
  }
} // namespace pitfront
