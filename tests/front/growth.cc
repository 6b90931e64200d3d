#include "free_growth.h"
#include "support/cases.h"

#include <gtest/gtest.h>

using namespace pitfront;
using namespace pitfront::testing;

namespace
{
  Parameters wide_box()
  {
    Parameters parameters;
    parameters.domain.width = 60;
    return parameters;
  }

  /// The angle in degrees between the facets on the two sides of the deepest marker, clear of the small cap
  /// there.
  double tip_angle(const Front &front)
  {
    const auto tip =
        std::min_element(front.begin(), front.end(),
                         [](const Marker &a, const Marker &b) { return a.position.y < b.position.y; });
    return 180 / pi *
           angle_between(tip[90].position - tip[70].position, tip[-90].position - tip[-70].position);
  }
} // namespace

TEST(Growth, ASemicircleKeepsItsShape)
{
  FreeGrowth pit(wide_box());
  const FrontMeasures result = pit.until(120);
  const double radius = 5 + 120 * paper_speed;
  EXPECT_PERCENT(result.depth, radius, 0.001);
  EXPECT_PERCENT(result.width, 2 * radius, 0.001);
  EXPECT_PERCENT(result.area, pi * radius * radius / 2, 0.01);
  EXPECT_PERCENT(result.current, pi * radius * paper_speed * paper_charge_per_area, 0.01);
  EXPECT_PERCENT(pit.growth.charge, (result.area - pit.growth.undissolved_area) * paper_charge_per_area,
                 0.01);
}

TEST(Growth, CrystalsMeetTheExactTable)
{
  for (const ExactCrystal &exact : exact_crystals)
  {
    Parameters parameters = wide_box();
    set_crystals(parameters, {exact.zone_axis}, {exact.x_direction});
    const FrontMeasures result = FreeGrowth(parameters).until(120);
    EXPECT_PERCENT(result.depth, exact.depth, 0.3);
    EXPECT_PERCENT(result.width, exact.width, 0.3);
    EXPECT_PERCENT(result.area, exact.area, 0.3);
  }
}

TEST(Growth, FacetsMeetAtTheAnglesOfTheCrystal)
{
  const std::array<double, 2> angles = {90, 180 / pi * std::acos(1.0 / 3)};
  for (std::size_t k = 0; k < angles.size(); ++k)
  {
    Parameters parameters = wide_box();
    set_crystals(parameters, {exact_crystals[k].zone_axis}, {exact_crystals[k].x_direction});
    FreeGrowth pit(parameters);
    pit.until(120);
    EXPECT_NEAR(tip_angle(pit.growth.front), angles[k], 0.2);
  }
}

TEST(Growth, EquivalentAndMirroredOrientationsAgree)
{
  const auto grow = [](const Direction &zone_axis, const Direction &x_direction)
  {
    Parameters parameters = wide_box();
    set_crystals(parameters, {zone_axis}, {x_direction});
    return FreeGrowth(parameters).until(100).pits.at(0);
  };
  const PitMeasures original = grow({1, 2, 3}, {3, 0, -1});
  const PitMeasures permuted = grow({2, 3, 1}, {0, -1, 3});
  const PitMeasures mirrored = grow({-1, -2, -3}, {-3, 0, 1});
  EXPECT_PERCENT(permuted.left, original.left, 1e-4);
  EXPECT_PERCENT(permuted.area, original.area, 1e-4);
  EXPECT_GT(std::abs(original.left + original.right), 0.1);
  EXPECT_PERCENT(mirrored.left, -original.right, 0.02);
  EXPECT_PERCENT(mirrored.right, -original.left, 0.02);
  EXPECT_PERCENT(mirrored.depth, original.depth, 0.02);
}

TEST(Growth, AMarkerFollowsTheGrainBoundary)
{
  // Both grains have their tip on the boundary, and it moves at the same speed in each.
  Parameters parameters = wide_box();
  set_crystals(parameters, {{0, 0, 1}, {1, 0, 1}}, {{1, 0, 0}, {-1, 0, 1}}, {0});
  const FrontMeasures result = FreeGrowth(parameters).until(120);
  EXPECT_PERCENT(result.depth, exact_crystals[0].depth, 0.3);
  EXPECT_PERCENT(result.pits.at(0).left, -exact_crystals[0].width / 2, 0.3);
  EXPECT_PERCENT(result.pits.at(0).right, exact_crystals[1].width / 2, 0.3);
}

TEST(Growth, FiftyFoldNeedsNoMoreMarkers)
{
  Parameters parameters;
  parameters.domain.width = 1000;
  FreeGrowth pit(parameters);
  const std::size_t markers = pit.growth.front.size();
  EXPECT_PERCENT(pit.until(245 / paper_speed).depth, 250, 0.001);
  EXPECT_EQ(pit.growth.front.size(), markers);
}

TEST(Growth, ARoundPitHasItsVolumeBeyondTheOuterWall)
{
  // The part of a hemisphere that lies inside a cylinder of radius 20.
  Parameters parameters;
  parameters.domain.geometry = Parameters::Domain::Geometry::axisymmetric;
  const double volume = 2 * pi / 3 * (std::pow(25, 3) - std::pow(15, 3));
  EXPECT_PERCENT(FreeGrowth(parameters).until(20 / paper_speed).volume.value(), volume, 0.01);
}

TEST(Growth, StopsAtTheGivenDepth)
{
  Parameters parameters;
  parameters.stop.depth = 9;
  FreeGrowth pit(parameters);
  EXPECT_PERCENT(pit.until(120).depth, 9, 1e-4);
  EXPECT_PERCENT(pit.growth.time, 4 / paper_speed, 0.001);
}

TEST(Growth, TheExtrapolatedMouthLiesOnTheLastEdge)
{
  Parameters parameters;
  parameters.front.mouth_rule = Parameters::Front::MouthRule::extrapolate;
  FreeGrowth pit(parameters);
  pit.until(1);
  const Front &front = pit.growth.front;
  EXPECT_EQ(front[1].position.y, 0);
  EXPECT_NEAR(angle_between(face(front, 1), face(front, 2)), 0, 1e-9);
  EXPECT_PERCENT(pit.until(60).width, 2 * (5 + 60 * paper_speed), 0.5);
}
