#include "sweeps.h"

#include <algorithm>

namespace pitfront::testing
{
  namespace
  {
    using Potentiostats = SweepTest;

    /// Rows in which E stands for the potential, and I for the current density times `scale`.
    std::string rows_like(const std::string &pattern, double scale,
                          const std::vector<int> &vertices = {-700, -100})
    {
      return sweep_rows(
          vertices,
          [&](double e, double j)
          {
            std::string row;
            for (const char c : pattern)
              row += c == 'E' ? rounded(e) : c == 'I' ? rounded(j * scale, 10) : std::string(1, c);
            return row + "\r\n";
          });
    }

    std::string with_commas(std::string text)
    {
      std::replace(text.begin(), text.end(), '.', ',');
      return text;
    }

    /// These electrodes have an area of 2 cm^2.
    constexpr double amperes = 2e-4;
    const std::string area = "Polarization/Area=2 cm2";

    std::string gamry_table(const std::string &name, const std::vector<int> &vertices)
    {
      return name + "\tTABLE\n\tPt\tVf\tIm\tOver\n\t#\tV vs. Ref.\tA\tbits\n" +
             rows_like("\t0\tE\tI\t...", amperes, vertices);
    }

    const std::string gamry_top =
        "EXPLAIN\nTAG\tCV\nNOTES\tNOTES\t3\t&Notes...\n\tAREA QUANT 50 mm2\nCURVE TABLE below\n\n"
        "AREA\tQUANT\t2.0\tSample &Area (cm^2)\n";

    std::string biologic(const std::string &technique, const std::string &headings,
                         const std::string &pattern)
    {
      return "EC-Lab ASCII FILE\nNb header lines : 8\n\n" + technique +
             "\nComments : \nEwe/V and I/mA look fine\n"
             "Electrode surface area : 2.000 cm\xB2\n" +
             headings + "\n" + rows_like(pattern, 1e3 * amperes);
    }

    std::string corrware(const std::string &technique, const std::string &current, double scale)
    {
      return "CORRW ASCII\n  Open Circuit Potential (V): -0.405\n    Surface Area:   2\n    Polarity:  0\n  "
             "Begin Experiment:  " +
             technique + "\t[0.1 OC]\tEisen.cor\n  Data Points: 31\n  E(Volts)\t" + current +
             "\tT(Seconds)\nEnd Comments\n" + rows_like("E\tI\t1", scale);
    }

    std::string versastudio(const std::string &action, const std::string &rows)
    {
      return "<Application>\nName=VersaStudio\n</Application>\n<Action0>\nWorking Electrode Area "
             "(cm2)=2\nName=Common\n</Action0>\n"
             "<Action1>\nName=Open Circuit\n</Action1>\n<Action2>\nName=" +
             action +
             "\n</Action2>\n<Segment1>\nType=2\n"
             "Definition=Point #, E(V), I(A), Current Range, E Applied(V), Frequency(Hz), E Real, E2(V), "
             "ActionId, 0\n" +
             rows + "</Segment1>\n<Graph1>\nShow=1\n</Graph1>\n";
    }

    std::string pstrace(const std::string &units, const std::string &rows)
    {
      return "Date and time:,2024-01-01 12:05:00\nNotes:\n,,\nCyclic Voltammetry: CV i vs E\nDate and time "
             "measurement:,2024-01-01 12:00:00,\n" +
             units + "\n" + rows;
    }

    /// Files that state their area, or have densities.
    std::vector<std::string> complete_files()
    {
      return {gamry_top + gamry_table("CURVE", {-700, -100}) + "EXPERIMENTABORTED\tTOGGLE\tT\n",
              with_commas(biologic("Linear Sweep Voltammetry", "mode\tEwe/V\t<I>/mA\tI Range\t<Ewe>/V",
                                   "2\tE\tI\t37\t0")),
              corrware("Potentiodynamic", "I(A/cm2)", 1e-4),
              with_commas(corrware("Potentiodynamic", "I(Amps)", amperes)),
              versastudio("Potentiodynamic", rows_like("0,E,0,5,0,0,0,0,1", 1, {-400, -200}) +
                                                 rows_like("0,E,I,5,0,0,0,0,2", amperes) +
                                                 rows_like("0,E,1,5,0,99,0,0,3", 1, {-100, 0}))};
    }

