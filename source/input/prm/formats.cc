#include "formats.h"

#include <pitfront/input/text/text.h>

#include "prm_file.h"

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <cmath>

namespace pitfront::formats
{
  namespace fs = std::filesystem;

  Format<double> real(const Quantity &quantity, Range range)
  {
    const std::string unit = quantity.unit.empty() ? "" : " " + std::string(quantity.unit);
    const auto write = [unit](double value) { return format_number(value) + unit; };
    const auto read = [=](std::string_view text, const fs::path &)
    {
      const double value = parse_quantity(unquoted(text), quantity);
      if (range.contains(value))
        return value;
      const bool customary = parse_number(unquoted(text)).has_value() &&
                             range.contains(parse_unit(quantity.customary_unit, quantity)(value));
      throw InputError(
          write(value) + " is out of range" +
          did_you_mean(customary ? format_number(value) + " " + std::string(quantity.customary_unit) : ""));
    };
    const std::string low = format_number(range.low);
    return {(range.includes_low ? low + " to " : "above " + low + ", up to ") + write(range.high), read,
            write};
  }

  Format<long long> whole_number(long long low, long long high)
  {
    const Format<double> number =
        real(quantities::number, {static_cast<double>(low), static_cast<double>(high)});
    const auto read = [number](std::string_view text, const fs::path &base)
    {
      const double value = number.read(text, base);
      if (value != std::floor(value))
        throw InputError(in_quotes(text) + " is not a whole number");
      if (may_group_thousands(text, '.'))
        throw InputError("the point in " + in_quotes(text) +
                         " could mark decimals or thousands; write no mark");
      return static_cast<long long>(value);
    };
    return {"a whole number from " + std::to_string(low) + " to " + std::to_string(high), read,
            [](long long value) { return std::to_string(value); }};
  }

  bool is_word(std::string_view text, const std::string &word)
  {
    const std::string typed = folded(unquoted(text));
    if (typed.empty() || typed == word || (typed == "auto" && word == "automatic"))
      return true;
    if (is_letter(typed[0]) && !closest_name(typed, {word}).empty())
      throw InputError(in_quotes(text) + " is not a number" + did_you_mean(word));
    return false;
  }

  std::size_t read_choice(std::string_view text, const std::vector<std::string> &names)
  {
    text = unquoted(text);
    for (std::size_t i = 0; i < names.size(); ++i)
      if (folded(names[i]) == folded(text))
        return i;
    throw InputError(text.empty()
                         ? "the value is missing"
                         : in_quotes(text) + " is not a choice" + did_you_mean(closest_name(text, names)));
  }

  Format<bool> boolean()
  {
    return {"true or false",
            [](std::string_view text, const fs::path &) {
              return read_choice(text, {"false", "true", "no", "yes", "off", "on", "0", "1"}) % 2 == 1;
            },
            [](bool value) { return value ? "true" : "false"; }};
  }

  Format<std::string> unit_of(const std::vector<Quantity> &kinds, const std::string &examples)
  {
    const auto read = [kinds](std::string_view text, const fs::path &)
    {
      if (is_word(text, "automatic"))
        return std::string();
      const std::string_view unit = unquoted(text);
      if (std::none_of(kinds.begin(), kinds.end(),
                       [&](const Quantity &kind) { return try_unit(unit, kind); }))
        parse_unit(unit, kinds.front());
      return std::string(unit);
    };
    return {"automatic, or a unit such as " + examples, read,
            [](const std::string &unit) { return unit.empty() ? "automatic" : unit; }};
  }

  Format<std::string> unit_or_length()
  {
    const Format<std::string> unit = unit_of({quantities::length}, "nm");
    const auto read = [unit](std::string_view text, const fs::path &base)
    {
      std::string_view rest = unquoted(text);
      return take_number(rest) ? size().write(size().read(text, base)) : unit.read(text, base);
    };
    return {unit.allowed + ", or a length such as 50 um", read, unit.write};
  }

  double length_of_unit(const std::string &unit)
  {
    return is_digit(unit[0]) ? parse_quantity(unit, quantities::length)
                             : parse_unit(unit, quantities::length)(1);
  }

  Format<fs::path> file()
  {
    const auto read = [](std::string_view text, const fs::path &base)
    { return unquoted(text).empty() ? fs::path() : resolve_path(text, base); };
    const auto write = [](const fs::path &path)
    {
      const std::string text = path.string();
      return text.find_first_of("#\\ \t\"'") == std::string::npos
                 ? text
                 : '"' + boost::replace_all_copy(text, "\"", "\"\"") + '"';
    };
    return {"a path, or nothing", read, write};
  }

  Format<fs::path> directory()
  {
    const auto read = [](std::string_view text, const fs::path &base)
    {
      if (unquoted(text).empty())
        throw InputError("the value is missing");
      return resolve_path(text, base);
    };
    return {"a path", read, file().write};
  }
} // namespace pitfront::formats
