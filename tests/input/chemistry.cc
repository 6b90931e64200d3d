#include <pitfront/input/alloy.h>

#include "support.h"

namespace pitfront::testing
{
  namespace
  {
    const std::string free_mode = "Control/Mode=free", cathode = "Cathode/Exchange current density=1e-3",
                      bare = "Surface/Bare=true", migration = "Transport/Model=migration";
  } // namespace

  TEST(Chemistry, FreeCorrosionNeedsAnAnodeAndACathode)
  {
    EXPECT_NO_THROW(with_settings({free_mode, cathode}));
    EXPECT_TRUE(refuses_settings({free_mode}, {"needs a cathode"}));
    EXPECT_TRUE(refuses_settings({free_mode, cathode, bare}, {"no passive part"}));
    EXPECT_TRUE(
        with_settings({free_mode, cathode, bare, "Cathode/Wall factor=1"}).parameters.pits.list.empty());
    EXPECT_TRUE(refuses_settings(
        {free_mode, cathode, "Microstructure/Model=crystals", "Phases/Names=a", "Phases/Rate factors=0"},
        {"nothing can dissolve"}));
    EXPECT_TRUE(refuses_settings({free_mode, "Cathode/Law=measured"}, {"Polarization/File"}));
    EXPECT_TRUE(refuses_settings({cathode, migration}, {"second source"}));
    EXPECT_TRUE(refuses_settings({bare, "Pits/Birth rate=0.01"}, {"passive surface"}));
  }

  TEST(Chemistry, TafelsLawNeedsBothConstants)
  {
    EXPECT_TRUE(refuses_settings({"Kinetics/Exchange current density=1"}, {"Tafel slope"}));
    EXPECT_TRUE(
        refuses_settings({"Microstructure/Model=crystals", "Phases/Names=a", "Phases/Tafel slopes=60 mV"},
                         {"Exchange current densities"}));
  }

  TEST(Chemistry, Compositions)
  {
    for (const std::string text : {"Fe 72; Cr 18; Ni 10", "fe72;cr18;ni10;", "Fe: 72 %; Cr = 18%; Ni, 10"})
      EXPECT_NEAR(mean_charge(with_settings({"Metal/Composition=" + text}).parameters.metal), 2.1917, 1e-4)
          << text;
    EXPECT_TRUE(refuses_settings({"Metal/Composition=Fe 97; Nb 3"}, {"Nb", "Metal/Ions"}));
    EXPECT_NEAR(
        mean_charge(
            with_settings({"Metal/Composition=Mo 95.95; Mn 54.938; Cu 63.546; Zn 65.38"}).parameters.metal),
        2.25, 1e-12);
    EXPECT_NEAR(mean_charge(with_settings({"Metal/Composition=Fe 55.845; Nb 46.453",
                                           "Metal/Ions=Nb, 92.906, 5, 6e-10, -3"})
                                .parameters.metal),
                3, 1e-12);
    EXPECT_NEAR(mean_charge(with_settings({"Metal/Composition=Fe 55.845; Mo 47.975",
                                           "Metal/Ions=Mo, 95.95, 5, 6e-10, -3"})
                                .parameters.metal),
                3, 1e-12);
    EXPECT_TRUE(refuses_settings({"Metal/Composition=Fe 50; FE 50"}, {"more than once"}));
    EXPECT_TRUE(refuses_settings({"Metal/Composition=Fe; 18"}, {"entry 1", "entry 2"}));
    EXPECT_TRUE(refuses_settings({migration, "Transport/Critical pH=2"}, {"Metal/Composition"}));
  }

  TEST(Chemistry, APitHasToReachThroughItsCover)
  {
    EXPECT_NO_THROW(with_settings({"Cover/Thickness=50 nm"}));
    EXPECT_TRUE(refuses_settings({"Cover/Thickness=5"}, {"no pit reaches"}));
    EXPECT_TRUE(refuses_settings({"Cover/Thickness=1", bare}, {"covered and bare"}));
  }
} // namespace pitfront::testing
