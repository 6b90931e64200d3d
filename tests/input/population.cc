#include <pitfront/input/pits/population.h>

#include "support.h"

#include <cmath>

namespace pitfront::testing
{
  namespace
  {
    std::vector<PitSeed> pits_of(const std::vector<std::string> &settings)
    {
      return pit_seeds(with_settings(settings).parameters);
    }

    void expect_apart(const std::vector<PitSeed> &pits, double box, double spacing)
    {
      double edge = -(box + spacing) / 2;
      for (const PitSeed &pit : pits)
      {
        ASSERT_GE(pit.centre - pit.width / 2 - edge, spacing - 1e-6);
        edge = pit.centre + pit.width / 2;
      }
      EXPECT_LE(edge, (box - spacing) / 2 + 1e-6);
    }
  } // namespace

  TEST(Population, ListedPitsAreSortedByBirthAndCentre)
  {
    std::vector<double> centres;
    for (const PitSeed &pit : pits_of({"Pits/List=1,1,1,9; 3,1,1; 2,1,1; 4,1,1,5; 5,1,1,999"}))
      centres.push_back(pit.centre);
    EXPECT_EQ(centres, (std::vector<double>{2, 3, 4, 1}));
  }

  TEST(Population, FieldsHaveTheAskedMoments)
  {
    for (const std::string distribution : {"uniform", "lognormal"})
    {
      const auto pits =
          pits_of({"Domain/Width=1 m", "Pits/Density=50/mm", "Pits/Size distribution=" + distribution,
                   "Pits/Width spread=0.4", "Pits/Aspect ratio=0.25", "Pits/Least spacing=2"});
      ASSERT_EQ(pits.size(), 50000u);
      double mean = 0, square = 0, left = 0;
      for (const PitSeed &pit : pits)
      {
        mean += pit.width / 50000;
        square += pit.width * pit.width / 50000;
        left += pit.centre < -250e3;
      }
      EXPECT_NEAR(mean, 10, 0.06);
      EXPECT_NEAR(std::sqrt(square - mean * mean), 4, 0.08);
      EXPECT_NEAR(left, 12500, 200);
      EXPECT_EQ(pits[7].depth, pits[7].width / 4);
      expect_apart(pits, 1e6, 2);
    }
  }

  TEST(Population, AFieldKeepsClearOfListedPits)
  {
    for (int seed = 0; seed < 200; ++seed)
    {
      const auto pits = pits_of({"Domain/Width=400", "Pits/List=-100,30,5; 0,10,5; 150,20,5", "Pits/Count=20",
                                 "Pits/Size distribution=uniform", "Pits/Seed=" + std::to_string(seed)});
      ASSERT_EQ(pits.size(), 23u);
      expect_apart(pits, 400, 1);
    }
  }

  TEST(Population, AFieldMayFillTheBoxButNoMore)
  {
    expect_apart(pits_of({"Domain/Width=1100", "Pits/Count=100"}), 1100, 1);
    EXPECT_TRUE(refuses_settings({"Domain/Width=1100", "Pits/Count=101"},
                                 {"Pits/Count", "need 1111 um, and 1100 um is free"}));
    EXPECT_TRUE(refuses_settings({"Pits/Count=1", "Pits/Density=0.1"}, {"not both"}));
  }

  TEST(Population, BirthsArePoissonAndALaterEndOnlyAppends)
  {
    Parameters p = with_settings({"Pits/Birth rate=1", "Pits/List=0, 10, 5, 150"}).parameters;
    const auto early = pit_seeds(p);
    p.time.end_time = 240;
    const auto late = pit_seeds(p);
    EXPECT_NEAR(early.size(), 4800, 3 * std::sqrt(4800));
    EXPECT_GT(late.at(early.size()).birth_time, 120);
    double long_waits = 0, left = 0;
    for (std::size_t i = 1; i < early.size(); ++i)
    {
      ASSERT_TRUE(early[i].only_if_clear && early[i].centre == late[i].centre &&
                  early[i].birth_time == late[i].birth_time);
      long_waits += early[i].birth_time - early[i - 1].birth_time > 1.0 / 40;
      left += early[i].centre < -10;
    }
    EXPECT_NEAR(long_waits / early.size(), std::exp(-1), 0.02);
    EXPECT_NEAR(left / early.size(), 0.25, 0.02);
  }

  // Recorded values: studies and checkpoints rely on a seed meaning the same pits in every build.
  TEST(Population, ASeedKeepsItsMeaning)
  {
    const auto pits =
        pits_of({"Pits/Count=2", "Pits/Size distribution=lognormal", "Pits/Birth rate=0.001", "Pits/Seed=7"});
    EXPECT_NEAR(pits.at(0).centre, 1.1535240503, 1e-9);
    EXPECT_NEAR(pits.at(1).width, 9.2593257189, 1e-9);
    EXPECT_NEAR(pits.at(2).birth_time, 28.8945300469, 1e-9);
  }
} // namespace pitfront::testing
