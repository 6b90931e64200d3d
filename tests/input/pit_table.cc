#include "support.h"

namespace pitfront::testing
{
  namespace
  {
    struct PitFile : ::testing::Test
    {
      Case read(const std::string &rows, std::vector<std::string> settings = {}) const
      {
        settings.push_back("Pits/File=" + folder.write("pits.csv", "x,width,depth\n" + rows).string());
        return with_settings(settings);
      }

      Folder folder;
    };
  } // namespace

  TEST_F(PitFile, ATotalOrAMeanWithoutALabelIsNoticed)
  {
    const std::string pits = "-12,3,1\n2,4.5,2\n13,2,1.5\n";
    EXPECT_TRUE(read(pits).warnings.empty());
    EXPECT_TRUE(refuses([&] { read(pits + "3,9.5,4.5\n"); }, {"pits.csv:5:", "a total and no pit"}));
    EXPECT_TRUE(is_warned(read(pits + "1,3.17,1.5\n"), "pits.csv:5: this row holds the means"));
    EXPECT_TRUE(read("-10,4,2\n10,4,2\n0,4,2\n").warnings.empty());
  }

  TEST_F(PitFile, AnUnlikelyUnitIsNoticedAndCanBeGiven)
  {
    EXPECT_TRUE(is_warned(read("0.002,0.01,0.005\n"), "Pits/Length unit"));
    const Case input = read("0.002,0.01,0.005\n", {"Pits/Length unit=mm"});
    EXPECT_TRUE(input.warnings.empty());
    const PitSeed pit = input.parameters.pits.list.at(0);
    EXPECT_EQ(std::tuple(pit.centre, pit.width, pit.depth), std::tuple(2, 10, 5));
  }
} // namespace pitfront::testing
