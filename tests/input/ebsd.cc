#include <pitfront/input/maps/grain_map.h>
#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

#include "maps.h"
#include "support.h"

namespace pitfront::testing
{
  namespace
  {
    MapPoint duplex(double x, double)
    {
      return {{10, 20, 30}, x < 4 ? 1 : 2};
    }

    struct Ebsd : ::testing::Test
    {
      Case read(const std::string &name, const std::string &text,
                std::vector<std::string> settings = {}) const
      {
        settings.insert(settings.begin(), {"Microstructure/Model=ebsd",
                                           "Microstructure/File=" + folder.write(name, text).string(),
                                           "Microstructure/Map edge=tile"});
        return with_settings(settings);
      }

      Folder folder;
    };
  } // namespace

  TEST_F(Ebsd, BothFormatsGiveTheirPhasesAndSayHowTheyWereTurned)
  {
    const Case ang = read("a.ang", ang_text(10, 6, false, duplex)),
               ctf = read("a.CTF", ctf_text(10, 6, duplex));
    for (const Case &one : {ang, ctf})
    {
      EXPECT_TRUE(
          is_noted(one.parameters, "10 x 6 points on a square grid with a step of 1 um, and 2 grains"));
      EXPECT_TRUE(is_noted(one.parameters, "36 points of phase 2 (Ferrite)"));
      EXPECT_EQ(one.files.back(), one.parameters.microstructure.file);
      EXPECT_EQ(model_fingerprint(parse_case(to_prm(one.parameters)).parameters),
                model_fingerprint(one.parameters));
    }
    EXPECT_TRUE(is_noted(ang.parameters, "'180 about x-y'"));
    EXPECT_TRUE(is_noted(ctf.parameters, "'180 about x'"));
  }

  TEST_F(Ebsd, EveryKindOfUnindexedPointIsFilledAndCounted)
  {
    const std::vector<MapPoint> bad = {{{720, 720, 720}}, {{0, 0, 0}},        {{1, 2, 3}, 0},
                                       {{1, 2, 3}, -1},   {{1, 2, 3}, 1, -1}, {{1, 2, 3}, 1, 0.05}};
    for (const bool hexagonal : {false, true})
    {
      const auto content = [&](double x, double y) { return y == 0 && x < 6 ? bad.at(x) : MapPoint(); };
      const Parameters p =
          read("a.ang", ang_text(8, 5, hexagonal, content), {"Microstructure/Least confidence=0.1"})
              .parameters;
      EXPECT_TRUE(is_noted(p, "6 points of the map (15%) are unindexed"));
      ASSERT_EQ(p.microstructure.map->grains.size(), 1u);
      EXPECT_EQ(p.microstructure.map->grains[0].pixels, 40u);
    }
  }

  TEST_F(Ebsd, PhaseZeroIsRealInAFileOfOnePhase)
  {
    const std::string text =
        "# MaterialName Nickel\n# Symmetry 43\n1 1 1 0 0 9 1 0\n1 1 1 2 0 9 1 0\n1 1 1 0 2 9 1 0\n";
    const Parameters p = read("a.ang", text).parameters;
    EXPECT_TRUE(is_noted(p, "step of 2 um, and 1 grains: 3 points of phase 1 (Nickel)"));
    EXPECT_TRUE(is_noted(p, "1 points of the map (25%)"));
  }

  TEST_F(Ebsd, GrainsJoinAcrossSymmetryAndTakeTheMean)
  {
    // A quarter turn in phi2 is the same crystal.
    const auto content = [](double x, double y) {
      return MapPoint{{40, 50, (y < 2 ? 9 : 11) + 90 * std::fmod(x, 4)}};
    };
    const auto map = read("a.ctf", ctf_text(8, 4, content)).parameters.microstructure.map;
    ASSERT_EQ(map->grains.size(), 1u);
    EXPECT_NEAR(
        cubic_closeness(map->grains[0].orientation, from_bunge(40 * pi / 180, 50 * pi / 180, 10 * pi / 180)),
        1, 1e-10);
    EXPECT_TRUE(
        is_noted(read("a.ctf", ctf_text(8, 4, content), {"Microstructure/Misorientation=1.9"}).parameters,
                 "2 grains"));
  }

  TEST(Rotation, NoTwoCubesDifferByMoreThan63Degrees)
  {
    std::mt19937 random(1);
    std::normal_distribution<double> normal;
    double sum = 0;
    constexpr int pairs = 20000;
    for (int i = 0; i < pairs; ++i)
    {
      const Rotation r = normalised({normal(random), normal(random), normal(random), normal(random)});
      const double angle = 360 / pi * std::acos(cubic_closeness(r, from_bunge(1, 2, 3)));
      ASSERT_LT(angle, 62.8);
      sum += angle;
    }
    // The mean of Mackenzie's distribution.
    EXPECT_NEAR(sum / pairs, 40.74, 0.25);
  }

