#include <pitfront/base/constants.h>
#include <pitfront/input/brine.h>

#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <vector>

namespace pitfront::testing
{
  namespace
  {
    using namespace brine;
    using Table = std::vector<std::pair<double, double>>;

    constexpr Salt sodium = Salt::sodium_chloride, magnesium = Salt::magnesium_chloride;
    constexpr double room = 298.15;

    double kelvin(double celsius)
    {
      return celsius + 273.15;
    }
  } // namespace

  TEST(Brine, HasTheMeasuredViscosity)
  {
    // In mPa s. Sodium chloride at 25 degC is from J. Chem. Eng. Data 41, 516 (1996), at 1.0034, 2.9405
    // and 6.0216 mol/kg.
    for (const auto &[c, measured] : Table{{982, 0.9752}, {2770, 1.1930}, {5318, 1.7585}})
      EXPECT_NEAR(1e3 * viscosity({c, 0, 0}, room) / measured, 1, 0.01) << c;

    // Water and magnesium chloride at 20 degC are from the CRC Handbook.
    for (const auto &[c, measured] :
         Table{{0, 1.002}, {546, 1.241}, {1137, 1.570}, {2467, 2.867}, {4022, 7.017}})
      EXPECT_NEAR(1e3 * viscosity({0, c, 0}, kelvin(20)) / measured, 1, 0.025) << c;
  }

  TEST(Brine, SodiumChlorideConductsAsMeasured)
  {
    // In S/m at 25 degC. From 0.6 mol/l these are the values of Chambers, Stokes and Stokes (1956), of which
    // those above 1 mol/l have not been checked against the paper. The first two are the standard ones of
    // textbooks.
    for (const auto &[c, measured] : Table{{10, 0.1185},
                                           {100, 1.0674},
                                           {600, 5.50},
                                           {1000, 8.57},
                                           {2000, 14.94},
                                           {3000, 19.67},
                                           {4000, 22.89},
                                           {5000, 24.73}})
      EXPECT_NEAR(conductivity(sodium, c, room) / measured, 1, 0.02) << c;
  }

  TEST(Brine, ConductsMoreWhenWarm)
  {
    // McCleskey's fit to his measurements, J. Chem. Eng. Data 56, 317 (2011). In dilute solution, a litre
    // holds the water of a litre of water.
    for (const auto &[t, density] : Table{{5, 1000.0}, {25, 997.0}, {40, 992.2}, {60, 983.2}})
      for (const double m : {0.01, 0.1, 0.3})
      {
        const double limit = 67.03 + t * (2.196 + t * 0.008967), slope = 44.55 + t * (1.762 + t * 0.00726);
        const double measured = 0.1 * m * (limit - slope * std::sqrt(m) / (1 + 1.3 * std::sqrt(m)));
        EXPECT_NEAR(conductivity(sodium, m * density, kelvin(t)) / measured, 1, 0.02) << t << " " << m;
      }

    // The fit of Sen and Goode (1992) reaches saturation. Its gain from 20 to 60 degC is for a fixed
    // molality, so the concentration falls by the 2% that the solution expands.
    const auto fit = [](double m, double t)
    { return m * (5.6 + t * (0.27 - 1.51e-4 * t) - (2.36 + 0.099 * t) / (1 / std::sqrt(m) + 0.214)); };
    for (const auto &[c, m] : Table{{1069, 1.092}, {3055, 3.259}, {5325, 6.012}})
      EXPECT_NEAR(conductivity(sodium, 0.98 * c, kelvin(60)) / conductivity(sodium, c, kelvin(20)) /
                      (fit(m, 60) / fit(m, 20)),
                  1, 0.04)
          << c;
  }

  TEST(Brine, MagnesiumChlorideConductsAsMeasured)
  {
    // The CRC Handbook, in S/m at 20 degC, from 1 to 30% by mass.
    for (const auto &[c, measured] :
         Table{{106, 1.66}, {213, 3.12}, {546, 6.69}, {1137, 10.8}, {2467, 13.4}, {4022, 9.8}})
      EXPECT_NEAR(conductivity(magnesium, c, kelvin(20)) / measured, 1, 0.02) << c;
  }

  TEST(Brine, TheMobilitiesGiveTheConductivityOfSodiumChloride)
  {
    EXPECT_NEAR(mobility_factor({}, room), 1, 1e-12);
    const double ideal =
        faraday_constant * faraday_constant / (gas_constant * 320) * (1.33e-9 + 2.033e-9) * 3000;
    EXPECT_NEAR(conductivity(sodium, 3000, 320) / (ideal * mobility_factor({3000, 0, 0}, 320)), 1, 1e-12);
  }

