#include <pitfront/base/vec2.h>
#include <pitfront/input/units/units.h>

#include "support.h"

#include <cmath>

namespace pitfront::testing
{
  namespace q = quantities;

  TEST(Units, ConvertExactlyInAnyLetterCase)
  {
    const std::tuple<std::string, Quantity, double> examples[] = {{"7", q::length, 7},
                                                                  {"2 mm", q::length, 2000},
                                                                  {"0.07mm", q::length, 70},
                                                                  {"5 µm", q::length, 5},
                                                                  {"5 \u03BCm", q::length, 5},
                                                                  {"1e-6 m", q::length, 1},
                                                                  {"0,5 microns", q::length, 0.5},
                                                                  {"3 h", q::time, 10800},
                                                                  {"2 min", q::time, 120},
                                                                  {"5 ms", q::time, 0.005},
                                                                  {"-140 mV", q::potential, -0.14},
                                                                  {"25 degC", q::temperature, 298.15},
                                                                  {"25°C", q::temperature, 298.15},
                                                                  {"143 mol/l", q::concentration, 143e3},
                                                                  {"40 mS/cm", q::conductivity, 4},
                                                                  {"4 mol/cm^2/s", q::molar_flux, 4e4},
                                                                  {"4 mol/(cm^2 s)", q::molar_flux, 4e4},
                                                                  {"4 mol cm-2 s^-1", q::molar_flux, 4e4},
                                                                  {"4 mol·cm⁻²·s⁻¹", q::molar_flux, 4e4},
                                                                  {"2 1/um", q::per_length, 2},
                                                                  {"2/mm", q::per_length, 0.002},
                                                                  {"2 per mm", q::per_length, 0.002},
                                                                  {"1/4", q::number, 0.25},
                                                                  {"65 %", q::number, 0.65},
                                                                  {"3 mA/cm^2", {"", "A/m^2"}, 30},
                                                                  {"1e-5 cm2/s", {"", "m^2/s"}, 1e-9},
                                                                  {"2 mA/mm", {"", "A/m"}, 2},
                                                                  {"10 mV/s", {"", "V/s"}, 0.01},
                                                                  {"180 degrees", {"", "rad"}, pi}};
    for (auto [text, quantity, value] : examples)
    {
      EXPECT_EQ(parse_quantity(text, quantity), value) << text;
      for (int (*const change)(int) : {::toupper, ::tolower})
      {
        for (char &c : text)
          c = static_cast<char>(change(static_cast<unsigned char>(c)));
        EXPECT_EQ(parse_quantity(text, quantity), value) << text;
      }
    }
    EXPECT_EQ(parse_quantity("143 M", q::concentration), 143e3);
    EXPECT_DOUBLE_EQ(parse_quantity("77 °F", q::temperature), 298.15);
  }

  TEST(Units, RefusalsNameTheCause)
  {
    const std::tuple<std::string, Quantity, std::string> examples[] = {
        {"3 h", q::length, "wrong kind of unit for a length"},
        {"143 mm", q::concentration, "wrong kind"},
        {"25 degC", q::time, "wrong kind"},
        {"2 mm", q::number, "wrong kind"},
        {"3 furlongs", q::length, "not a known unit"},
        {"4 S/", q::conductivity, "not a known unit"},
        {"4 S/(m", q::conductivity, "not a known unit"},
        {"1 MS/m", q::conductivity, "milli or mega"},
        {"1,250", q::length, "decimals or thousands"},
        {"1 250", q::length, "not one number"},
        {"NaN", q::length, "not a finite number"},
        {"1/0", q::number, "not a finite number"},
        {"1e308 km", q::length, "not a finite number"},
        {" ", q::length, "missing"}};
    for (const auto &example : examples)
      EXPECT_TRUE(refuses([&] { parse_quantity(std::get<0>(example), std::get<1>(example)); },
                          {std::get<2>(example)}))
          << std::get<0>(example);
  }

  TEST(Units, WhateverIsAcceptedIsFinite)
  {
    read_corruptions("4.5e1 mol/(cm^2 s)", [](const std::string &text)
                     { EXPECT_TRUE(std::isfinite(parse_quantity(text, q::molar_flux))) << text; });
  }
} // namespace pitfront::testing
