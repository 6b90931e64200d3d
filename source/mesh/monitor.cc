#include <pitfront/front/bare_surface.h>
#include <pitfront/mesh/monitor.h>

namespace pitfront
{
  namespace
  {
    /// The automatic mu2 times the scale of the pit: the paper has 1 per um for a radius of 5 um.
    constexpr double relative_mu2 = 5;

    /// How many scales from a pit the paper's monitor reaches.
    constexpr double near_field = 5;

    /// Along a film, edges grow by the first for each unit of distance from a wall, up to the second times
    /// its thickness.
    constexpr double film_slope = 0.15;
    constexpr double flattest = 50;

    struct Chord
    {
      Segment segment;
      double scale;
    };

    /// Chords about as long as a face of the mesh, which is `ratio` times the scale, stand for the walls.
    std::vector<Chord> chords_of_walls(const FrontManifold &manifold, double ratio)
    {
      const Front &front = manifold.front();
      return manifold.collect<Chord>(
          [&](std::size_t start, std::size_t last, std::vector<Chord> &chords)
          {
            for (std::size_t i = start + 1; i <= last; ++i)
              if (!is_wall(front, i - 1))
                start = i;
              else if (i == last || !is_wall(front, i) ||
                       manifold.arcs()[i] - manifold.arcs()[start] >= 0.9 * ratio * front[i].scale)
              {
                chords.push_back({{front[start].position, front[i].position},
                                  std::min(front[start].scale, front[i].scale)});
                start = i;
              }
          });
    }
  } // namespace

  Monitor::Monitor(const FrontManifold &manifold, const Box &box, const MeshSettings &parameters,
                   double faces, const std::vector<Junction> &junctions)
      : mu1(parameters.mu1), mu2(parameters.mu2), wall_ratio(pi / faces),
        far_slope(std::min(0.4, 2.5 * wall_ratio)), width_cap(box.width() / 4),
        headroom(manifold, box.height, far_slope), least_cap(std::min(width_cap, box.height)),
        film_cap(box.is_film ? std::min(width_cap, flattest * box.height) : 0), walls({})
  {
    std::vector<Segment> chords;
    std::vector<double> chord_scales;
    for (const auto &[segment, scale] : chords_of_walls(manifold, wall_ratio))
    {
      chords.push_back(segment);
      chord_scales.push_back(scale);
    }
    const Front &front = manifold.front();
    for (std::size_t i = 0; !junctions.empty() && i + 1 < front.size(); ++i)
      if (!is_wall(front, i))
        for (const Junction &junction :
             junctions_between(junctions, front[i].position.x, front[i + 1].position.x))
        {
          // Only the total current matters there, and no shape, so it needs less than a wall.
          const double scale = 8 * scale_at(junction, box), half = wall_ratio * scale / 2;
          chords.push_back({{junction.x - half, 0}, {junction.x + half, 0}});
          chord_scales.push_back(scale);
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

  Jet Monitor::along_film(Vec2 point) const
  {
    const SegmentTree::Minimum found = walls.nearest(point);
    if (!(film_slope * found.cost < film_cap))
      return {film_cap * film_cap, {}, {}};
    constexpr double second = 2 * film_slope * film_slope;
    return Separation(walls[found.segment], point).jet(std::pow(film_slope * found.cost, 2), second, second);
  }

  std::optional<Jet> Monitor::cap(Vec2 point, double wanted) const
  {
    if (wanted < least_cap * least_cap)
      return std::nullopt;
    Jet bound{width_cap * width_cap, {}, {}};
    if (least_cap < width_cap)
      if (const Jet room = headroom.squared_size(point); room.value < bound.value)
        bound = room;
    if (film_cap > least_cap)
      if (const Jet flat = along_film(point); flat.value > bound.value)
        bound = flat;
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
