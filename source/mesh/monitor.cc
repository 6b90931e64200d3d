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
        far_slope(std::min(0.4, 2.5 * wall_ratio)), cap(std::min(box.width() / 4, box.height)), walls({})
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

    const double any_scale = chord_scales.empty() ? cap / wall_ratio : chord_scales.back();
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

  double Monitor::size(Vec2 point) const
  {
    return std::min(cap, std::sqrt(strictest(point).cost));
  }

  Jet Monitor::squared_size(Vec2 point) const
  {
    const SegmentTree::Minimum found = strictest(point);
    if (found.cost >= cap * cap)
      return {cap * cap, {}, {}};

    const Segment &wall = walls[found.segment];
    const double t = wall.nearest(point);
    const Vec2 away = point - lerp(wall.a, wall.b, t);
    const double d = norm(away);
    const Vec2 n = d > 0 ? (1 / d) * away : Vec2{};

    // The derivatives of h^2 by d; the first is divided by d, which keeps it finite on the wall.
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

    // The distance is curved only round the end of a chord.
    const double across = t > 0 && t < 1 ? 0 : first;
    return {found.cost,
            first * away,
            {second * n.x * n.x + across * n.y * n.y, (second - across) * n.x * n.y,
             second * n.y * n.y + across * n.x * n.x}};
  }

  std::pair<double, double> Monitor::nearest_wall(Vec2 point) const
  {
    const SegmentTree::Minimum found = walls.nearest(point);
    return {found.cost, scales[walls.leaves() + found.segment].low};
  }
} // namespace pitfront
