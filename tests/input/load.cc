#include <pitfront/input/units/units.h>

#include "support.h"

namespace pitfront::testing
{
  namespace
  {
    const std::string stress = "Load/Stress=100", thick = "Load/Thickness=50";
  } // namespace

  TEST(Load, TakesTheUnitsOfItsField)
  {
    for (const char *text :
         {"250", "250 MPa", "250MPA", "0.25 GPa", "2.5e8 Pa", "250 N/mm^2", "36.25943 ksi", "36259.43 psi"})
      EXPECT_NEAR(parse_quantity(text, quantities::stress), 250, 1e-4) << text;
    for (const char *text : {"11", "11 MPa sqrt(m)", "11 MPa*sqrt(m)", "11 MPa√m", "11 MPa·m^0.5",
                             "11 MPa m^(1/2)", "11 MPa m1/2", "11 MPa-m½", "11 MN/m^1.5",
                             "347.851 N/mm^(3/2)", "10.01052 ksi sqrt(in)", "10.01052 KSI ROOT IN"})
      EXPECT_NEAR(parse_quantity(text, quantities::stress_intensity), 11, 1e-4) << text;
    EXPECT_NEAR(parse_quantity("30 cycles/min", quantities::frequency), 0.5, 1e-12);
    EXPECT_NEAR(parse_quantity("1e-8 mm/cycle", quantities::growth_per_cycle), 1e-11, 1e-20);
    for (const char *text : {"11 MPa", "11 MPa m", "11 sqrt(m)", "11 V sqrt(m)", "11 MPa sqrt(s)"})
      EXPECT_TRUE(refuses([&] { parse_quantity(text, quantities::stress_intensity); }, {"stress intensity"}))
          << text;
    EXPECT_TRUE(refuses([] { parse_quantity("1 MHz", quantities::frequency); }, {"milli or mega"}));
    read_corruptions("11 ksi*sqrt(in)",
                     [](const std::string &text) { parse_quantity(text, quantities::stress_intensity); });
  }

  TEST(Load, AnyTwoFiguresOfACycleGiveTheThird)
  {
    const std::string peak = "Load/Stress=200", range = "Load/Stress range=180",
                      ratio = "Load/Stress ratio=0.1";
    for (std::vector<std::string> given :
         {std::vector{peak, range}, {peak, ratio}, {range, ratio}, {peak, range, ratio}})
    {
      given.push_back(thick);
      const LoadSettings load = with_settings(given).parameters.load;
      EXPECT_NEAR(load.peak(), 200, 1e-9);
      EXPECT_NEAR(load.ratio(), 0.1, 1e-9);
    }
    EXPECT_TRUE(refuses_settings({thick, stress, range, ratio}, {"a range of 90 MPa"}));
    EXPECT_TRUE(refuses_settings({thick, range}, {"needs two of"}));
    EXPECT_TRUE(refuses_settings({thick, "Load/Stress=-100", ratio}, {"in tension"}));
  }

  TEST(Load, RefusesWhatMakesNoSense)
  {
    EXPECT_TRUE(refuses_settings({stress}, {"needs Load/Thickness"}));
    EXPECT_TRUE(refuses_settings({stress, "Load/Thickness=4"}, {"4 um thick", "5 um deep"}));
    EXPECT_TRUE(refuses_settings({stress, thick, "Pits/List=0, 4, 2; 10, 4, 60, 20"}, {"60 um deep"}));
    EXPECT_TRUE(refuses_settings({stress, "Load/Thickness=10", "Domain/Geometry=3d", "Domain/Width=1e5"},
                                 {"slender"}));
    for (const char *ratio : {"0.5", "-1", "30"})
      EXPECT_TRUE(refuses_settings({stress, thick, std::string("Load/Poisson ratio=") + ratio}, {"stable"}));
    EXPECT_TRUE(refuses_settings({"Load/Stress=2e8", thick}, {"out of range"}));
    EXPECT_TRUE(refuses_settings({stress, thick, "Load/Cross stress=50"}, {"three dimensions"}));
    EXPECT_TRUE(refuses_settings({stress, thick, "Load/Assists dissolution=true"}, {"Averaging length"}));
    for (const char *rule : {"Stress corrosion threshold", "Fatigue threshold", "Critical stress"})
      EXPECT_TRUE(refuses_settings({std::string("Cracking/") + rule + "=5"}, {"needs a load"}));
    EXPECT_TRUE(refuses_settings({stress, thick, "Cracking/Fatigue threshold=2"}, {"cyclic load"}));
    EXPECT_TRUE(refuses_settings(
        {stress, thick, "Load/Stress ratio=0", "Load/Frequency=1", "Cracking/Fatigue threshold=2"},
        {"Paris coefficient"}));
    EXPECT_TRUE(refuses_settings({stress, thick, "Stop/First crack=true"}, {"set a threshold"}));
    EXPECT_TRUE(is_warned(with_settings({thick}), "only with a load"));
    EXPECT_TRUE(is_warned(with_settings({stress, thick, "Load/Poisson ratio=0.49"}), "incompressible"));
  }
} // namespace pitfront::testing
