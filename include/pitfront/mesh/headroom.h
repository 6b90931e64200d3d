#pragma once

#include <pitfront/front/segment_tree.h>
#include <pitfront/mesh/front_manifold.h>
#include <pitfront/mesh/jet.h>

namespace pitfront
{
  /**
   * The longest edge that fits between the metal and the top of the box. Each part of the front asks for the
   * thickness of the electrolyte above it, and less strictly from afar. So a thin film needs small cells, but
   * a deep pit under it does not.
   */
  class Headroom
  {
  public:
    /// Beyond the height of the box from the metal, edges grow by `slope_` for each unit of distance.
    /// Collective.
    Headroom(const FrontManifold &manifold, double height_, double slope_);

    /// h^2 in um^2, which is at least the square of the height, and its derivatives.
    Jet squared_size(Vec2 point) const;

  private:
    double height;
    double slope;
    SegmentTree metal;
  };
} // namespace pitfront
