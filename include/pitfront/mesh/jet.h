#pragma once

#include <pitfront/front/segment_tree.h>

#include <array>

namespace pitfront
{
  /// A function of position with its first and second derivatives.
  struct Jet
  {
    double value = 0;
    Vec2 gradient;

    /// xx, xy, yy.
    std::array<double, 3> hessian = {};
  };

  /// The way from the nearest point of a segment to a point.
  struct Separation
  {
    Separation(const Segment &segment, Vec2 point)
    {
      const double t = segment.nearest(point);
      away = point - lerp(segment.a, segment.b, t);
      length = norm(away);
      round_an_end = t <= 0 || t >= 1;
    }

    /// For a function f of the length d, given f, f' / d and f''. The quotient stays finite on the segment.
    Jet jet(double value, double first, double second) const
    {
      const Vec2 n = length > 0 ? (1 / length) * away : Vec2{};
      const double across = round_an_end ? first : 0;
      return {value,
              first * away,
              {second * n.x * n.x + across * n.y * n.y, (second - across) * n.x * n.y,
               second * n.y * n.y + across * n.x * n.x}};
    }

    Vec2 away;
    double length = 0;

    /// Only there is the distance curved.
    bool round_an_end = false;
  };
} // namespace pitfront
