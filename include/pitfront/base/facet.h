#pragma once

#include <pitfront/base/vec3.h>

#include <array>
#include <vector>

namespace pitfront
{
  /**
   * A flat piece of the wall of a pit, in um. In three dimensions it is a triangle, which runs anticlockwise
   * as seen from the electrolyte. In a cross-section it is the line from its first corner to its second, with
   * the electrolyte on its left hand.
   */
  struct Facet
  {
    std::array<Vec3, 3> corners;
    int pit = 0;

    /// The size of the pit here. A semicircle or a hemisphere has its radius.
    double scale = 0;

    Vec3 centre(int dim) const
    {
      return (1.0 / dim) * (corners[0] + corners[1] + (dim == 3 ? corners[2] : Vec3()));
    }

    /// The normal that points into the electrolyte, times the length or the area.
    Vec3 area(int dim) const
    {
      const Vec3 along = corners[1] - corners[0];
      return dim == 3 ? 0.5 * cross(along, corners[2] - corners[0]) : Vec3(-along.y, along.x, 0);
    }
  };

  /// All walls of a run. The metal is what lies under them, and under the level surface between them.
  using Facets = std::vector<Facet>;
} // namespace pitfront
