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
