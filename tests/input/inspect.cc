#include <pitfront/input/inspect.h>

#include "maps.h"
#include "sweeps.h"

namespace pitfront::testing
{
  namespace
  {
    ::testing::AssertionResult says(const std::string &name, const std::string &text,
                                    std::initializer_list<std::string> parts)
    {
      const Folder folder;
      const Inspection inspection = inspect(folder.write(name, text), {});
      const std::string all =
          inspection.text + (inspection.refusal.empty() ? "Accepted" : "Refused: " + inspection.refusal);
      for (const std::string &part : parts)
        if (all.find(part) == std::string::npos)
          return ::testing::AssertionFailure() << "no \"" << part << "\" in: " << all;
      return ::testing::AssertionSuccess();
    }
  } // namespace

  TEST(Inspect, TellsEachKindOfFileByItself)
  {
    EXPECT_TRUE(
        says("a", "E (V),I (mA)\n" + sweep_rows({-700, -100, -300}),
             {"a table with a sweep", "-0.7 to -0.1 V; column 'E (V)', in V", "needs Polarization/Area",
              "falls from -0.1 to -0.3 V", "10 points of the polarization curve are not on", "Accepted"}));
    EXPECT_TRUE(says("a", "x (mm),z\n0,0\n1,NaN\n2,-3\n3,0\n",
                     {"a line scan", "0 to 3000 um", "column 'z', taken as um",
                      "1 points of the scan are gaps", "Accepted"}));
    EXPECT_TRUE(
        says("a", "x,width,depth\n1,2,3\nTotal,2,3\n", {"with pits", "2 to 2 um", "'Total'", "Accepted"}));
    EXPECT_TRUE(says("a", "t (min),E (mV)\n0,-100\n2,50\n",
                     {"Control/File", "0 to 120 s", "-0.1 to 0.05 V", "Accepted"}));
    EXPECT_TRUE(says("a", ctf_text(3, 2, [](double, double) { return MapPoint(); }),
                     {"a .ctf map", "(Austenite) 6 points, cubic", "3 x 2 points", "Accepted"}));
  }

  TEST(Inspect, GivesEveryReadingOfBareNumbers)
  {
    EXPECT_TRUE(
        says("a", "0 1\n1 2\n2 4\n", {"Polarization/File", "Surface/File", "Control/File", "Accepted"}));
    EXPECT_TRUE(says("a", "Dear Sir\n", {"Refused", "no known format"}));
  }

  TEST(Inspect, DescribesAFileThatCannotBeUsed)
  {
    EXPECT_TRUE(
        says("a", "E,j\n" + sweep_rows({-700, -500}), {"-0.7 to -0.5 V", "Refused", "no anodic branch"}));
  }
} // namespace pitfront::testing