    std::vector<std::string> files_without_area()
    {
      return {"# Potential applied (V);Time (s);WE(1).Current (A);Index;Current range\n" +
                  rows_like("E;1;I;1;10 mA", amperes),
              "Current range\tPotential applied (V)\tCurrent (A)\n" + rows_like("10 mA\tE\tI", amperes),
              "Potential applied (V);WE(1).Current (A);WE(1).Potential (V)\n" +
                  with_commas(rows_like("0.5;I;E", amperes)),
              pstrace("V,\xB5"
                      "A",
                      rows_like("E,I", 1e6 * amperes)),
              pstrace("s;mA;V;mA;V;mA",
                      with_commas(rows_like("1;2;E;-0.5;E;I", 1e3 * amperes, {-700, -100, -300})))};
    }
  } // namespace

  TEST_F(Potentiostats, EveryFormatGivesTheTrueCurveWithoutWarnings)
  {
    for (const std::string &text : complete_files())
    {
      EXPECT_TRUE(is_true_up_to(-0.1, read(text))) << text;
      EXPECT_EQ(read(text).warnings, std::vector<std::string>());
      EXPECT_TRUE(is_true_up_to(-0.1, read(text, {"Polarization/Area=1 cm2"}), 2)) << text;
    }
    for (const std::string &text : files_without_area())
    {
      EXPECT_TRUE(refuses([&] { read(text); }, {"Polarization/Area"})) << text;
      const Case input = read(text, {area});
      EXPECT_NEAR(input.parameters.polarization.curve->anodic.back().current_density, true_density(-0.1),
                  1e-5)
          << text;
      EXPECT_EQ(input.warnings, std::vector<std::string>());
    }
  }

  TEST_F(Potentiostats, ARiseMayCrossGamrysTables)
  {
    const Case input = read(gamry_top + gamry_table("CURVE1", {-320, -700, -300}) +
                            gamry_table("CURVE2", {-280, -100, -500}) + "CURVE3\tTABLE\n");
    EXPECT_TRUE(is_true_up_to(-0.1, input));
    EXPECT_TRUE(is_noted(input.parameters, "(CURVE1, CURVE2)"));
  }

  TEST_F(Potentiostats, TablesAfterTheBranchAreNoPartOfTheModel)
  {
    const std::string first = gamry_top + gamry_table("CURVE1", {-700, -100, -700});
    EXPECT_EQ(model_fingerprint(read(first).parameters),
              model_fingerprint(read(first + gamry_table("CURVE2", {-680, -100})).parameters));
  }

  TEST_F(Potentiostats, OtherTechniquesAreRefusedByName)
  {
    const std::pair<std::string, std::string> examples[] = {
        {"EXPLAIN\nTAG\tCORPOT\n", "rest potential at open circuit, which the file calls 'CORPOT'"},
        {"EXPLAIN\nTAG\tMINE\nZCURVE\tTABLE\n", "impedance"},
        {"EXPLAIN\nCURVE\tTABLE\n\tT\tVf\n\ts\tV\n\t1\t-0.3\n", "no current"},
        {biologic("Chronoamperometry / Chronocoulometry", "Ewe/V\tI/mA", "E\tI"),
         "hold at constant potential"},
        {biologic("Chronopotentiometry", "Ewe/V\tI/mA", "E\tI"), "hold at constant current"},
        {biologic("Mine", "Ewe/V\ttime/s", "E\t1"), "no current"},
        {corrware("Potentiostatic", "I(A/cm2)", 1), "hold at constant potential"},
        {versastudio("Potentiostatic EIS", ""), "impedance"},
        {versastudio("Mine", rows_like("0,E,1,5,0,99,0,0,3", 1)), "impedance"},
        {pstrace("s,mA", "1,2\n"), "current against time"},
        {pstrace("s,V", "1,2\n"), "potential against time"},
        {"Time (s);WE(1).Potential (V);Current range\n1;-0.3;10 mA\n", "no current"}};
    for (const auto &example : examples)
      EXPECT_TRUE(refuses([&] { read(example.first, {area}); }, {example.second})) << example.first;
  }

  TEST_F(Potentiostats, AMistakeNamesItsLineAndDamageGivesOnlyMessages)
  {
    std::vector<std::string> files = complete_files();
    for (const std::string &text : files_without_area())
      files.push_back(text);
    for (std::string text : files)
    {
      read_corruptions(
          text, [&](const std::string &damaged) { read(damaged, {area}); }, 150);
      const std::size_t at = std::min(text.find("-0.68"), text.find("-0,68"));
      const std::string line = std::to_string(1 + std::count(text.begin(), text.begin() + at, '\n'));
      EXPECT_TRUE(refuses([&] { read(text.replace(at, 1, "x"), {area}); }, {"sweep.txt:" + line + ": "}))
          << text;
    }
  }
} // namespace pitfront::testing
