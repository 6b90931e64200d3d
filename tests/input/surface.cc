#include <pitfront/input/particles/polygon.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/input/text/text.h>

#include "support.h"

namespace pitfront::testing
{
  namespace
  {
    struct Surface : ::testing::Test
    {
      /// Also checks what the front relies on.
      Parameters read(const std::string &text, std::vector<std::string> settings = {}) const
      {
        settings.push_back("Surface/File=" + folder.write("scan.csv", text).string());
        input = with_settings(settings);
        const Parameters &p = input.parameters;
        double reached = -p.domain.width;
        for (const std::vector<Vec2> &pit : p.surface.pits)
          for (std::size_t i = 0; i < pit.size(); ++i)
          {
            EXPECT_GT(pit[i].x, reached) << text;
            EXPECT_TRUE(i == 0 || i + 1 == pit.size() ? pit[i].y == 0 : pit[i].y < 0) << text;
            reached = pit[i].x;
          }
        return p;
      }

      Folder folder;
      mutable Case input;
    };

    /// 200 um with a tilt, a bow and roughness, half discs of radius 20 and 5 at 60 and 150, and a scratch.
    std::string stylus_scan(double bow)
    {
      std::mt19937 random(1);
      std::string text = "Scan Parameters\nLength,200.0 um\nLocation,0.0 um, 0.0 um\n\nScan Data\nLateral "
                         "um,Raw Micrometer,\n";
      for (int i = 0; i <= 1280; ++i)
      {
        const double x = i * 0.15625;
        const auto disc = [&](double centre, double r)
        { return std::sqrt(std::max(0.0, r * r - std::pow(x - centre, 2))); };
        const double y = 3 + 0.02 * x + bow * std::pow(x / 100 - 1, 2) - disc(60, 20) - disc(150, 5) -
                         disc(110, 0.3) + std::normal_distribution<double>(0, 0.005)(random);
        text += std::to_string(std::round(10 * x) / 10) + "," + std::to_string(y) + ",,\r\n";
      }
      return text;
    }

    /// 101 points over 40 um, with a V 16 um wide and 4 um deep. `row` writes one from its number, x and y.
    template <typename Row>
    std::string notch(std::string text, Row row)
    {
      for (int i = 0; i <= 100; ++i)
        text += row(i, 0.4 * i, 1.5 + std::min(0.0, 0.2 * std::abs(i - 50) - 4)) + "\n";
      return text;
    }

    std::string notch(const std::string &header, double x_scale, double y_scale, const std::string &end = "")
    {
      return notch(header, [&](int, double x, double y)
                   { return rounded(x * x_scale, 8) + "," + rounded(y * y_scale, 8) + end; });
    }

    void expect_the_notch(const Parameters &p)
    {
      ASSERT_EQ(p.surface.pits.size(), 1u);
      EXPECT_NEAR(signed_area(p.surface.pits[0]), 32, 0.05);
      EXPECT_NEAR(bounds(p.surface.pits[0]).first.y, -4, 0.01);
    }
  } // namespace

  TEST_F(Surface, EveryProfilerGivesTheSameNotch)
  {
    const std::string dektak = notch("Meta Data\nProfile,HillsAndValleys\nScanLength,40 "
                                     "\xB5m\nLocation,1,2\n\nData\nLateral(mm),Total Profile(\xC5),,\n",
                                     1e-3, 1e4, ",,");
    const auto tencor = [](const std::string &step, const std::string &gap)
    {
      return notch("Data\tcoupon\nPoints\t101\nX-Resolution\t" + step +
                       "\nX-Coord\t12\n\t   Raw\t  RawLevel\n",
                   [&](int i, double, double y)
                   { return std::to_string(i + 1) + gap + rounded(1e4 * y) + gap + "0"; });
    };
    for (const std::string &text :
         {dektak, tencor("0.400", "\t  "), tencor("0,400", "   "), notch("X_(microns),y1\n", 1, 1)})
    {
      expect_the_notch(read(text));
      EXPECT_EQ(input.warnings, std::vector<std::string>());
    }
    EXPECT_TRUE(refuses([&] { read(tencor("0", "\t")); }, {"scan.csv:3: X-Resolution"}));
    EXPECT_TRUE(refuses([&] { read("EXPLAIN\nTAG\tCV\n"); }, {"Gamry", "not a line scan"}));
    for (const std::string &text : {dektak, tencor("0.4", "\t")})
      read_corruptions(text.substr(0, 220),
                       [&](const std::string &damaged) { read(damaged, {"Pits/List=0,1,1"}); });
  }

  TEST_F(Surface, ShortGapsAreBridgedAndLongOnesRefused)
  {
    const auto with_gaps = [](const std::string &header, const std::string &word, int from, int to)
    {
      return notch(header, [&](int i, double x, double y)
                   { return rounded(x) + ";" + (i == 0 || (i >= from && i <= to) ? word : rounded(y)); });
    };
    for (const std::string word : {"", "NaN", "Bad", "-nan", "#N/A", "---", "9.91e37"})
      for (const std::string header : {"", "x;z\n"})
      {
        const Parameters p = read(with_gaps(header, word, 36, 39));
        expect_the_notch(p);
        EXPECT_TRUE(is_noted(p, "4 points of the scan are gaps")) << word;
        EXPECT_TRUE(is_noted(p, "1 points at the ends"));
      }
    const std::string holed = with_gaps("x;z\n", "Bad", 80, 94);
    EXPECT_TRUE(refuses([&] { read(holed); }, {"scan.csv:82:", "gap of 15 points", "from 31.6 to 38 um"}));
    EXPECT_TRUE(refuses([&] { read(with_gaps("", "Bad", 60, 100)); }, {"from 23.6 to 40 um"}));
    expect_the_notch(read(holed, {"Surface/Crop=8, 32"}));
  }