  TEST_F(Ebsd, ACropMayStartOnAShiftedRow)
  {
    const Parameters p =
        read("a.ang", ang_text(10, 8, true, duplex), {"Microstructure/Crop=4, 0.5, 8, 4"}).parameters;
    EXPECT_TRUE(is_noted(p, "5 x 4 points on a hexagonal grid with a step of 1 um, and 1 grains: 18 points"));
    EXPECT_TRUE(p.microstructure.map->grid.is_shifted(0));
  }

  TEST_F(Ebsd, ThePointsOverruleTheHeader)
  {
    std::mt19937 random(1);
    for (int trial = 0; trial < 200; ++trial)
    {
      const bool hexagonal = random() % 2;
      const int columns = 6 + random() % 40, rows = 4 + random() % 9;
      const double step = 0.1 + random() % 1000 / 300.0, row_step = hexagonal ? std::sqrt(0.75) * step : step;
      const double claimed = step * std::array{0.25, 0.5, 1.0, 2.0, 7.0}[random() % 5];
      std::vector<std::string> lines;
      for (int row = 0; row < rows; ++row)
        for (int column = 0; column < columns; ++column)
          lines.push_back("1\t" + std::to_string(5 + step * (column + (hexagonal && row % 2 ? 0.5 : 0))) +
                          "\t" + std::to_string(row * row_step) + "\t10\t20\t30\n");
      std::shuffle(lines.begin(), lines.end(), random);
      const std::string text = "XStep\t" + std::to_string(claimed) + "\nYStep\t" + std::to_string(claimed) +
                               "\nPhases\t1\n1;1;1\t90;90;90\tNi\t11\nPhase\tX\tY\tEuler1\tEuler2\tEuler3\n" +
                               joined(lines, "");
      const Parameters p = read("a.ctf", text).parameters;
      const PixelGrid &grid = p.microstructure.map->grid;
      ASSERT_EQ(std::tuple(grid.columns, grid.rows, grid.hexagonal), std::tuple(columns, rows, hexagonal))
          << text;
      EXPECT_NEAR(grid.step.x, step, 1e-5);
      EXPECT_NEAR(grid.step.y, row_step, 1e-5);
      EXPECT_EQ(bool(is_noted(p, "The header of the map has")), hexagonal || claimed != step);
    }
  }

  TEST_F(Ebsd, AnglesInRadiansAreNoticed)
  {
    const auto content = [](double x, double) { return MapPoint{{x < 2 ? 0.5 : 2.0, 0.7, 5.9}}; };
    const auto first_grain = [](const Case &one)
    { return one.parameters.microstructure.map->grains[0].orientation; };
    const std::string text = ctf_text(4, 4, content);
    EXPECT_TRUE(is_warned(read("a.ctf", text), "taken as radians"));
    for (const Case &one : {read("a.ctf", text), read("a.ctf", text, {"Microstructure/Angle unit=rad"})})
      EXPECT_NEAR(cubic_closeness(first_grain(one), from_bunge(0.5, 0.7, 5.9)), 1, 1e-10);
    const Case degrees =
        read("a.ctf", text, {"Microstructure/Angle unit=deg", "Microstructure/Misorientation=1"});
    EXPECT_TRUE(degrees.warnings.empty());
    EXPECT_NEAR(
        cubic_closeness(first_grain(degrees), from_bunge(0.5 * pi / 180, 0.7 * pi / 180, 5.9 * pi / 180)), 1,
        1e-10);
    EXPECT_NEAR(cubic_closeness(first_grain(read("a.ang", "90 45 0 0 0 9 1 0\n90 45 0 1 1 9 1 0\n",
                                                 {"Microstructure/Angle unit=deg"})),
                                from_bunge(pi / 2, pi / 4, 0)),
                1, 1e-10);
  }

  TEST_F(Ebsd, LengthsInNanometresAreNoticed)
  {
    const std::string points =
        "# Symmetry 43\n1 1 1 0 0 9 1 1\n1 1 1 500 0 9 1 1\n1 1 1 0 500 9 1 1\n1 1 1 500 500 9 1 1\n";
    const auto step = [](const Case &one) { return one.parameters.microstructure.map->grid.step.x; };
    EXPECT_FLOAT_EQ(step(read("a.ang", "# File created from ACOM RES results\n" + points)), 0.5);
    EXPECT_FLOAT_EQ(step(read("a.ang", points, {"Microstructure/Length unit=nm"})), 0.5);
    EXPECT_TRUE(is_warned(read("a.ang", points), "in nm, say so in Microstructure/Length unit"));
  }

