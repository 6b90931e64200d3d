#pragma once

#include <pitfront/input/sections/weather.h>

#include <string>

namespace pitfront
{
  struct WeatherTable
  {
    /// Each has a value in every column that the table has: gaps are bridged by straight lines.
    std::vector<WeatherRow> rows;
    std::vector<std::string> warnings;
  };

  /// Reads decoded text. Dates are counted from the first row. Throws InputError, which calls the text
  /// `name`.
  WeatherTable parse_weather(std::string_view text, const std::string &name);
} // namespace pitfront
