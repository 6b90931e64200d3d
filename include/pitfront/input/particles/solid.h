#pragma once

#include <pitfront/input/particles/particles.h>

namespace pitfront
{
  /// An inclusion or a void in three dimensions: an ellipsoid, or a planar particle that runs through along
  /// z.
  class Solid
  {
  public:
    explicit Solid(const Ellipsoid &ellipsoid);

    /// Its bounds end at the sides of a box of this length, though it runs on beyond them.
    Solid(const Particle &section, double length);

    bool contains(Vec3 point) const;

    /// The exact distance to its surface in um, negative inside.
    double signed_distance(Vec3 point) const { return nearest_surface(point).first; }

    /// The same, with the outward normal at the nearest point.
    std::pair<double, Vec3> nearest_surface(Vec3 point) const;

    /// False if its surface is surely farther from a point than this. It costs less than the distance.
    bool may_be_within(Vec3 point, double reach) const;

    /// The shortest axis; for a polygon, four times its area over its perimeter.
    double thickness() const;

    /// The corners of the least upright box that holds it.
    Vec3 low, high;

  private:
    Vec3 in_own_axes(Vec3 point) const;

    /// In the frame in which the ellipsoid is the unit ball.
    double squared_radius(Vec3 point) const;

    Vec3 centre, radii;
    std::array<Vec3, 3> axes, to_ball;

    /// Empty unless it is a prism.
    Polygon polygon;
  };

  /**
   * The listed ellipses, polygons and ellipsoids, and then the random ellipsoids, which keep clear of all
   * before them, of the surface and of the side walls. Throws InputError if they do not fit, which
   * read_case() has ruled out.
   */
  std::vector<Solid> place_inclusions_in_space(const Parameters &parameters);

  /// The same; random voids keep clear of the inclusions too.
  std::vector<Solid> place_voids_in_space(const Parameters &parameters);
} // namespace pitfront
