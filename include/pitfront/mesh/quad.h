#pragma once

#include <pitfront/base/vec2.h>

#include <array>

namespace pitfront
{
  /// The corners of a quadrilateral, anticlockwise.
  using Quad = std::array<Vec2, 4>;

  /// The sine of the worst corner: 1 for a rectangle, and not positive for an inverted cell.
  double scaled_jacobian(const Quad &quad);

  /// Twice the area of the triangle at corner c.
  inline double corner_area(const Quad &quad, std::size_t c)
  {
    return cross(quad[(c + 1) % 4] - quad[c], quad[(c + 3) % 4] - quad[c]);
  }

  inline double area(const Quad &quad)
  {
    return cross(quad[2] - quad[0], quad[3] - quad[1]) / 2;
  }

  inline Vec2 centroid(const Quad &quad)
  {
    return 0.25 * (quad[0] + quad[1] + quad[2] + quad[3]);
  }

  /// The longer of the two distances between the middles of opposite edges.
  inline double extent(const Quad &quad)
  {
    const Vec2 along = quad[1] + quad[2] - quad[0] - quad[3];
    const Vec2 across = quad[2] + quad[3] - quad[0] - quad[1];
    return std::sqrt(std::fmax(dot(along, along), dot(across, across))) / 2;
  }

  /// The bilinear map from the unit square. It is exact along an edge on which a coordinate is constant.
  inline Vec2 interpolate(const Quad &quad, Vec2 unit)
  {
    const auto blend = [](Vec2 a, Vec2 b, double t) { return t == 1 ? b : lerp(a, b, t); };
    return blend(blend(quad[0], quad[1], unit.x), blend(quad[3], quad[2], unit.x), unit.y);
  }
} // namespace pitfront
