#include <pitfront/level_set/rim_balance.h>

#include <gtest/gtest.h>

namespace pitfront
{
  namespace
  {
    /// Pits whose tops dissolve 1 um^3/s each, and whose voxels lose only a part of that.
    struct LeakyTops
    {
      explicit LeakyTops(const std::vector<PitId> &ids)
      {
        for (const PitId id : ids)
          pits[id].top = {10, 1, 0};
      }

      RimPaces move(double part, const std::function<bool(PitId)> &held)
      {
        RimPaces paces = balance.open(pits, 1, 0, held);
        for (auto &[id, pit] : pits)
          pit.top.volume += part * (paces.count(id) > 0 ? paces.at(id) : 1);
        return paces;
      }

      Survey pits;
      RimBalance balance;
    };

    const auto every_pit = [](PitId) { return true; };

    TEST(RimBalance, KeepsATopWithinARoundOfItsCharge)
    {
      for (const double part : {0.85, 0.95, 1.1})
      {
        LeakyTops tops({1, 2});
        for (int round = 0; round < 50; ++round)
        {
          tops.move(part, [](PitId pit) { return pit == 1; });
          tops.balance.close(tops.pits);
        }
        EXPECT_NEAR(tops.pits[1].top.volume, 60, 0.2);
        EXPECT_NEAR(tops.pits[2].top.volume, 10 + 50 * part, 1e-9);
        EXPECT_GT(tops.balance.made_up / (50 * (1 - part)), 0.6);
      }
    }

    TEST(RimBalance, LeavesTheNoiseOfTheSurveyAlone)
    {
      LeakyTops tops({1});
      for (int round = 0; round < 50; ++round)
      {
        EXPECT_TRUE(tops.move(0.99, every_pit).empty());
        tops.balance.close(tops.pits);
      }
    }

    TEST(RimBalance, AMergedPitOwesWhatItsPartsDid)
    {
      LeakyTops tops({1, 2});
      tops.move(0.9, every_pit);
      tops.balance.merge(1, 2);
      tops.pits[1].top = {2 * tops.pits[1].top.volume, 2, 0};
      tops.pits.erase(2);
      tops.balance.close(tops.pits);
      ASSERT_EQ(tops.balance.owed.size(), 1U);
      EXPECT_NEAR(tops.balance.owed.at(1), 0.2, 1e-9);
    }
  } // namespace
} // namespace pitfront
