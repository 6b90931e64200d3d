#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace pitfront
{
  std::optional<double> take_number(std::string_view &text)
  {
    const char *begin = text.data();
    const char *const end = begin + text.size();
    if (text.size() > 1 && text[0] == '+' && text[1] != '-')
      ++begin;
    double value = 0;
    std::from_chars_result result = std::from_chars(begin, end, value);

    const char *const stop = result.ptr;
    if (result.ec == std::errc() && end - stop > 1 && stop[0] == ',' && is_digit(stop[1]))
    {
      char copy[64];
      const std::size_t length = std::min<std::size_t>(end - begin, sizeof copy);
      std::replace_copy(begin, begin + length, copy, ',', '.');
      result = std::from_chars(copy, copy + length, value);
      result.ptr = begin + (result.ptr - copy);
    }
    if (result.ec != std::errc() || !std::isfinite(value))
      return std::nullopt;
    text.remove_prefix(result.ptr - text.data());
    return value;
  }

  std::optional<double> parse_number(std::string_view text)
  {
    text = trimmed(text);
    const std::optional<double> value = take_number(text);
    return text.empty() ? value : std::nullopt;
  }

  bool may_group_thousands(std::string_view number, char mark)
  {
    if (!number.empty() && (number[0] == '-' || number[0] == '+'))
      number.remove_prefix(1);
    const std::size_t at = number.find(mark);
    return at >= 1 && at <= 3 && number[0] != '0' && number.size() == at + 4 &&
           std::all_of(number.begin() + at + 1, number.end(), is_digit);
  }

  std::string format_number(double value)
  {
    const bool plain = value == 0 || (std::abs(value) >= 1e-3 && std::abs(value) < 1e7);
    char buffer[40];
    const auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
    std::string text(buffer, std::to_chars(buffer, buffer + sizeof buffer, value, format).ptr);
    const std::size_t e = text.find('e');
    return e == std::string::npos ? text
                                  : text.substr(0, e + 1) + std::to_string(std::stoi(text.substr(e + 1)));
  }

  std::string rounded(double value)
  {
    return rounded(value, 4);
  }

  std::string rounded(double value, int digits)
  {
    char buffer[40];
    const char *end =
        std::to_chars(buffer, buffer + sizeof buffer, value, std::chars_format::scientific, digits - 1).ptr;
    return format_number(parse_number({buffer, static_cast<std::size_t>(end - buffer)}).value_or(0));
  }
} // namespace pitfront
