#include "sweeps.h"

#include <pitfront/input/text/words.h>

#include <algorithm>

namespace pitfront::testing
{
  namespace
  {
    using Sweeps = SweepTest;
    const std::string header = "E (V),j (A/m2)\n";

    /// A rise in which `change` may rewrite the cells of the rows from `low` to `high`, in V.
    std::string rise_with(double low, double high, const SweepRowText &change)
    {
      return header +
             sweep_rows({-700, -100}, [&](double e, double j)
                        { return e > low - 1e-6 && e < high + 1e-6 ? change(e, j) : plain_row(e, j); });
    }
  } // namespace

  TEST_F(Sweeps, AnyPatternOfCyclesGivesATrueRise)
  {
    std::mt19937 random(1);
    for (int trial = 0; trial < 300; ++trial)
    {
      std::vector<int> vertices;
      int top = -1000;
      for (int k = random() % 2, end = 4 + random() % 7; k < end; ++k)
      {
        vertices.push_back(k % 2 == 0 ? -700 + 20 * (random() % 10) : -100 + 20 * (random() % 4));
        top = k % 2 == 1 && vertices.size() > 1 ? std::max(top, vertices.back()) : top;
      }
      const std::string text = header + sweep_rows(vertices);
      ASSERT_TRUE(is_true_up_to(1e-3 * top, read(text))) << text;
    }
  }

  TEST_F(Sweeps, TheLogNamesTheBranchAndAKeyChoosesAnother)
  {
    const std::string text = header + sweep_rows({-160, -100, -700, -100, -700, -100});
    EXPECT_TRUE(is_true_up_to(-0.1, read(text)));
    EXPECT_TRUE(is_noted(
        read(text).parameters,
        "number 3 is used (Polarization/Branch), which rises from -0.7 to -0.1 V, from line 35 to 65"));
    const std::vector<PolarizationPoint> fall =
        read(text, {"Polarization/Branch=4"}).parameters.polarization.curve->anodic;
    EXPECT_NEAR(fall[5].current_density, 3 * true_density(-0.3), 1e-6);
    EXPECT_TRUE(refuses([&] { read(text, {"Polarization/Branch=6"}); }, {"the last of the file is 5"}));
  }

  TEST_F(Sweeps, CoarseCyclesAreNotTakenForATableInNoOrder)
  {
    EXPECT_TRUE(
        is_true_up_to(-0.1, read(header + sweep_rows({-500, -100, -500, -100, -500}, plain_row, 100))));
    const std::string rows = sweep_rows({-700, -100});
    std::vector<std::string> lines;
    for (const std::string_view line : split(rows, '\n'))
      lines.emplace_back(line);
    std::mt19937 random(1);
    for (int trial = 0; trial < 100; ++trial)
    {
      std::shuffle(lines.begin(), lines.end(), random);
      ASSERT_TRUE(is_true_up_to(-0.1, read(header + joined(lines, "\n")))) << joined(lines, "\n");
    }
  }

  TEST_F(Sweeps, ASetbackOrAStrayReadingDoesNotEndARise)
  {
    EXPECT_TRUE(is_true_up_to(-0.1, read(header + sweep_rows({-700, -240, -280, -100}))));
    for (const double stray : {-2.0, 1.0})
      EXPECT_TRUE(is_true_up_to(
          -0.1, read(rise_with(-0.2, -0.2, [&](double, double j) { return plain_row(stray, j); }))));
  }

  TEST_F(Sweeps, ATitleDoesNotMakeATableAnInstrumentsFile)
  {
    for (const std::string top :
         {"Scan data\nE,j\n", "Date and time: today\nE,j\nV,A/m2\n", "Potential applied,j\nV,A/m2\n"})
      EXPECT_TRUE(is_true_up_to(-0.1, read(top + sweep_rows({-700, -100})))) << top;
  }

  TEST_F(Sweeps, AFallServesOnlyWhereNoRiseIsAnodic)
  {
    const Case input = read(header + sweep_rows({-100, -700, -500}));
    EXPECT_NEAR(input.parameters.polarization.curve->anodic[5].current_density, 3 * true_density(-0.3), 1e-6);
    EXPECT_TRUE(is_warned(input, "a fall is used"));
  }

