#include <pitfront/base/profile.h>

#include <gtest/gtest.h>

using pitfront::Profile;

TEST(Profile, InterpolatesAndIsConstantBeyondItsEnds)
{
  const Profile profile{{0, 1, 1, 3}, {2, 4, 10, 0}};
  EXPECT_EQ(profile({2, -1, 0.5, 1, 7}), (std::vector<double>{5, 2, 3, 10, 0}));
  EXPECT_EQ(profile(0.25), 2.5);
  EXPECT_EQ(Profile{}(1.0), 0);
}

TEST(Profile, APartHasTheSameValuesBetweenItsEnds)
{
  const Profile profile{{0, 1, 1, 3, 4, 6}, {2, 4, 10, 0, 1, 5}};
  for (const double from : {-2.0, 0.0, 1.0, 3.5, 7.0})
    for (const double length : {0.0, 0.5, 3.0})
    {
      const std::vector<double> xs = {from, from + length / 2, from + length};
      EXPECT_EQ(profile.between(from, from + length)(xs), profile(xs));
    }
  EXPECT_EQ(profile.between(3.2, 3.7).at, (std::vector<double>{3, 4}));
  EXPECT_TRUE(Profile{}.between(0, 1).at.empty());
}
