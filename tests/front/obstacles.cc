#include "free_growth.h"
#include "support/cases.h"

#include <gtest/gtest.h>

using namespace pitfront;
using namespace pitfront::testing;

namespace
{
  /// Grows the paper's pit in a box that it does not reach the sides of.
  Parameters roomy()
  {
    Parameters parameters;
    parameters.domain.width = 200;
    return parameters;
  }

  /// The largest relative error, in percent, of the time at which the wall should have reached its markers.
  template <typename Arrival>
  double worst_arrival_error(const FreeGrowth &run, const Arrival &arrival)
  {
    double worst = 0;
    for (std::size_t i = 0; is_wall(run.growth.front, i) || i < 1; ++i)
      if (const std::optional<double> time = i > 0 ? arrival(run.growth.front[i].position) : std::nullopt)
        worst = std::max(worst, 100 * std::abs(*time / run.growth.time - 1));
    return worst;
  }
} // namespace

TEST(Obstacles, TheFrontRefractsBySnellsLaw)
{
  // By Fermat's principle, a point is reached along the quickest of the paths that bend once on y = -8.
  for (const double factor : {0.5, 2.0})
  {
    Parameters parameters = roomy();
    parameters.inclusions.polygons = {{{-99, -90}, {99, -90}, {99, -8}, {-99, -8}}};
    parameters.inclusions.rate_factor = factor;
    FreeGrowth run(parameters);
    run.until(150);

    const auto arrival = [&](Vec2 p) -> std::optional<double>
    {
      double path = norm(p) - 5;
      if (p.y < -8)
      {
        path = 1e9;
        for (int k = 0; k <= 4000; ++k)
        {
          const Vec2 bend{p.x * k / 4000, -8};
          path = std::min(path, norm(bend) - 5 + distance(bend, p) / factor);
        }
      }
      else if (const double rise = 8 + 8 + p.y;
               factor > 1 && std::abs(p.x) > rise / std::sqrt(factor * factor - 1))
        // The head wave, which runs along the fast side of the interface.
        path = std::min(path, std::abs(p.x) / factor + rise * std::sqrt(1 - 1 / (factor * factor)) - 5);
      return path / paper_speed;
    };
    EXPECT_LT(worst_arrival_error(run, arrival), 0.5);
    EXPECT_PERCENT(depth_of(run.growth.front), 8 + factor * (150 * paper_speed - 3), 0.2);
  }
}

TEST(Obstacles, AFastGrainCutsANarrowStepIntoASlowOne)
{
  // Each half of the pit grows at its own speed. The fast one also cuts a wedge off the slow one, at the
  // angle whose sine is the ratio of the speeds.
  constexpr double ratio = 0.1;
  constexpr double fast = 0.25;
  constexpr double slow = ratio * fast;
  Parameters parameters = roomy();
  parameters.inclusions.polygons = {{{-99, -90}, {0, -90}, {0, 1}, {-99, 1}}};
  parameters.inclusions.rate_factor = ratio;
  FreeGrowth run(parameters);
  const double start = run.until(0).area;
  const double wedge = std::pow(fast - slow, 2) / 2 * std::tan(std::asin(ratio));
  const double lost = pi / 4 * (std::pow(5 + fast, 2) + std::pow(5 + slow, 2) - 2 * 25) + wedge;
  EXPECT_PERCENT(run.until(fast / paper_speed).area - start, lost, 0.1);
}

TEST(Obstacles, AVoidThatTheMarkersCannotResolveIsNotCountedAsDissolved)
{
  Parameters parameters = roomy();
  parameters.mesh.faces_per_pit = 8;
  parameters.voids.ellipses = {{{0, -5.4}, 1.4, 1.4}};
  FreeGrowth run(parameters);
  for (const double time : {0.5, 1.0, 2.0})
  {
    const double lost = run.until(time).area - run.growth.undissolved_area;
    EXPECT_PERCENT(lost, run.growth.charge / paper_charge_per_area, 2) << time;
  }
}

TEST(Obstacles, TheFrontPassesAnInertDiscByTheShortestPath)
{
  const Vec2 centre{0, -11};
  constexpr double radius = 3;
  Parameters parameters = roomy();
  parameters.inclusions.ellipses = {{centre, 2 * radius, 2 * radius}};
  FreeGrowth run(parameters);

  // In the shadow, the path runs along a tangent, round the disc, and along another tangent.
  const auto arrival = [&](Vec2 p) -> std::optional<double>
  {
    const double gap = distance(p, centre);
    if (gap < radius + 0.02)
      return std::nullopt;
    const double wrap =
        std::abs(angle_between(-centre, p - centre)) - std::acos(radius / 11) - std::acos(radius / gap);
    const double path =
        wrap > 0 ? std::sqrt(121 - radius * radius) + radius * wrap + std::sqrt(gap * gap - radius * radius)
                 : norm(p);
    return (path - 5) / paper_speed;
  };
  run.until(105);
  EXPECT_LT(worst_arrival_error(run, arrival), 0.5);
  EXPECT_TRUE(run.events(Event::Kind::detachment).empty());

  const FrontMeasures result = run.until(200);
  EXPECT_LT(worst_arrival_error(run, arrival), 0.5);
  ASSERT_EQ(run.events(Event::Kind::detachment).size(), 1);
  const Event drop = run.events(Event::Kind::detachment)[0];
  EXPECT_PERCENT(drop.area, pi * radius * radius, 2);
  EXPECT_PERCENT(drop.time, (std::sqrt(112.0) + radius * (pi - std::acos(radius / 11)) - 5) / paper_speed,
                 0.5);
  EXPECT_PERCENT(run.growth.charge, (result.area - run.growth.undissolved_area) * paper_charge_per_area, 0.2);
}

TEST(Obstacles, AVoidOpensWhenTheFrontReachesIt)
{
  Parameters parameters = roomy();
  parameters.voids.ellipses = {{{0, -11}, 6, 6}, {{60, -11}, 6, 6}};
  FreeGrowth run(parameters);
  const FrontMeasures result = run.until(80);
  ASSERT_EQ(run.events(Event::Kind::void_opened).size(), 1);
  const Event opening = run.events(Event::Kind::void_opened)[0];
  EXPECT_PERCENT(opening.time, 3 / paper_speed, 1);
  EXPECT_PERCENT(opening.area, 9 * pi, 0.2);
  EXPECT_PERCENT(result.depth, 14 + 80 * paper_speed - 3, 0.2);
  EXPECT_PERCENT(run.growth.charge, (result.area - run.growth.undissolved_area) * paper_charge_per_area, 0.2);
}

TEST(Obstacles, AMeasuredPitGrowsParallelToItself)
{
  // A convex wall of length l that moves by s gains l s, and the sectors at its corners: half a disc in all.
  Parameters parameters = roomy();
  parameters.pits.list.clear();
  parameters.surface.pits = {{{-4, 0}, {-1, -4}, {2, -4}, {5, 0}}};
  FreeGrowth run(parameters);
  EXPECT_PERCENT(run.until(0).area, 24, 1e-6);
  const double s = 50 * paper_speed;
  EXPECT_PERCENT(run.until(50).area, 24 + 13 * s + pi * s * s / 2, 0.1);
}
