#pragma once

#include <pitfront/input/particles/polygon.h>
#include <pitfront/material/microstructure.h>

#include "input/support.h"

namespace pitfront::testing
{
  inline std::shared_ptr<const Microstructure> metal_with(const std::vector<std::string> &settings)
  {
    return make_microstructure(with_settings(settings).parameters);
  }

  inline void expect_same_faces(const Grain &a, const Grain &b, double tolerance)
  {
    for (double angle = 0; angle < 2 * pi; angle += 0.1)
      ASSERT_NEAR(a.speed(-0.14, rotated({1, 0}, angle)) / b.speed(-0.14, rotated({1, 0}, angle)), 1,
                  tolerance);
  }

  /// On random segments in a window: the boundary is where the grain first changes, and runs along its
  /// tangent.
  inline void expect_exact_boundaries(const Microstructure &metal, Vec2 low, Vec2 high, double length)
  {
    std::mt19937 random(1);
    const auto uniform = [&] { return std::uniform_real_distribution<double>()(random); };
    int crossings = 0;
    for (int trial = 0; trial < 5000; ++trial)
    {
      const Vec2 a = {low.x + uniform() * (high.x - low.x), low.y + uniform() * (high.y - low.y)};
      const Vec2 b = a + length * uniform() * rotated({1, 0}, 2 * pi * uniform());
      const Grain *home = &metal.grain_at(a);
      if (home == &metal.grain_at(b))
        continue;
      ++crossings;
      const auto [point, tangent] = metal.boundary_between(a, b);
      ASSERT_NEAR(distance(a, point) + distance(point, b), distance(a, b), 1e-9);
      for (int k = 0; k < 50; ++k)
        ASSERT_EQ(&metal.grain_at(lerp(a, point, k / 50.0)), home) << trial;
      const Vec2 out = std::copysign(1e-9, cross(tangent, b - a)) * turned_left(tangent);
      for (const double along : {-1e-6, 1e-6})
      {
        ASSERT_EQ(&metal.grain_at(point + along * tangent - out), home) << trial;
        ASSERT_NE(&metal.grain_at(point + along * tangent + out), home) << trial;
      }
    }
    EXPECT_GT(crossings, 200);
  }

  inline double area_of(const std::vector<Region> &regions, Region::Kind kind = Region::Kind::grain)
  {
    double area = 0;
    for (const Region &region : regions)
      area += region.kind == kind ? signed_area(region.polygon) : 0;
    return area;
  }
} // namespace pitfront::testing