  TEST_F(Ebsd, ATurnedAcquisitionFrameGetsAWarning)
  {
    const std::string text = ctf_text(4, 4, duplex);
    EXPECT_TRUE(read("a.ctf", "AcqE1\t0\nAcqE2\t0,0\n" + text).warnings.empty());
    EXPECT_TRUE(
        is_warned(read("a.ctf", "AcqE1\t0\nAcqE2\t-90,0\n" + text), "AcqE1 to AcqE3 are 0, -90 and 0"));
  }

  TEST_F(Ebsd, APhaseThatIsNotCubicNeedsAPotential)
  {
    const std::string text = ctf_text(4, 4,
                                      [](double x, double y) {
                                        return MapPoint{{10 * x, 9 * y, 0}, 3};
                                      });
    EXPECT_TRUE(refuses([&] { read("a.ctf", text); },
                        {"phase 3 (Sigma phase) is not cubic", "Phases/Corrosion potentials"}));
    EXPECT_TRUE(is_noted(
        read("a.ctf", text, {"Phases/Names=sigma phase", "Phases/Corrosion potentials=-0.2"}).parameters,
        "1 grains"));
    EXPECT_TRUE(refuses([&] { read("a.ctf", text, {"Phases/Names=chi"}); },
                        {"no phase is called 'chi'", "(Ferrite)"}));
  }

  TEST_F(Ebsd, MistakesNameTheirLineAndCause)
  {
    const std::string good = ang_text(3, 2, false, duplex);
    const auto with_row = [&](const std::string &row) { return [=] { read("a.ang", good + row); }; };
    EXPECT_TRUE(refuses(with_row("1 1 1 0 2"), {"a.ang:20: the confidence index is missing"}));
    EXPECT_TRUE(refuses(with_row("1 45 1 0 2 9 1 1"), {"a.ang:20:", "radians"}));
    EXPECT_TRUE(refuses(with_row("1 1 1 0 2 9 1 7"), {"a.ang:20:", "no phase 7"}));
    EXPECT_TRUE(refuses(with_row("1 1 1 0 1 9 1 1"), {"a.ang:20:", "that in line 17"}));
    EXPECT_TRUE(refuses(with_row("1 1 1 0.5 2 9 1 1"), {"a.ang:20:", "is not on a square grid"}));
    EXPECT_TRUE(refuses(with_row("1 1 1 9e5 2 9 1 1"), {"stray point"}));
    EXPECT_TRUE(refuses([&] { read("a.ctf", ctf_text(9, 1, duplex)); }, {"9 points lie on one line"}));
    EXPECT_TRUE(
        refuses([&] { read("a.ang", good, {"Microstructure/Map edge=stop"}); }, {"a pit starts beyond it"}));
    EXPECT_TRUE(refuses([&] { read("a.ang", good, {"Domain/Geometry=axisymmetric"}); }, {"round the axis"}));
    EXPECT_TRUE(refuses_settings({"Microstructure/Model=ebsd"}, {"needs a map"}));
  }

  TEST_F(Ebsd, AStudySharesTheMapAndTheFingerprintFollowsItsData)
  {
    const std::string text = ang_text(6, 4, false, duplex);
    const Case study = read("a.ang", text, {"Study/Time/End time=1|2"});
    EXPECT_EQ(study.study[0].parameters.microstructure.map, study.study[1].parameters.microstructure.map);
    const KeyValues original = model_fingerprint(study.parameters);
    EXPECT_EQ(original,
              model_fingerprint(read("b.ang", "# copy\r\n" + text, {"Time/End time=1"}).parameters));
    EXPECT_NE(original, model_fingerprint(read("a.ang", ang_text(6, 5, false, duplex)).parameters));
  }

  TEST_F(Ebsd, ALargeFileIsReadInPieces)
  {
    std::string text;
    for (int i = 1; i <= 300000; ++i)
      text += std::to_string(i) + "\xB5\r\n";
    std::size_t right = 0;
    read_lines(folder.write("a.txt", text), text.size(),
               [&](std::string_view line, std::size_t number)
               { right += line == std::to_string(number) + "\u00B5"; });
    EXPECT_EQ(right, 300000u);
  }

  TEST_F(Ebsd, DamageGivesOnlyMessages)
  {
    read_corruptions(ang_text(3, 3, true, duplex), [&](const std::string &text) { read("a.ang", text); });
    read_corruptions(ctf_text(3, 3, duplex), [&](const std::string &text) { read("a.ctf", text); });
  }
} // namespace pitfront::testing
