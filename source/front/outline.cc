#include <pitfront/base/profile.h>
#include <pitfront/front/outline.h>
#include <pitfront/front/surgery.h>

namespace pitfront
{
  namespace
  {
    Outline with_lid(Outline wall)
    {
      Marker left = wall.front();
      Marker right = wall.back();
      left.position.y = right.position.y = right.position.x - left.position.x;
      wall.insert(wall.end(), {right, left});
      return wall;
    }
  } // namespace

  Outline outline_of(const PitSeed &seed, PitId id, const Spacing &spacing)
  {
    const double a = seed.width / 2;
    const double b = seed.depth;
    const auto point = [&](double angle) { return Vec2{-a * std::cos(angle), -b * std::sin(angle)}; };

    constexpr int samples = 512;
    Profile angle_at;
    angle_at.append(0, 0);
    const Vec2 turn{std::cos(pi / 2 / samples), std::sin(pi / 2 / samples)};
    Vec2 on_circle{1, 0};
    for (int k = 1; k <= samples; ++k)
    {
      const Vec2 step = (turn.x - 1) * on_circle + turn.y * turned_left(on_circle);
      on_circle = on_circle + step;
      angle_at.append(angle_at.at.back() + norm({a * step.x, b * step.y}), pi / 2 * k / samples);
    }
    const double half_length = angle_at.at.back();
    const double scale = spacing.scale_of(pi * a * b / 2, 2 * half_length, b);

    // The two halves mirror each other exactly, and share a marker at the bottom.
    const auto half = static_cast<std::size_t>(std::max(2L, std::lround(half_length / spacing(scale))));
    Outline wall(2 * half + 1);
    for (std::size_t k = 0; k <= half; ++k)
    {
      const double arc = half_length * static_cast<double>(k) / static_cast<double>(half);
      const Vec2 p = k < half ? point(angle_at(arc)) : Vec2{0, -b};
      wall[k] = {{seed.centre + p.x, p.y}, id, scale, 0};
      wall[2 * half - k] = {{seed.centre - p.x, p.y}, id, scale, 0};
    }
    return with_lid(wall);
  }

  Outline outline_of(const std::vector<Vec2> &wall, PitId id, const Spacing &spacing)
  {
    Outline markers;
    double depth = 0;
    for (const Vec2 point : wall)
    {
      markers.push_back({point, id});
      depth = std::max(depth, -point.y);
    }
    const double scale = spacing.scale_of(area_below_surface(markers, 0, markers.size() - 1),
                                          arc_lengths(markers).back(), depth);
    for (Marker &marker : markers)
      marker.scale = scale;
    return with_lid(markers);
  }
} // namespace pitfront
