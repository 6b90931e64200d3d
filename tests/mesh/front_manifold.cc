#include "support/walls.h"

#include <gtest/gtest.h>

#include <random>
#include <set>

using namespace pitfront;
using namespace pitfront::testing;

namespace
{
  /// Semicircles, most of which overlap the next, in a random order. The gaps between the long walls close
  /// early.
  Parameters chains_of_pits(unsigned seed)
  {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> uniform;
    Parameters parameters;
    parameters.mesh.faces_per_pit = 30;
    parameters.domain.width = 400;
    parameters.pits.list.clear();
    for (double x = -185; x < 185;)
    {
      const double radius = 4 + 2 * uniform(random);
      parameters.pits.list.push_back({x, 2 * radius, radius});
      x += uniform(random) < 0.15 ? 12.5 + uniform(random) : 7;
    }
    std::shuffle(parameters.pits.list.begin(), parameters.pits.list.end(), random);
    return parameters;
  }

  double area_of(const FrontManifold &wall)
  {
    return area_below_surface(wall.front(), 0, wall.front().size() - 1);
  }
} // namespace

TEST(FrontManifold, ChartsTheFrontByArcLength)
{
  const FrontManifold manifold = first_wall({});
  const std::array<dealii::Point<2>, 2> ends = {{{-5, 0}, {5, 0}}};
  const dealii::Point<2> middle = manifold.get_intermediate_point(ends[0], ends[1], 0.5);
  EXPECT_NEAR(middle.distance({0, -5}), 0, 1e-9);
  EXPECT_NEAR(manifold.pull_back({0, -4})[0], 15 + 2.5 * pi, 0.02);
  EXPECT_NEAR(manifold.turn(15, 15, 0.01), -pi / 2, 0.01);
}

TEST(FrontManifold, LongWallsThatTheRanksShareGrowIntoTheUnionOfDiscs)
{
  for (unsigned seed = 1; seed <= 4; ++seed)
  {
    const Parameters parameters = chains_of_pits(seed);
    FrontManifold wall = first_wall(parameters);
    const FrontManifold start = wall;
    std::set<PitId> alive;
    for (const Marker &marker : wall.front())
      alive.insert(marker.pit);

    for (const double time : {10.0, 30.0, 50.0})
    {
      wall.set_out();
      for (const Event &event : wall.advance(free_drives, time))
      {
        EXPECT_EQ(alive.count(event.pit), 1U);
        for (const PitId id : event.joined)
          EXPECT_TRUE(id > event.pit && alive.erase(id) == 1);
      }
      const UnionOfDiscs exact(parameters.pits.list, time, parameters.domain.width);
      EXPECT_EQ(wall.pits(), exact.pits);
      EXPECT_EQ(alive.size(), exact.pits + 1);
      EXPECT_TRUE(std::all_of(wall.front().begin(), wall.front().end(),
                              [&](const Marker &m) { return alive.count(m.pit) > 0; }));
      EXPECT_PERCENT(area_of(wall), exact.area, 0.03);
      EXPECT_PERCENT(wall.charge() / paper_charge_per_area, area_of(wall) - wall.undissolved_area(), 0.1);
    }
    EXPECT_EQ(start.time(), 0);
    EXPECT_EQ(area_of(start), start.undissolved_area());
  }
}

TEST(FrontManifold, SeamsChangeNeitherFacetsNorTheStopAtADepth)
{
  Parameters parameters = chains_of_pits(5);
  set_crystals(parameters, {{0, 0, 1}}, {{2, 1, 0}});
  parameters.stop.depth = 9;
  FrontManifold shared = first_wall(parameters);
  FrontManifold alone = first_wall(parameters, MPI_COMM_SELF);
  for (FrontManifold *wall : {&shared, &alone})
    for (int step = 1; step < 20 && wall->barrier().empty(); ++step)
    {
      wall->set_out();
      wall->advance(free_drives, 8.0 * step);
    }
  EXPECT_EQ(shared.barrier(), "depth");
  EXPECT_PERCENT(shared.time(), alone.time(), 0.05);
  EXPECT_PERCENT(area_of(shared), area_of(alone), 0.02);
}