  TEST_F(Sweeps, ScansMayStandSideBySide)
  {
    const auto beside = [](double e, double j)
    { return (e < -0.5 ? rounded(e) + "," + rounded(j) : ",") + "," + plain_row(e, j); };
    for (const std::string headings : {"E (V),j (A/m2),E (V),j (A/m2)\n", "E1,j1,E2,j2\n"})
    {
      const Case input = read(headings + sweep_rows({-700, -100}, beside));
      EXPECT_TRUE(is_true_up_to(-0.1, input));
      EXPECT_TRUE(is_noted(input.parameters, "(scan 2)"));
    }
    const auto doubled = [](double e, double j) { return rounded(e) + "," + plain_row(j, 2 * j); };
    EXPECT_TRUE(is_true_up_to(
        -0.1, read("E,j 1,j 2\n" + sweep_rows({-700, -100}, doubled), {"Polarization/Branch=2"}), 2));
  }

  TEST_F(Sweeps, MagnitudesGetTheirSignsBack)
  {
    const auto magnitude = [](double e, double j) { return plain_row(e, std::abs(j)); };
    for (const int step : {10, 20, 50, 100})
    {
      const Case input = read(header + sweep_rows({-700, -100, -300}, magnitude, step));
      EXPECT_TRUE(is_true_up_to(-0.1, input)) << step;
      EXPECT_TRUE(is_warned(input, "magnitudes"));
    }
    const Case as_stored =
        read(header + sweep_rows({-700, -100}, magnitude), {"Polarization/Current sign=anodic positive"});
    EXPECT_EQ(as_stored.parameters.polarization.curve->anodic.size(), 31u);
  }

  TEST_F(Sweeps, APassiveRangeIsNoCathodicBranch)
  {
    const auto passivating = [](double e, double) {
      return plain_row(e, 1 + 100 * std::exp(-std::pow((e + 0.55) / 0.05, 2)) + std::exp((e + 0.2) / 0.02));
    };
    const Case whole = read(header + sweep_rows({-700, -100}, passivating));
    EXPECT_EQ(whole.parameters.polarization.curve->anodic.size(), 31u);
    EXPECT_TRUE(whole.warnings.empty());
    const Case past_the_peak = read(header + sweep_rows({-540, -100}, passivating));
    EXPECT_EQ(past_the_peak.parameters.polarization.curve->anodic.size(), 23u);
    EXPECT_TRUE(is_warned(past_the_peak, "they are taken as anodic"));
  }

  TEST_F(Sweeps, TheOtherConventionOfSignsIsNoticed)
  {
    const auto negated = [](double e, double j) { return plain_row(e, -j); };
    const std::string text = header + sweep_rows({-600, -100}, negated);
    EXPECT_TRUE(refuses([&] { read(text); }, {"'anodic negative'"}));
    EXPECT_TRUE(is_true_up_to(-0.1, read(text, {"Polarization/Current sign=anodic negative"})));
    EXPECT_TRUE(is_warned(read(header + sweep_rows({-900, -300}, negated)), "'anodic negative'"));
  }

  TEST_F(Sweeps, ShortGapsAreDroppedAndLongOnesRefused)
  {
    for (const std::string word : {"", "NaN", "Bad"})
    {
      const auto no_current = [&](double e, double) { return rounded(e) + "," + word + "\n"; };
      const auto no_potential = [&](double, double j) { return word + "," + rounded(j) + "\n"; };
      for (const Case &input :
           {read(rise_with(-0.3, -0.28, no_current)), read(rise_with(-0.7, -0.68, no_potential))})
      {
        EXPECT_TRUE(is_true_up_to(-0.1, input));
        EXPECT_TRUE(is_noted(input.parameters, "2 points of the polarization curve have a gap"));
      }
      EXPECT_TRUE(
          refuses([&] { read(rise_with(-0.3, -0.2, no_current)); }, {"sweep.txt:22:", "gap of 6 rows"}));
      EXPECT_TRUE(refuses([&] { read(rise_with(-0.2, -0.1, no_current)); }, {"from -0.22 to -0.1 V"}));
      EXPECT_TRUE(is_true_up_to(-0.1, read(rise_with(-0.7, -0.5, no_current))));
    }
  }

