#include "unit_symbols.h"

#include <pitfront/base/vec2.h>
#include <pitfront/input/text/words.h>

namespace pitfront
{
  namespace
  {
    using Dimension = decltype(Unit::dimension);
    constexpr Dimension length{1}, duration{0, 1}, current{0, 0, 1}, voltage{0, 0, 0, 1},
        conductance{0, 0, 1, -1}, amount{0, 0, 0, 0, 1}, temperature{0, 0, 0, 0, 0, 1},
        angle{0, 0, 0, 0, 0, 0, 1}, mass{0, 0, 0, 0, 0, 0, 0, 1}, volume{3}, concentration{-3, 0, 0, 0, 1},
        rate{0, -1}, force{1, -2, 0, 0, 0, 0, 0, 1}, stress{-1, -2, 0, 0, 0, 0, 0, 1};

    /// In Pa. The unit of mass is the gram, so a pascal has the power of ten 3.
    constexpr double psi = 6894.757293168;

    struct Symbol
    {
      std::string_view spellings;
      Unit unit;
      bool takes_prefix = false;
    };

    constexpr Symbol symbols[] = {{"m metre metres meter meters", {length}, true},
                                  {"micron microns", {length, 1, -6}},
                                  {"\u00C5 \u212B A\u030A angstrom angstroms", {length, 1, -10}},
                                  {"in inch inches", {length, 254, -4}},
                                  {"mil mils", {length, 254, -7}},
                                  {"l litre liter", {volume, 1, -3}, true},
                                  {"s sec secs second seconds", {duration}, true},
                                  {"min mins minute minutes", {duration, 60}},
                                  {"h hr hrs hour hours", {duration, 3600}},
                                  {"d day days", {duration, 86400}},
                                  {"week weeks", {duration, 7 * 86400}},
                                  {"yr year years", {duration, 365.25 * 86400}},
                                  {"A amp amps ampere amperes", {current}, true},
                                  {"V volt volts", {voltage}, true},
                                  {"S siemens", {conductance}, true},
                                  {"mol mole moles", {amount}, true},
                                  {"M", {concentration, 1, 3}, true},
                                  {"g gram grams", {mass}, true},
                                  {"K kelvin", {temperature}},
                                  {"rad radian radians", {angle}, true},
                                  {"deg degree degrees \u00B0 \u00BA", {angle, pi / 180}},
                                  {"Hz hertz", {rate}, true},
                                  {"cycle cycles", {}},
                                  {"Pa", {stress, 1, 3}},
                                  {"kPa", {stress, 1, 6}},
                                  {"MPa", {stress, 1, 9}},
                                  {"GPa", {stress, 1, 12}},
                                  {"psi", {stress, psi, 3}},
                                  {"ksi", {stress, psi, 6}},
                                  {"N", {force, 1, 3}},
                                  {"MN", {force, 1, 9}},
                                  {"% percent", {{}, 1, -2}}};

    struct Prefix
    {
      std::string_view spelling;
      int power_of_ten;
    };

    // There is no mega, so that MV and MM in a file of capitals are millivolts and millimetres.
    // Micro may be the micro sign, the Greek mu, or the capital of these.
    constexpr Prefix prefixes[] = {{"", 0},    {"k", 3},       {"d", -1},      {"c", -2},      {"m", -3},
                                   {"u", -6},  {"\u00B5", -6}, {"\u03BC", -6}, {"\u039C", -6}, {"n", -9},
                                   {"p", -12}, {"centi", -2},  {"milli", -3},  {"micro", -6},  {"nano", -9}};
  } // namespace

  std::vector<Unit> symbol_readings(std::string_view symbol)
  {
    std::vector<Unit> readings;
    const std::string lower = folded(symbol);
    for (const Prefix &prefix : prefixes)
    {
      if (!starts_with(lower, prefix.spelling))
        continue;
      const std::string_view stem = symbol.substr(prefix.spelling.size());
      const std::string lower_stem = folded(stem);
      for (const Symbol &known : symbols)
        for (std::string_view rest = known.spellings; !rest.empty();)
        {
          const std::string_view spelling = take_word(rest);
          // Molar keeps its capital, or any length would pass for a concentration.
          const bool matches = spelling == "M" ? stem == spelling : lower_stem == folded(spelling);
          if (!matches || !(prefix.spelling.empty() || known.takes_prefix))
            continue;
          Unit unit = known.unit;
          unit.power_of_ten += prefix.power_of_ten;
          readings.insert(stem == spelling ? readings.begin() : readings.end(), unit);
        }
    }
    return readings;
  }
} // namespace pitfront