  TEST(Brine, HoldsTheMeasuredOxygen)
  {
    // The tables of the US Geological Survey have 9.09 mg/l in fresh water at 20 degC.
    EXPECT_NEAR(oxygen_in_water(kelvin(20)) * 32, 9.09, 0.01);

    // Benson and Krause (1984) measured sea water. Its sodium and potassium are taken as sodium, and its
    // magnesium and calcium as magnesium.
    const double measured = std::exp(-35 * (0.017674 - 10.754 / room + 2140.7 / (room * room)));
    EXPECT_NEAR(oxygen_solubility_factor({490, 64, 0}, room) / measured, 1, 0.01);
    EXPECT_EQ(oxygen_solubility_factor({}, room), 1);
  }

  TEST(Brine, OxygenDiffusesAboutAsStokesAndEinsteinSay)
  {
    EXPECT_NEAR(oxygen_diffusivity_factor({}, room), 1, 1e-12);
    for (const double t : {kelvin(5), kelvin(40), kelvin(60)})
    {
      const Solutes s = {3000, 0, 0};
      EXPECT_NEAR(oxygen_diffusivity_factor(s, t) / (t / room * viscosity({}, room) / viscosity(s, t)), 1,
                  0.07);
    }
  }

  TEST(Brine, SaltsGetWetAndSaturateAsMeasured)
  {
    // Greenspan, J. Res. Natl. Bur. Stand. 81A, 89 (1977).
    EXPECT_NEAR(deliquescence_humidity(sodium, room), 0.753, 0.001);
    EXPECT_NEAR(deliquescence_humidity(magnesium, room), 0.328, 0.001);

    // At 20 degC the solubilities are 26.4 and 35.4% by mass. The densities are extrapolated from tables that
    // end at 26 and 30%.
    EXPECT_NEAR(saturation_concentration(sodium, kelvin(20)) * molar_mass(sodium) / (0.264 * 1200.6), 1,
                0.005);
    EXPECT_NEAR(saturation_concentration(magnesium, kelvin(20)) * molar_mass(magnesium) / (0.354 * 1333), 1,
                0.01);
  }

  TEST(Brine, AFilmOfSodiumChlorideIsAsThickAsPublished)
  {
    // In micrometres for 1 g/m^2, from COMSOL's example of atmospheric corrosion.
    for (const auto &[humidity, thickness] : Table{{0.80, 3.7}, {0.89, 5.9}, {0.95, 11.9}, {0.98, 28.3}})
      EXPECT_NEAR(1e3 / (molar_mass(sodium) * concentration_at(sodium, humidity, room)) / thickness, 1,
                  0.015);
  }

  TEST(Brine, AFilmGoesFromSaturationToRaoultsLaw)
  {
    for (const auto &[salt, ions] : {std::pair{sodium, 2}, std::pair{magnesium, 3}})
    {
      EXPECT_NEAR(concentration_at(salt, 1 - 1e-6, room) * ions / (1e-6 * 997 / 0.018015), 1, 0.01);
      for (const double t : {250.0, 280.0, room, 340.0, 380.0})
      {
        const double wet = deliquescence_humidity(salt, t);
        double last = saturation_concentration(salt, t);
        EXPECT_EQ(concentration_at(salt, 0, t), last);
        EXPECT_NEAR(concentration_at(salt, wet + 1e-9, t) / last, 1, 1e-6);
        for (int step = 1; step < 50; ++step)
        {
          const double c = concentration_at(salt, wet + (1 - wet) * step / 50, t);
          ASSERT_TRUE(c > 0 && c < last) << t << " " << step;
          last = c;
        }
      }
    }
  }

  TEST(Brine, IsBoundedAndMonotoneFarBeyondSaturation)
  {
    std::mt19937 random(11);
    std::uniform_real_distribution<double> unit;
    const auto draw = [&](double most) { return unit(random) < 0.25 ? 0 : most * std::pow(unit(random), 3); };
    for (int trial = 0; trial < 20000; ++trial)
    {
      const double far = trial % 100 == 0 ? 1e300 : 1;
      const Solutes s = {draw(2e4 * far), draw(1.2e4 * far), draw(1.2e4 * far)};
      const Solutes more = {1.05 * s.sodium, 1.05 * s.magnesium, 1.05 * s.metal};
      const double t = 240 + 150 * unit(random);
      for (const auto factor : {mobility_factor, oxygen_solubility_factor, oxygen_diffusivity_factor})
      {
        ASSERT_TRUE(factor(s, t) > 1e-5 && factor(s, t) < 5) << trial;
        ASSERT_GE(factor(s, t + 1), factor(s, t)) << trial;

        // The fit for nickel chloride lies a little below the viscosity of water at first.
        ASSERT_LT(factor(more, t), 1.001 * factor(s, t)) << trial;
        ASSERT_GT(factor(more, t), 0.5 * factor(s, t)) << trial;
      }
      ASSERT_LE(viscosity(s, t + 1), viscosity(s, t)) << trial;
      ASSERT_TRUE(oxygen_in_water(t + 1) > 0 && oxygen_in_water(t + 1) <= oxygen_in_water(t)) << trial;
    }
  }
} // namespace pitfront::testing
