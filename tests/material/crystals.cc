#include <pitfront/material/microstructure.h>

#include "support/cases.h"

#include <gtest/gtest.h>

using namespace pitfront;
using namespace pitfront::testing;

TEST(Kinetics, ThePapersWallHasItsSpeed)
{
  EXPECT_PERCENT(make_microstructure({})->grain_at({}).speed(-0.14, {0, -1}), paper_speed, 1e-4);
}

TEST(Kinetics, TheSlopeIsTheDerivativeAndNothingOverflows)
{
  const ButlerVolmer law({}, 2.19, 298.15);
  for (const double potential : {-1.0, -0.14, 0.5, 3.0, 1e3})
  {
    const double difference = law.current_density(potential + 1e-6, -0.24).value -
                              law.current_density(potential - 1e-6, -0.24).value;
    EXPECT_PERCENT(law.current_density(potential, -0.24).slope, difference / 2e-6, 1e-4);
  }
  EXPECT_TRUE(std::isfinite(std::pow(law.current_density(1e9, -0.24).value, 2)));
}

TEST(Crystals, CorrosionPotentialsOfTheLowIndexPlanes)
{
  Parameters parameters;
  set_crystals(parameters, {{1, 0, 1}}, {{-1, 0, 1}});
  const auto metal = make_microstructure(parameters);
  const Grain &grain = metal->grain_at({});
  EXPECT_NEAR(grain.corrosion_potential({0, -1}), -0.2297, 5e-5);
  EXPECT_NEAR(grain.corrosion_potential({1, 0}), -0.2455, 5e-5);
  EXPECT_NEAR(grain.corrosion_potential(unit({std::sqrt(2.0), -1})), -0.2525, 5e-5);
}

TEST(Crystals, FacetNormalsAreTheLocalMinimaOfTheAlignment)
{
  const Orientation orientation({1, 2, 4}, {2, -1, 0});
  constexpr int samples = 20000;
  const auto normal = [](int k) { return rotated({1, 0}, 2 * pi * k / samples); };
  std::size_t minima = 0;
  for (int k = 0; k < samples; ++k)
  {
    const double here = orientation.alignment(normal(k));
    if (here >= orientation.alignment(normal(k - 1)) || here >= orientation.alignment(normal(k + 1)))
      continue;
    ++minima;
    const auto &facets = orientation.facet_normals();
    EXPECT_TRUE(
        std::any_of(facets.begin(), facets.end(), [&](Vec2 f) { return distance(f, normal(k)) < 1e-3; }));
  }
  EXPECT_GE(minima, 4);
}

TEST(Crystals, GrainsStandSideBySide)
{
  Parameters parameters;
  set_crystals(parameters, {{0, 0, 1}, {1, 0, 1}, {0, 0, 1}}, {{1, 0, 0}, {-1, 0, 1}, {1, 1, 0}}, {-3, 4});
  const auto metal = make_microstructure(parameters);
  EXPECT_NEAR(metal->grain_at({-4, -1}).corrosion_potential({1, 0}), -0.2297, 5e-5);
  EXPECT_NEAR(metal->grain_at({0, -1}).corrosion_potential({1, 0}), -0.2455, 5e-5);
  EXPECT_NEAR(metal->grain_at({5, -1}).corrosion_potential({0, -1}), -0.2455, 5e-5);
  EXPECT_EQ(metal->boundary_between({0, -1}, {5, -1}).point.x, 4);
  EXPECT_EQ(metal->boundary_between({0, -1}, {-5, -1}).point.x, -3);
}
