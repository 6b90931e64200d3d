#include <pitfront/front/pieces.h>

#include "free_growth.h"
#include "support/cases.h"

#include <gtest/gtest.h>

#include <random>

using namespace pitfront;
using namespace pitfront::testing;

TEST(Division, PiecesOfOneWallAreEvenAndFitTogether)
{
  std::mt19937 random(7);
  std::uniform_real_distribution<double> radius(4.6, 6);
  Parameters parameters;
  parameters.mesh.faces_per_pit = 30;
  parameters.domain.width = 900;
  parameters.pits.list.clear();
  for (int k = 0; k < 100; ++k)
  {
    const double r = radius(random);
    parameters.pits.list.push_back({9.0 * k - 445.5, 2 * r, r});
  }
  const FreeGrowth run(parameters);
  const Front &front = run.growth.front;
  const FrontMotion &motion = run.motion;
  constexpr double time = 10;
  const double exact = UnionOfDiscs(parameters.pits.list, time, parameters.domain.width).area;

  for (const int ranks : {1, 5, 16})
  {
    const std::vector<Border> borders =
        divide_front(front, motion.survey(front, run.drive, 0, time), motion.outlook(0, time), 1.5, ranks);
    ASSERT_EQ(borders.size(), ranks + 1);
    Front joined;
    Piece::End last;
    double charge = 0;
    for (int k = 0; k < ranks; ++k)
    {
      const Front part(front.begin() + borders[k].start.face, front.begin() + borders[k + 1].end.face + 2);
      EXPECT_EQ(borders[k].rank, k);
      EXPECT_LT(part.size() * ranks, 1.5 * front.size());
      const Piece piece = advance_piece(motion, part, borders[k], borders[k + 1], run.drive, 0, time);
      EXPECT_TRUE(fit_together(last, piece.left, {}));
      append_piece(joined, piece, last);
      last = piece.right;
      charge += piece.growth.charge;
    }
    const double area = area_below_surface(joined, 0, joined.size() - 1);
    EXPECT_PERCENT(area, exact, 0.03);
    EXPECT_PERCENT(charge / paper_charge_per_area, area - run.growth.undissolved_area, 0.1);
  }
}

TEST(Division, EachPieceLearnsOfTheOthersMerges)
{
  // Pit 5 lies across a seam. It meets 2 on the left, and later 7 on the right, and both pieces see it
  // meet 6.
  constexpr Event::Kind merge = Event::Kind::merge;
  std::vector<Event> events = {
      {1, merge, 2, {5}}, {3, merge, 2, {6}}, {2, merge, 5, {7}}, {3, merge, 5, {6}}};
  const Survivors survivors = reconcile(events);
  ASSERT_EQ(events.size(), 3U);
  for (std::size_t k = 0; k < 3; ++k)
  {
    EXPECT_EQ(events[k].pit, 2);
    EXPECT_EQ(events[k].joined, std::vector<PitId>{(std::array{5, 7, 6}[k])});
  }
  EXPECT_EQ(survivors(7), 2);
  EXPECT_EQ(survivors(3), 3);
}

TEST(SegmentTree, FindsTheNearestWhereverTheLastSearchEnded)
{
  std::mt19937 random(2);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (const int count : {1, 2, 5, 37})
  {
    std::vector<Segment> segments;
    for (Vec2 end; static_cast<int>(segments.size()) < count; end = segments.back().b)
      segments.push_back({end, end + Vec2{uniform(random) + 0.5, uniform(random)}});
    const SegmentTree tree(segments);
    for (int trial = 0; trial < 200; ++trial)
    {
      const Vec2 point = 20 * Vec2{uniform(random), 0.2 * uniform(random)};
      const auto gap = [&](const Segment &s) { return distance(point, lerp(s.a, s.b, s.nearest(point))); };
      const auto nearest =
          std::min_element(segments.begin(), segments.end(),
                           [&](const Segment &a, const Segment &b) { return gap(a) < gap(b); });
      EXPECT_NEAR(tree.nearest(point).cost, gap(*nearest), 1e-13);
    }
  }
}
