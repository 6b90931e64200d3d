#include <pitfront/front/overhangs.h>

#include <gtest/gtest.h>

using namespace pitfront;

TEST(Overhangs, ALipOfMetalDoesNotCarryTheCover)
{
  // From the axis. The wall meets a cover of 1 um at x = 9, and again at x = 6 beyond a lip.
  Front front;
  for (const Vec2 place : {Vec2{0, -8}, {8, -6}, {9, -1}, {6, -1}, {5, -3}, {4, -1}})
    front.push_back({place, 1, 1, 0});
  front.push_back({{4, 0}, no_pit, 1, 0});
  front.push_back({{20, 0}, no_pit, 1, 0});

  EXPECT_TRUE(break_overhangs(front, 1, 5.1).empty());
  const std::vector<Event> events = break_overhangs(front, 1, 4.9);
  ASSERT_EQ(events.size(), 1U);
  EXPECT_NEAR(events[0].area, 5 + 2, 1e-12);
  ASSERT_EQ(front.size(), 5U);
  EXPECT_EQ(front[3].position.x, 9);
}
