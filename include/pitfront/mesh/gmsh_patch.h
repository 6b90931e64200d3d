#pragma once

#include <pitfront/base/vec2.h>

#include <array>
#include <functional>
#include <optional>
#include <vector>

namespace pitfront
{
  /// The length that an edge should have at a point, in um.
  using SizeField = std::function<double(Vec2)>;

  /// A mesh of convex quadrilaterals and a few triangles.
  struct Patch
  {
    /// Anticlockwise; a triangle repeats its last vertex.
    using Element = std::array<unsigned, 4>;

    std::vector<Vec2> vertices;
    std::vector<Element> elements;
  };

  /**
   * Has Gmsh fill an anticlockwise polygon with an even number of sides, which are kept as they are. The
   * patch starts with the polygon's vertices. Fails if Gmsh does. Not collective.
   */
  std::optional<Patch> fill_polygon(const std::vector<Vec2> &polygon, const SizeField &size);
} // namespace pitfront
