#include <pitfront/front/pits.h>
#include <pitfront/mesh/monitor.h>

namespace pitfront
{
  namespace
  {
    /// The automatic mu2 times the scale of the pit: the paper has 1 per um for a radius of 5 um.
    constexpr double relative_mu2 = 5;

    /// How many scales from a pit the paper's monitor reaches.
    constexpr double near_field = 5;
  } // namespace

  Monitor::Monitor(const Front &front, const Box &box, const Parameters::Mesh &parameters, double faces)
      : mu1(parameters.mu1), mu2(parameters.mu2), wall_ratio(pi / faces),
        far_slope(std::min(0.4, 2.5 * wall_ratio)), width_cap(box.width() / 4),
        headroom(front, box.height, far_slope), least_cap(std::min(width_cap, box.height)), walls({})
  {
    // Chords about as long as a face of the mesh stand for the walls.
    std::vector<Segment> chords;
    std::vector<double> chord_scales;
    for (const Wall &wall : walls_of(front))
    {
      std::size_t start = wall.first;
      double length = 0;
      for (std::size_t i = wall.first + 1; i <= wall.last; ++i)
      {
        length += norm(face(front, i - 1));
        if (i < wall.last && length < 0.9 * wall_ratio * front[i].scale)
          continue;
        chords.push_back({front[start].position, front[i].position});
        chord_scales.push_back(std::min(front[start].scale, front[i].scale));
        start = i;
        length = 0;
      }
    }
    walls = SegmentTree(std::move(chords));

    const double any_scale = chord_scales.empty() ? least_cap / wall_ratio : chord_scales.back();
    chord_scales.resize(walls.leaves(), any_scale);
    scales.resize(2 * walls.leaves());
    for (std::size_t node = scales.size() - 1; node > 0; --node)
      scales[node] = node >= walls.leaves()
                         ? Range{chord_scales[node - walls.leaves()], chord_scales[node - walls.leaves()]}
                         : Range{std::min(scales[2 * node].low, scales[2 * node + 1].low),
                                 std::max(scales[2 * node].high, scales[2 * node + 1].high)};
  }

  double Monitor::squared_size_at(double distance, Range scale) const
  {
    const double decay = mu2 ? *mu2 * distance : relative_mu2 * distance / scale.low;
    const double root = std::sqrt(1 + decay * decay);
    const double wall_size = wall_ratio * scale.low;
    const double far = far_slope * std::max(0.0, distance - near_field * scale.high);
    return wall_size * wall_size * (1 + mu1) * root / (root + mu1) + far * far;
  }

  SegmentTree::Minimum Monitor::strictest(Vec2 point) const
  {
    return walls.minimise(point,
                          [&](std::size_t node, double d) { return squared_size_at(d, scales[node]); });
  }

  std::optional<Jet> Monitor::cap(Vec2 point, double wanted) const
  {
    if (wanted < least_cap * least_cap)
      return std::nullopt;
    Jet bound{width_cap * width_cap, {}, {}};
    if (least_cap < width_cap)
      if (const Jet room = headroom.squared_size(point); room.value < bound.value)
        bound = room;
    return bound.value <= wanted ? std::optional(bound) : std::nullopt;
  }

  double Monitor::size(Vec2 point) const
  {
    const double wanted = strictest(point).cost;
    const std::optional<Jet> bound = cap(point, wanted);
    return std::sqrt(bound ? bound->value : wanted);
  }

  Jet Monitor::squared_size(Vec2 point) const
  {
    const SegmentTree::Minimum found = strictest(point);
    if (const std::optional<Jet> bound = cap(point, found.cost))
      return *bound;

    const Separation gap(walls[found.segment], point);
    const double d = gap.length;
    const double scale = scales[walls.leaves() + found.segment].low;
    const double m = mu2.value_or(relative_mu2 / scale);
    const double root = std::sqrt(1 + m * m * d * d);
    const double by_root = std::pow(wall_ratio * scale / (root + mu1), 2) * (1 + mu1) * mu1;
    double first = by_root * m * m / root;
    double second = first / (root * root) - 2 * first * m * m * d * d / (root * (root + mu1));
    if (d > near_field * scale)
    {
      first += 2 * far_slope * far_slope * (1 - near_field * scale / d);
      second += 2 * far_slope * far_slope;
    }
    return gap.jet(found.cost, first, second);
  }

  std::pair<double, double> Monitor::nearest_wall(Vec2 point) const
  {
    const SegmentTree::Minimum found = walls.nearest(point);
    return {found.cost, scales[walls.leaves() + found.segment].low};
  }
} // namespace pitfront
