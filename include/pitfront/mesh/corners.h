#pragma once

#include <pitfront/base/profile.h>
#include <pitfront/mesh/front_manifold.h>
#include <pitfront/mesh/monitor.h>

#include <vector>

namespace pitfront
{
  /// The edges that a monitor asks for along a curve.
  struct Demand
  {
    /// Samples a size for arc lengths from 0 to `length`.
    Demand(double length, const std::function<double(double)> &size_at);

    /// Samples a size along the front. Collective.
    Demand(const FrontManifold &manifold, const std::function<double(Vec2)> &size_at);

    /// The length of an edge, and the number of edges since the start, against arc length.
    Profile size;
    Profile count;

    /// The inverse of `count`.
    Profile arc;

  private:
    /// Each is an arc length and the size there.
    void integrate(const std::vector<Vec2> &samples);
  };

  /// How the mesh treats the front between two corners.
  enum class Stretch : char
  {
    /// Nodes are placed on it by arc length.
    curved,
    /// It is level and passive, and nodes slide along it.
    level,
    /// A tip too sharp for quadrilaterals, such as a young ridge, which one straight face cuts off.
    tip
  };

  /// A place on the front that needs a mesh node of its own.
  struct Corner
  {
    double arc = 0;

    /// Off the front only where a tip is cut off at a side wall.
    Vec2 position;

    /// Of the front up to the next corner.
    Stretch stretch = Stretch::curved;

    /// The turn of the front, which is negative at a mouth or a ridge, where the potential is singular.
    double turn = 0;
  };

  /**
   * The two ends of the front, its mouths, and the kinks that show at the scale of the mesh. No two are
   * nearer than `finest` times the local edge length, which is also the width at which a tip is cut off.
   * Collective.
   */
  std::vector<Corner> find_corners(const FrontManifold &manifold, const Demand &demand, double finest);
} // namespace pitfront
