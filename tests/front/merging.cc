#include <pitfront/front/carving.h>

#include "free_growth.h"
#include "support/cases.h"

#include <gtest/gtest.h>

#include <random>

using namespace pitfront;
using namespace pitfront::testing;

namespace
{
  Parameters with_pits(const std::vector<PitSeed> &pits, double width = 100)
  {
    Parameters parameters;
    parameters.domain.width = width;
    parameters.pits.list = pits;
    return parameters;
  }
} // namespace

TEST(Merging, UnequalPitsAreAUnionOfDiscs)
{
  const std::vector<PitSeed> pits = {{-8, 14, 7}, {5, 4, 2}};
  FreeGrowth run(with_pits(pits));
  for (const double time : {10.0, 22.0, 30.0, 120.0})
  {
    const UnionOfDiscs exact(pits, time, 100);
    const FrontMeasures result = run.until(time);
    EXPECT_PERCENT(result.area, exact.area, 0.02);
    EXPECT_EQ(result.pits.size(), exact.pits);
  }
  ASSERT_EQ(run.growth.events.size(), 1);
  const Event &merge = run.growth.events[0];
  EXPECT_PERCENT(merge.time, 2 / paper_speed, 0.01);
  EXPECT_EQ(merge.pit, 1);
  EXPECT_EQ(merge.joined, std::vector<PitId>{2});
  EXPECT_NEAR(merge.position.x, 1, 0.05);
}

TEST(Merging, TheToleranceBringsAMergeForward)
{
  Parameters parameters = with_pits({{-7, 10, 5}, {7, 10, 5}});
  parameters.front.merge_tolerance = 0.5;
  FreeGrowth run(parameters);
  EXPECT_EQ(run.until(20).pits.size(), 1);
  EXPECT_PERCENT(run.growth.events.at(0).time, 1.75 / paper_speed, 0.01);
}

TEST(Merging, SeveralMergesFallInOneStep)
{
  FreeGrowth run(with_pits({{-18, 10, 5}, {-6, 10, 5}, {6, 10, 5}, {18, 10, 5}}));
  const FrontMeasures result = run.until(20);
  ASSERT_EQ(result.pits.size(), 1);
  EXPECT_EQ(result.pits[0].id, 1);
  ASSERT_EQ(run.growth.events.size(), 3);
  for (const Event &merge : run.growth.events)
    EXPECT_PERCENT(merge.time, 1 / paper_speed, 0.01);
}

TEST(Merging, PitsThatOverlapAtTheStartAreOne)
{
  // Overlapping, nested, identical, and just touching.
  for (const PitSeed &second : std::vector<PitSeed>{{4, 8, 4}, {1, 2, 1}, {0, 10, 5}, {8, 6, 3}})
  {
    const std::vector<PitSeed> pits = {{0, 10, 5}, second};
    FreeGrowth run(with_pits(pits));
    ASSERT_EQ(run.until(0).pits.size(), 1);
    EXPECT_PERCENT(run.until(0).area, UnionOfDiscs(pits, 0, 100).area, 0.02);
    EXPECT_PERCENT(run.until(50).area, UnionOfDiscs(pits, 50, 100).area, 0.02);
    EXPECT_EQ(run.events(Event::Kind::merge).size(), 1);
  }
}

TEST(Merging, ASideWallIsAMirror)
{
  for (const double centre : {-12.0, 15.0, 20.0})
  {
    const std::vector<PitSeed> pits = {{centre, 10, 5}};
    const FrontMeasures result = FreeGrowth(with_pits(pits, 40)).until(400);
    EXPECT_PERCENT(result.area, UnionOfDiscs(pits, 400, 40).area, 0.03);
    EXPECT_DOUBLE_EQ(result.width, 40);
  }
}

TEST(Merging, FiftyUnequalPitsAreAUnionOfDiscs)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform;
  std::vector<PitSeed> pits;
  for (int k = 0; k < 50; ++k)
  {
    const double radius = std::pow(10, uniform(random));
    pits.push_back({1500 * (uniform(random) - 0.5), 2 * radius, radius});
  }
  const UnionOfDiscs exact(pits, 60, 1500);
  const FrontMeasures result = FreeGrowth(with_pits(pits, 1500)).until(60);
  EXPECT_PERCENT(result.area, exact.area, 0.02);
  EXPECT_EQ(result.pits.size(), exact.pits);
}

TEST(Merging, PitsAreBornOnlyOnThePassiveSurface)
{
  const std::vector<PitSeed> born = {{0, 10, 5}, {20, 2, 1, 10}, {7.5, 4, 2, 20}};
  std::vector<PitSeed> pits = born;
  pits.push_back({0, 4, 2, 30});
  FreeGrowth run(with_pits(pits));
  const FrontMeasures result = run.until(40);
  EXPECT_PERCENT(result.area, UnionOfDiscs(born, 40, 100).area, 0.02);
  ASSERT_EQ(result.pits.size(), 2);
  EXPECT_EQ(result.pits[1].id, 2);
  EXPECT_EQ(run.events(Event::Kind::birth).size(), 2);
  EXPECT_PERCENT(run.growth.charge, (result.area - run.growth.undissolved_area) * paper_charge_per_area, 0.1);
}

TEST(Merging, PitsThatMeetBelowTheSurfaceDropTheirLigament)
{
  // Two discs of radius 5 with their centres 4 um down and 12 um apart touch when each has grown by 1 um.
  FreeGrowth run(with_pits({}));
  Cuts cuts;
  for (const PitId id : {1, 2})
  {
    std::vector<Marker> disc;
    for (int k = 0; k < 480; ++k)
      disc.push_back({Vec2{12.0 * id - 18, -4} + rotated({5, 0}, 2 * pi * k / 480), id, 5, 0});
    ASSERT_TRUE(carve(run.growth.front, disc, cuts));
  }
  const double first_area = run.until(0).area;
  const FrontMeasures result = run.until(20);
  ASSERT_EQ(result.pits.size(), 1);
  ASSERT_EQ(run.events(Event::Kind::detachment).size(), 1);

  const double ligament = 12 * 4 - (4 * std::sqrt(20.0) + 36 * std::asin(4.0 / 6));
  EXPECT_PERCENT(run.events(Event::Kind::detachment)[0].area, ligament, 2);
  EXPECT_PERCENT(run.events(Event::Kind::merge).at(0).time, 1 / paper_speed, 1);
  EXPECT_PERCENT(run.growth.charge,
                 (result.area - first_area - run.growth.undissolved_area) * paper_charge_per_area, 0.2);
}
