#include <pitfront/stress/cracking.h>

#include "walls.h"

#include <gtest/gtest.h>

#include <random>

namespace pitfront::testing
{
  TEST(Flaws, AnyEllipsoidCastsItsShadowsAndNarrowsItsSections)
  {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> size(2, 12), part(0, 0.8);
    const Plate plate = block(3, 40);
    for (int trial = 0; trial < 10; ++trial)
    {
      const Vec3 axes(size(random), size(random), size(random));
      const double t = trial > 0 ? part(random) : 0,
                   of_circle = pi / 2 + std::asin(t) + t * std::sqrt(1 - t * t);
      const Facets wall = ellipsoid(axes, t * axes.y);
      const Flaw flaw = flaws_of(plate, wall).at(1);
      EXPECT_NEAR(flaw.depth, (1 + t) * axes.y, 1e-9);
      EXPECT_NEAR(flaw.areas[0] / (of_circle * axes.y * axes.z), 1, 1e-3);
      EXPECT_NEAR(flaw.areas[1] / (of_circle * axes.y * axes.x), 1, 1e-3);
      EXPECT_NEAR((1 - net_section(plate, wall, 0)) * 40 * 25 / flaw.areas[0], 1, 5e-3);
      EXPECT_NEAR((1 - net_section(plate, wall, 2)) * 40 * 100 / flaw.areas[1], 1, 5e-3);
    }
  }

  TEST(Flaws, AnEvenLossOfMetalIsNone)
  {
    const Plate plate = block(2, 40);
    const Flaw flaw = flaws_of(plate, relief(plate, 8, 1, [](double, double) { return -5; })).at(1);
    EXPECT_EQ(stress_intensity(flaw, plate, steady(100), 10), 0);
    EXPECT_EQ(flaw.thinning, 5);
  }

  TEST(Cracking, TheIntensityFollowsTheHandbooks)
  {
    // The polynomial of Gross and Brown holds 0.5% up to 0.6 of the thickness, as the formula of Tada does.
    for (const double a : {0.001, 0.1, 0.3, 0.5})
    {
      const double factor =
          1.12 - 0.231 * a + 10.55 * a * a - 21.72 * std::pow(a, 3) + 30.39 * std::pow(a, 4);
      EXPECT_NEAR(stress_intensity({1000 * a}, block(2, 1000), steady(200), 0) /
                      (200 * factor * std::sqrt(pi * 1e-3 * a)),
                  1, 0.011);
    }

    // A hemisphere of 100 um under 200 MPa: 0.65 x 200 x sqrt(pi x 125.33e-6).
    const Plate plate = block(3, 1e4);
    const double area = pi / 2 * 1e4;
    EXPECT_NEAR(stress_intensity({100, 0, {area, 1}}, plate, steady(200), 0), 2.5796, 1e-4);
    EXPECT_NEAR(stress_intensity({100, 0, {1, area}}, plate, steady(10, 200), 0), 2.5796, 1e-4);
    EXPECT_NEAR(stress_intensity({100, 0, {area, 1}}, plate, steady(200), 300), 2 * 2.5796, 2e-4);
    EXPECT_EQ(stress_intensity({100, 0, {area, area}}, plate, steady(-200), 0), 0);

    // A groove right across the box is nearly a trench.
    EXPECT_NEAR(stress_intensity({100}, plate, steady(200), 0) /
                    stress_intensity({100}, block(2, 1e4), steady(200), 0),
                1, 0.03);
  }

  TEST(Cracking, KondosRuleNeedsTheThresholdAndACrackThatOutrunsThePit)
  {
    LoadSettings load;
    std::tie(load.stress_range, load.stress_ratio, load.frequency) = std::tuple(100, 0.5, 10);
    const CrackSettings rules{{}, 2, 1e-11, 3, 0, {}};
    PitMeasures pit;
    pit.stress_intensity = 6;

    // The range is 3, at which a crack grows by 10 x 1e-11 x 27 m/s.
    EXPECT_NEAR(nearness_to_crack(pit, load, rules).ratio, 1.5, 1e-12);
    pit.penetration_rate = 2.7e-3;
    EXPECT_NEAR(nearness_to_crack(pit, load, rules).ratio, 1, 1e-12);
    pit.penetration_rate *= 8;
    EXPECT_NEAR(nearness_to_crack(pit, load, rules).ratio, 0.5, 1e-12);

    // Only the part in tension counts.
    load.stress_ratio = -1;
    EXPECT_NEAR(nearness_to_crack(pit, load, rules).ratio, 1, 1e-12);
  }
} // namespace pitfront::testing
