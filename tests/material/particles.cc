#include "metal.h"
#include "support/cases.h"

namespace pitfront::testing
{
  TEST(Phases, EachHasItsOwnKinetics)
  {
    const auto metal =
        metal_with({"Microstructure/Model=crystals", "Microstructure/Zone axes=001; 001",
                    "Microstructure/X directions=100; 100", "Microstructure/Interfaces=0",
                    "Microstructure/Grain phases=ferrite; 1", "Phases/Names=austenite; ferrite",
                    "Phases/Corrosion potentials=-0.24; -0.2", "Phases/Transfer coefficients=default; 0.5",
                    "Phases/Dissolution affinities=default; 100", "Phases/Charge numbers=default; 3",
                    "Phases/Solid concentrations=default; 1e5"});
    EXPECT_PERCENT(metal->grain_at({1, -1}).speed(-0.14, unit({1, -1})), paper_speed, 1e-4);
    EXPECT_PERCENT(metal->grain_at({-1, -1}).speed(-0.14, {0, -1}),
                   1e6 * 100 / 1e5 * std::exp(3 * 96485 * -0.17 / (8.315 * 298.15)), 1e-9);
  }

  TEST(Particles, InclusionsHaveTheirShapesAndRatesAndVoidsAreNoGrains)
  {
    const auto metal = metal_with({"Inclusions/Ellipses=0, -10, 8, 2, 45",
                                   "Inclusions/Polygons=10 1, 14 1, 14 -4, 12 -1, 10 -4",
                                   "Inclusions/Listed rate factors=0; 3", "Voids/Ellipses=-10, -5, 4, 2"});
    const auto speed = [&](Vec2 p) { return metal->grain_at(p).speed(-0.14, {0, -1}) / paper_speed; };
    EXPECT_EQ(speed({2.8, -7.2}), 0);
    EXPECT_NEAR(speed({2.9, -7.1}), 1, 1e-5);
    EXPECT_NEAR(speed({10.5, -2}), 3, 1e-5);
    EXPECT_EQ(&metal->grain_at({12, -2}), &metal->grain_at({-10, -5}));
    EXPECT_EQ(metal->feature_size(), 2);
    ASSERT_EQ(metal->voids().size(), 1u);
    EXPECT_PERCENT(signed_area(metal->voids()[0]), 2 * pi, 0.05);

    const std::vector<Region> regions = metal->regions({-10, -20}, {20, 20});
    EXPECT_PERCENT(area_of(regions, Region::Kind::inclusion), 4 * pi + 10, 0.05);
    EXPECT_PERCENT(area_of(regions, Region::Kind::void_space), pi, 0.05);
    EXPECT_FALSE(metal_with({"Voids/Count=2"})->has_boundaries());
  }

  TEST(Particles, BoundariesAreExactWhereInclusionsOverlapAndCrossGrains)
  {
    for (const std::string model : {"homogeneous", "voronoi"})
      expect_exact_boundaries(
          *metal_with({"Microstructure/Model=" + model, "Inclusions/Ellipses=0, -5, 8, 3, 20; 2, -5, 3, 7",
                       "Inclusions/Polygons=-3 1, 4 1, 4 -9, 1 -2, -3 -8", "Inclusions/Count=30",
                       "Inclusions/Aspect ratio=2"}),
          {-21, -21}, {21, 1}, 5);
  }
} // namespace pitfront::testing