  TEST_F(Sweeps, WhatIsNoSweepIsNamed)
  {
    const auto record = [](const std::string &headings, const std::function<std::string(double)> &row)
    {
      std::string text = headings;
      for (int t = 0; t < 60; ++t)
        text += row(t);
      return text;
    };
    const auto noise = [](double t) { return 3e-4 * std::sin(t * t); };
    const std::pair<std::string, std::string> examples[] = {
        {record(header, [&](double t) { return plain_row(t == 0 ? -0.31 : -0.15 + noise(t), 50 / (1 + t)); }),
         "hold at constant potential"},
        {record(header, [&](double t) { return plain_row((t < 30 ? -0.3 : -0.1) + noise(t), 1 + t); }),
         "hold at constant potential"},
        {record(header, [&](double t) { return plain_row(-0.3 + t / 500, 5 + noise(t)); }),
         "hold at constant current"},
        {record(header, [&](double t) { return plain_row(-0.3 + t / 500, 0); }), "rest potential"},
        {record("Time (s),E (V)\n", [&](double t) { return plain_row(t, -0.3); }), "rest potential"},
        {record("Time (s),I (A)\n", [&](double t) { return plain_row(t, 1); }), "chronoamperometry"},
        {record("Frequency (Hz),Z' (Ohm)\n", [&](double t) { return plain_row(t, 5); }),
         "impedance spectrum"},
        {record("freq/Hz,Ewe/V,I/mA\n", [&](double t) { return "5," + plain_row(-0.3, t); }),
         "impedance spectrum"}};
    for (const auto &example : examples)
      EXPECT_TRUE(refuses([&] { read(example.first); }, {"sweep.txt: this is", example.second}));

    EXPECT_TRUE(refuses(
        [&] { read(record(header, [&](double t) { return plain_row(-0.15 + 20 * noise(t), 1 + t); })); },
        {"hold"}));
    EXPECT_TRUE(is_warned(
        read(record(header, [&](double t) { return plain_row(0.1 * std::floor(t / 10) + noise(t), 1 + t); })),
        "were held"));

    // A narrow sweep, and one after a long hold.
    EXPECT_NO_THROW(read(header + sweep_rows({-415, -395}, plain_row, 1)));
    const std::string hold = record(header, [&](double t) { return plain_row(-0.7 + noise(t), -9); });
    EXPECT_TRUE(is_true_up_to(-0.1, read(hold + sweep_rows({-700, -100}))));
  }

  TEST_F(Sweeps, AnUnlikelyUnitIsNoticedAndCanBeGiven)
  {
    const std::string bare =
        sweep_rows({-700, -100}, [](double e, double j) { return plain_row(e, j * 100); });
    EXPECT_TRUE(
        is_warned(read(bare, {"Polarization/Area=1 cm2"}), "give the unit in Polarization/Current unit"));
    EXPECT_TRUE(is_true_up_to(-0.1, read(bare, {"Polarization/Area=1 cm2", "Polarization/Current unit=uA"})));
    EXPECT_TRUE(is_true_up_to(-0.1, read(bare, {"Polarization/Current unit=uA/cm2"})));
    const std::string millivolts =
        sweep_rows({-700, -100}, [](double e, double j) { return plain_row(1e3 * e, j); });
    EXPECT_TRUE(is_true_up_to(-0.1, read("E,j\n" + millivolts, {"Polarization/Potential unit=mV"})));
    EXPECT_TRUE(
        refuses([&] { read("E,j\n" + bare, {"Polarization/Current unit=mA"}); }, {"wrong kind of unit"}));
    EXPECT_TRUE(refuses([&] { read("1,-0.3,5\n2,-0.2,9\n"); }, {"no header says which"}));
  }
} // namespace pitfront::testing
