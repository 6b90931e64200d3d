#pragma once

#include <cmath>

namespace pitfront
{
  inline constexpr double pi = 3.14159265358979323846;

  /// A point or a vector of the cross-section, for the code that does without deal.II. Lengths are in um.
  struct Vec2
  {
    double x = 0;
    double y = 0;
  };

  inline Vec2 operator+(Vec2 a, Vec2 b)
  {
    return {a.x + b.x, a.y + b.y};
  }
  inline Vec2 operator-(Vec2 a, Vec2 b)
  {
    return {a.x - b.x, a.y - b.y};
  }
  inline Vec2 operator-(Vec2 a)
  {
    return {-a.x, -a.y};
  }
  inline Vec2 operator*(double s, Vec2 a)
  {
    return {s * a.x, s * a.y};
  }
  inline bool operator==(Vec2 a, Vec2 b)
  {
    return a.x == b.x && a.y == b.y;
  }
  inline double dot(Vec2 a, Vec2 b)
  {
    return a.x * b.x + a.y * b.y;
  }
  inline double cross(Vec2 a, Vec2 b)
  {
    return a.x * b.y - a.y * b.x;
  }
  inline double norm(Vec2 a)
  {
    return std::sqrt(dot(a, a));
  }
  inline double distance(Vec2 a, Vec2 b)
  {
    return norm(b - a);
  }
  inline Vec2 unit(Vec2 a)
  {
    return (1 / norm(a)) * a;
  }
  inline Vec2 lerp(Vec2 a, Vec2 b, double t)
  {
    return a + t * (b - a);
  }

  /// A quarter turn anticlockwise.
  inline Vec2 turned_left(Vec2 a)
  {
    return {-a.y, a.x};
  }

  /// A quarter turn clockwise.
  inline Vec2 turned_right(Vec2 a)
  {
    return {a.y, -a.x};
  }

  inline Vec2 rotated(Vec2 a, double angle)
  {
    return std::cos(angle) * a + std::sin(angle) * turned_left(a);
  }

  /// The anticlockwise angle from a to b, in (-pi, pi].
  inline double angle_between(Vec2 a, Vec2 b)
  {
    return std::atan2(cross(a, b), dot(a, b));
  }
} // namespace pitfront