  TEST_F(Surface, AnUnlikelyUnitIsNoticedAndCanBeGiven)
  {
    EXPECT_TRUE(refuses([&] { read(notch("", 1e-3, 1e-3)); }, {"no unit", "Surface/Position unit"}));
    EXPECT_TRUE(refuses([&] { read(notch("x (um),z\n", 1, 1e3)); }, {"no unit", "Surface/Height unit"}));
    read(notch("x (um),z\n", 1, 1e-3), {"Pits/List=0,1,1"});
    EXPECT_TRUE(is_warned(input, "unlikely"));
    expect_the_notch(read(notch("", 1e-3, 1e3), {"Surface/Position unit=mm", "Surface/Height unit=nm"}));
    expect_the_notch(read(notch("x,z (um)\n", 1, 1), {"Surface/Height unit=nm"}));
    EXPECT_TRUE(is_warned(input, "Surface/Height unit: ignored"));
    EXPECT_TRUE(refuses([&] { read("", {"Surface/Height unit=mV"}); }, {"wrong kind of unit"}));
  }

  TEST_F(Surface, AStylusScanIsLevelledBetweenItsPits)
  {
    for (const Parameters &p :
         {read(stylus_scan(0), {"Domain/Width=200"}),
          read(stylus_scan(4), {"Domain/Width=200", "Surface/Levelling=parabola", "Surface/Resolution=0.5"})})
    {
      EXPECT_TRUE(is_noted(p, "even steps of 0.156"));
      EXPECT_TRUE(p.pits.list.empty());
      ASSERT_EQ(p.surface.pits.size(), 2u);
      EXPECT_NEAR(signed_area(p.surface.pits[0]), pi * 200, 0.5);
      EXPECT_NEAR(bounds(p.surface.pits[0]).first.y, -20, 0.02);
      EXPECT_NEAR(p.surface.pits[1].front().x, 45, 1.5);
      EXPECT_EQ(estimated_cells(p, pit_seeds(p)), 2 * 360 + 10);
    }
  }

  TEST_F(Surface, ACropIsCentredInTheBox)
  {
    const Parameters p = read(stylus_scan(0), {"Surface/Crop=0.13 mm, 0.17 mm"});
    ASSERT_EQ(p.surface.pits.size(), 1u);
    EXPECT_NEAR(p.surface.pits[0].front().x + p.surface.pits[0].back().x, 0, 1);
    EXPECT_TRUE(refuses([&] { read(stylus_scan(0)); }, {"need a box at least 120"}));
  }

  TEST_F(Surface, ATableOfCornersKeepsItsShape)
  {
    const Parameters p = read("x;z (nm)\n0;0\n2;0\n2;-3000\n18;-3000\n18;0\n19;-2000\n20;0\n30;0\n");
    ASSERT_EQ(p.surface.pits.size(), 2u);
    EXPECT_NEAR(signed_area(p.surface.pits[0]), 48, 1e-3);
    EXPECT_NEAR(signed_area(p.surface.pits[1]), 2, 1e-3);
  }

  TEST_F(Surface, AScanWithNoPitSaysSo)
  {
    const std::string flat = "0,0\n5,0\n6,-0.2\n7,0\n20,0\n";
    EXPECT_TRUE(refuses([&] { read(flat); }, {"The scan has no pit", "Threshold depth"}));
    EXPECT_TRUE(is_noted(read(flat, {"Pits/List=0, 2, 1"}), "no pit"));
  }

  TEST_F(Surface, RandomPitsKeepClearOfMeasuredOnes)
  {
    const Parameters p = read("0,0\n10,0\n20,-5\n30,0\n40,0\n", {"Pits/Count=6", "Pits/Mean width=1"});
    for (const PitSeed &pit : pit_seeds(p))
      EXPECT_GE(std::abs(pit.centre), 11.49);
  }

  TEST_F(Surface, MistakesAndDamage)
  {
    const std::string valid = "x,y\n0,0\n4,0\n4,-1\n5,-2.5\n6,0\n7,-1\n9,0.1\n12,-3\n";
    EXPECT_TRUE(is_noted(read(valid, {"Surface/Levelling=none"}), "runs into an end"));
    EXPECT_TRUE(refuses([&] { read(valid + "11,0\n"); }, {"scan.csv:10:", "turns back"}));
    EXPECT_TRUE(refuses([&] { read(valid, {"Domain/Geometry=axisymmetric"}); }, {"ring"}));
    read_corruptions(valid, [&](const std::string &text) { read(text, {"Surface/Levelling=none"}); });
  }
} // namespace pitfront::testing
