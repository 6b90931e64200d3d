#include <pitfront/input/particles/polygon.h>
#include <pitfront/input/particles/solid.h>

#include <algorithm>
#include <tuple>

namespace pitfront
{
  namespace
  {
    /// An elliptic rod is an ellipsoid so long that no box sees it taper.
    constexpr double endless = 1e20;

    Vec3 turned(Vec3 v, std::size_t axis, double degrees)
    {
      const std::size_t a = (axis + 1) % 3, b = (axis + 2) % 3;
      const Vec2 in_plane = rotated({v[a], v[b]}, degrees * pi / 180);
      v[a] = in_plane.x;
      v[b] = in_plane.y;
      return v;
    }

    Ellipsoid rod(const Particle &section)
    {
      const Ellipse e = section.ellipse.value_or(Ellipse());
      return {{e.centre.x, e.centre.y, 0}, e.width, e.height, endless, e.angle};
    }

    /**
     * The nearest point is r^2 p / (r^2 + t), component by component, for the t that puts it on the surface.
     * Newton's method finds s = t + least r^2 from below, on an equation that is concave and nearly linear.
     */
    std::pair<double, Vec3> nearest_on_ellipsoid(Vec3 p, Vec3 radii)
    {
      const double least = std::min({radii.x, radii.y, radii.z});
      Vec3 excess;
      double s = 0;
      for (std::size_t d = 0; d < 3; ++d)
      {
        // Off the planes of symmetry, the nearest point is unique.
        p[d] = std::copysign(std::max(std::abs(p[d]), 1e-12 * least), p[d]);
        excess[d] = (radii[d] - least) * (radii[d] + least);
        s = std::max(s, radii[d] * std::abs(p[d]) - excess[d]);
      }
      const auto normal = [&]
      { return Vec3(p.x / (s + excess.x), p.y / (s + excess.y), p.z / (s + excess.z)); };
      for (int iteration = 0; iteration < 100; ++iteration)
      {
        const Vec3 q = scaled(radii, normal());
        const double size = norm(q);
        if (size < 1 + 1e-14)
          break;
        s += (size - 1) * size * size /
             (q.x * q.x / (s + excess.x) + q.y * q.y / (s + excess.y) + q.z * q.z / (s + excess.z));
      }
      return {(s - least * least) * norm(normal()), unit(normal())};
    }
  } // namespace

  Solid::Solid(const Ellipsoid &e) : centre(e.centre), radii(e.width / 2, e.height / 2, e.length / 2)
  {
    for (std::size_t a = 0; a < 3; ++a)
    {
      axes[a][a] = 1;
      axes[a] = turned(turned(turned(axes[a], 0, e.roll), 2, e.angle), 1, e.turn);
      to_ball[a] = (1 / radii[a]) * axes[a];
    }
    for (std::size_t d = 0; d < 3; ++d)
    {
      const double reach = norm(scaled(radii, {axes[0][d], axes[1][d], axes[2][d]}));
      low[d] = centre[d] - reach;
      high[d] = centre[d] + reach;
    }
  }

  Solid::Solid(const Particle &section, double length) : Solid(rod(section))
  {
    polygon = section.polygon;
    if (!section.ellipse)
    {
      const auto [from, to] = bounds(polygon);
      low = {from.x, from.y, 0};
      high = {to.x, to.y, 0};
    }
    low.z = -length / 2;
    high.z = length / 2;
  }

  inline double Solid::squared_radius(Vec3 point) const
  {
    const Vec3 v = point - centre, reduced = {dot(v, to_ball[0]), dot(v, to_ball[1]), dot(v, to_ball[2])};
    return dot(reduced, reduced);
  }

  Vec3 Solid::in_own_axes(Vec3 point) const
  {
    const Vec3 v = point - centre;
    return {dot(v, axes[0]), dot(v, axes[1]), dot(v, axes[2])};
  }

  bool Solid::contains(Vec3 point) const
  {
    if (point.y < low.y || point.y > high.y || point.x < low.x || point.x > high.x)
      return false;
    if (!polygon.empty())
      return is_inside({point.x, point.y}, polygon);
    return squared_radius(point) < 1;
  }

  std::pair<double, Vec3> Solid::nearest_surface(Vec3 point) const
  {
    if (polygon.empty())
    {
      const auto [way, normal] = nearest_on_ellipsoid(in_own_axes(point), radii);
      return {way, normal.x * axes[0] + normal.y * axes[1] + normal.z * axes[2]};
    }
    const Vec2 p = {point.x, point.y};
    double least = HUGE_VAL;
    Vec2 last = polygon.back(), away, across;
    for (const Vec2 next : polygon)
    {
      const double t = dot(p - last, next - last) / dot(next - last, next - last);
      if (const Vec2 gap = p - lerp(last, next, std::clamp(t, 0.0, 1.0)); norm(gap) < least)
        std::tie(least, away, across) = std::tuple(norm(gap), gap, turned_right(next - last));
      last = next;
    }
    const double way = is_inside(p, polygon) ? -least : least;
    const Vec2 normal = least > 0 ? (1 / way) * away : unit(across);
    return {way, {normal.x, normal.y, 0}};
  }

  bool Solid::may_be_within(Vec3 point, double reach) const
  {
    if (point.y < low.y - reach || point.y > high.y + reach || point.x < low.x - reach ||
        point.x > high.x + reach)
      return false;
    if (!polygon.empty())
      return true;
    const double squared = squared_radius(point), margin = reach / std::min({radii.x, radii.y, radii.z});
    return squared <= (1 + margin) * (1 + margin) && (margin >= 1 || squared >= (1 - margin) * (1 - margin));
  }

  double Solid::thickness() const
  {
    return polygon.empty() ? 2 * std::min({radii.x, radii.y, radii.z}) : thickness_of(polygon);
  }
} // namespace pitfront
