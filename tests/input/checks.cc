#include "support.h"

namespace pitfront::testing
{
  const std::string crystals = "Microstructure/Model=crystals";

  TEST(Checks, DirectionsInEveryNotation)
  {
    for (const std::string text :
         {"-1 0 1", "[-101]", "[-1 0 1]", "-1,0,1", "<-1, 0, 1>", "-101", "[ -1.0  0 +1 ];"})
      EXPECT_EQ(
          with_settings({crystals, "Microstructure/Zone axes=[101]", "Microstructure/X directions=" + text})
              .parameters.microstructure.x_directions,
          (std::vector<Direction>{{-1, 0, 1}}))
          << text;
  }

  TEST(Checks, Grains)
  {
    EXPECT_TRUE(refuses_settings({crystals, "Microstructure/Zone axes=[000]"}, {"zero vector"}));
    EXPECT_TRUE(refuses_settings({crystals, "Microstructure/Zone axes=[1010]"}, {"three indices"}));
    EXPECT_TRUE(
        refuses_settings({crystals, "Microstructure/Zone axes=1 0 1"}, {"not perpendicular", "45 degrees"}));
    EXPECT_TRUE(refuses_settings({crystals, "Microstructure/Interfaces=5, -5, 20"},
                                 {"each grain needs", "must increase", "20 um is not inside"}));
  }

  TEST(Checks, PitLists)
  {
    const std::vector<PitSeed> pits =
        with_settings({"Pits/List=-1,2,3; 0.01 mm 4 5 1 min;"}).parameters.pits.list;
    ASSERT_EQ(pits.size(), 2u);
    EXPECT_EQ(std::tie(pits[0].centre, pits[0].width, pits[0].depth), std::tuple(-1, 2, 3));
    EXPECT_EQ(std::tie(pits[1].centre, pits[1].birth_time), std::tuple(10, 60));
    EXPECT_TRUE(refuses_settings({"Pits/List=0,5, 10, 5"}, {"decimal mark"}));
    EXPECT_TRUE(refuses_settings({"Pits/List=0, 10; 0, -1, 5; 0, 1, 1, -1"},
                                 {"entry 1", "width is -1", "birth time is -1"}));
  }

  TEST(Checks, OnlyACentreOrAHugePitIsOutsideTheBox)
  {
    EXPECT_NO_THROW(with_settings({"Pits/List=20, 10, 5; 18, 10, 5; -15, 10, 5; 0, 80, 5"}));
    EXPECT_TRUE(refuses_settings({"Pits/List=20.1, 10, 5; 0, 81, 5"},
                                 {"pit 1 has its centre", "pit 2 is 81 um wide"}));
    const Folder folder;
    const std::string table = folder.write("pits.csv", "x,width,depth\n\n25,1,1\n");
    EXPECT_TRUE(refuses_settings({"Pits/File=" + table}, {"pits.csv:3: pit 1", "outside"}));
  }

  TEST(Checks, AxisymmetricNeedsOneRoundPit)
  {
    const std::string round = "Domain/Geometry=axisymmetric";
    EXPECT_NO_THROW(with_settings({round}));
    for (const char *setting :
         {"Pits/List=1, 10, 5", "Pits/List=0, 10, 5, 1", "Pits/List=0,1,1; 0,2,2", "Pits/Count=1"})
      EXPECT_TRUE(refuses_settings({round, setting}, {"exactly one pit", "ring"})) << setting;
    EXPECT_TRUE(refuses_settings({round, crystals}, {"homogeneous metal"}));
  }

  TEST(Checks, Births)
  {
    EXPECT_NO_THROW(with_settings({"Pits/List=0, 10, 5, 60"}));
    EXPECT_TRUE(refuses_settings({"Pits/List=0, 10, 5, 60", "Mesh/Rebuild=never"}, {"'when needed'"}));
    EXPECT_TRUE(refuses_settings({"Pits/Birth rate=0.001", "Mesh/Rebuild=never"}, {"'when needed'"}));
    EXPECT_TRUE(refuses_settings({"Pits/List="}, {"no pit at time 0"}));
    EXPECT_TRUE(refuses_settings({"Pits/List=0, 10, 5, 1 h"}, {"no pit at time 0"}));
  }

  TEST(Checks, Limits)
  {
    EXPECT_TRUE(refuses_settings({"Output/Interval=1 us", "Time/Step=1 ns"}, {"output times", "steps"}));
    EXPECT_TRUE(refuses_settings({"Pits/Birth rate=1000"}, {"limit of 1000000 pits"}));
    EXPECT_TRUE(refuses_settings({"Domain/Width=1 m", "Domain/Height=1 nm"}, {"cells"}));
    EXPECT_TRUE(refuses_settings(
        {"Domain/Width=1 m", "Pits/Count=1000", "Mesh/Faces per pit=2000", "Mesh/Rebuild=never"}, {"cells"}));
  }

  TEST(Checks, AWrongValueCausesNoSecondMessage)
  {
    try
    {
      with_settings({"Domain/Widht=1 mm", "Pits/List=300, 10, 5"});
      FAIL();
    }
    catch (const InputError &error)
    {
      EXPECT_STREQ(error.what(), "--set: there is no key 'Domain/Widht'; did you mean 'Domain/Width'?");
    }
  }

  TEST(Checks, IgnoredKeysGetWarnings)
  {
    EXPECT_EQ(with_settings({"Microstructure/Zone axes=0 0 1"}).warnings,
              std::vector<std::string>{"--set: Microstructure/Zone axes: ignored, since it is used only when "
                                       "Microstructure/Model is crystals, or for a texture"});
    EXPECT_EQ(with_settings({crystals, "Kinetics/Corrosion potential=-0.2", "Pits/Seed=2"}).warnings.size(),
              2u);
    const Folder folder;
    const std::string table = folder.write("pits.csv", "1,2,3\n");
    EXPECT_EQ(with_settings({"Pits/File=" + table, "Pits/List=0, 1, 1"}).warnings.size(), 1u);
  }
} // namespace pitfront::testing
