#include <pitfront/base/errors.h>
#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>
#include <pitfront/input/units/units.h>

#include "unit_symbols.h"

#include <algorithm>
#include <cmath>
#include <regex>

namespace pitfront
{
  namespace
  {
    /// Spells out superscripts and the signs for multiplication in ASCII.
    std::string plain_notation(std::string_view unit)
    {
      static constexpr std::pair<std::string_view, std::string_view> forms[] = {
          {"\u00B9", "1"}, {"\u00B2", "2"}, {"\u00B3", "3"}, {"\u207B", "-"},
          {"\u00B7", " "}, {"\u22C5", " "}, {"**", ""},      {"^", ""},
          {"*", " "},      {".", " "},      {"per ", "/"},   {"PER ", "/"}};
      std::string text(unit);
      for (const auto &[from, to] : forms)
        for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at))
          text.replace(at, from.size(), to);
      return text;
    }

    Unit product(Unit a, const Unit &b, int power)
    {
      for (std::size_t i = 0; i < a.dimension.size(); ++i)
        a.dimension[i] += power * b.dimension[i];
      a.factor *= std::pow(b.factor, power);
      a.power_of_ten += power * b.power_of_ten;
      return a;
    }

    /// Every reading of a unit, the most literal first; none if it is malformed or has an unknown symbol.
    std::vector<Unit> unit_readings(std::string_view unit)
    {
      constexpr std::size_t longest = 40, most_readings = 256;
      if (unit.size() > longest)
        return {};
      const std::string text = plain_notation(unit);
      std::vector<Unit> readings(1);

      // All that follows a slash divides, up to the closing bracket: mol/cm^2 s is mol/(cm^2 s).
      std::vector<int> outer_signs = {1};
      int sign = 1;
      bool needs_symbol = !text.empty();
      for (std::size_t i = starts_with(text, "1/") ? 1 : 0; i < text.size();)
      {
        const std::size_t start = i++;
        if (text[start] == '/')
        {
          sign = -outer_signs.back();
          needs_symbol = true;
        }
        else if (text[start] == '(')
          outer_signs.push_back(sign);
        else if (text[start] == ')' && outer_signs.size() > 1)
        {
          sign = outer_signs.back();
          outer_signs.pop_back();
        }
        else if (!is_blank(text[start]))
        {
          i = std::min(text.find_first_of(" \t/()-_0123456789", start), text.size());
          const std::vector<Unit> meanings = symbol_readings(std::string_view(text).substr(start, i - start));
          int power = sign;
          if (text[i] == '-' && is_digit(text[i + 1]))
          {
            power = -power;
            ++i;
          }
          if (is_digit(text[i]))
            power *= text[i++] - '0';
          std::vector<Unit> longer;
          for (const Unit &reading : readings)
            for (const Unit &meaning : meanings)
              longer.push_back(product(reading, meaning, power));
          if (longer.empty() || longer.size() > most_readings)
            return {};
          readings = longer;
          needs_symbol = false;
        }
      }
      return outer_signs.size() == 1 && !needs_symbol ? readings : std::vector<Unit>();
    }

    /// The scales of temperature that do not start at absolute zero.
    std::optional<Conversion> thermometer(std::string_view unit)
    {
      std::string name = folded(unit);
      for (const std::string_view degree : {"degrees", "degree", "deg", "\u00B0", "\u00BA"})
        if (starts_with(name, degree))
          name.erase(0, degree.size());
      if (name == "c" || name == "celsius" || name == "\u2103")
        return Conversion{1, 0, 273.15};
      if (name == "f" || name == "fahrenheit")
        return Conversion{5.0 / 9, 0, 273.15 - 32 * 5.0 / 9};
      return std::nullopt;
    }

    /// Among lower-case letters, a capital M before another capital was probably meant.
    bool may_mean_mega(std::string_view unit)
    {
      return unit.size() > 2 && unit[0] == 'M' &&
             (unit[1] == 'S' || unit[1] == 'A' || unit[1] == 'V' || unit[1] == 'H') &&
             std::any_of(unit.begin(), unit.end(), [](char c) { return c >= 'a' && c <= 'z'; });
    }

    /// A stress times the root of a length, as in "ksi sqrt(in)", "MPa m^0.5" or "N/mm^(3/2)".
    Conversion stress_intensity_unit(std::string_view unit)
    {
      constexpr std::size_t longest = 40;
      static const std::string times = "(?:[ *.-]|\u00B7)", power = R"((?:\^|\*\*)?\(?)";
      static const std::regex forms[] = {
          std::regex("(.+?)" + times + "*(?:sqrt|root|\u221A) *\\(?([a-z]+)\\)?", std::regex::icase),
          std::regex("(.+?)" + times + "+([a-z]+)" + power + "(?:0\\.5|1/2|\u00BD)\\)?", std::regex::icase),
          std::regex("(.+)/([a-z]+)" + power + R"((1\.5|3/2)\)?)", std::regex::icase)};
      const std::string text(unit.size() <= longest ? unit : "");
      for (const std::regex &form : forms)
        if (std::smatch parts; std::regex_match(text, parts, form))
        {
          const std::string per_area = parts[3].matched ? "/" + parts.str(2) + "^2" : "";
          const std::optional<Conversion> stress = try_unit(parts.str(1) + per_area, quantities::stress);
          const std::optional<Conversion> length = try_unit(parts.str(2), quantities::length);
          if (stress && length)
            return {(*stress)(1) * std::sqrt((*length)(1) / 1e6)};
        }
      throw InputError(in_quotes(unit) +
                       " is not a known unit for a stress intensity, such as MPa sqrt(m) or ksi sqrt(in)");
    }
  } // namespace

  double Conversion::operator()(double value) const
  {
    value *= factor;
    if (power_of_ten != 0 && std::isfinite(value))
    {
      // Moving the decimal point of the text avoids the rounding of a multiplication.
      const std::string text = format_number(value);
      const std::size_t e = text.find('e');
      const int exponent = power_of_ten + (e == std::string::npos ? 0 : std::stoi(text.substr(e + 1)));
      value = parse_number(text.substr(0, e) + "e" + std::to_string(exponent))
                  .value_or(value * std::pow(10.0, power_of_ten));
    }
    return value + offset;
  }

  Conversion parse_unit(std::string_view unit, const Quantity &quantity)
  {
    unit = trimmed(unit);
    if (unit.size() >= 2 &&
        ((unit[0] == '[' && unit.back() == ']') || (unit[0] == '(' && unit.find(')') == unit.size() - 1)))
      unit = trimmed(unit.substr(1, unit.size() - 2));
    // The reference electrode, as in "mV vs. SCE", is no part of the unit.
    if (quantity.unit == "V")
      unit = trimmed(unit.substr(0, std::min(unit.find(" vs"), unit.find(" VS"))));
    if (unit.empty() || unit == quantity.unit)
      return {};
    if (quantity.unit == quantities::stress_intensity.unit)
      return stress_intensity_unit(unit);
    const std::optional<Conversion> scale = thermometer(unit);
    if (scale && quantity.unit == "K")
      return *scale;

    const Unit target = unit_readings(quantity.unit).at(0);
    const std::vector<Unit> readings = unit_readings(unit);
    for (const Unit &reading : readings)
      if (reading.dimension == target.dimension)
      {
        if (may_mean_mega(unit))
          throw InputError("the M of " + in_quotes(unit) +
                           " could be milli or mega; write m, or a power of ten");
        return {reading.factor / target.factor, reading.power_of_ten - target.power_of_ten, 0};
      }
    const std::string kind(quantity.name);
    throw InputError(in_quotes(unit) + (readings.empty() && !scale
                                            ? " is not a known unit for " + kind
                                            : " is the wrong kind of unit for " + kind));
  }

  std::optional<Conversion> try_unit(std::string_view unit, const Quantity &quantity)
  {
    try
    {
      return parse_unit(unit, quantity);
    }
    catch (const InputError &)
    {
      return std::nullopt;
    }
  }

  double parse_quantity(std::string_view text, const Quantity &quantity)
  {
    text = trimmed(text);
    if (text.empty())
      throw InputError("the value is missing");
    std::string_view rest = text;
    std::optional<double> value = take_number(rest);
    if (!value)
      throw InputError(in_quotes(text) + " is not a finite number");
    if (may_group_thousands(text.substr(0, text.size() - rest.size()), ','))
      throw InputError("the comma in " + in_quotes(text) +
                       " could mark decimals or thousands; write a point or no mark");

    rest = trimmed(rest);
    if (rest.size() > 1 && rest[0] == '/' && is_digit(trimmed(rest.substr(1))[0]))
    {
      rest = trimmed(rest.substr(1));
      *value /= take_number(rest).value_or(0);
      rest = trimmed(rest);
    }
    if (!rest.empty() && !starts_with(rest, "1/") && (is_digit(rest[0]) || rest.find_first_of(",.';") == 0))
      throw InputError(in_quotes(text) + " is not one number; write one value, with no mark for thousands");
    const double result = parse_unit(rest, quantity)(*value);
    if (!std::isfinite(result))
      throw InputError(in_quotes(text) + " is not a finite number");
    return result;
  }
} // namespace pitfront
