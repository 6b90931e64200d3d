#pragma once

#include <nlohmann/json.hpp>

#include <cmath>
#include <string>

namespace pitfront
{
  /// Keeps its keys in the order in which they were added.
  using Json = nlohmann::ordered_json;

  /// A whole number is written without a decimal point, so that scripts read counts as integers.
  inline Json json_number(double value)
  {
    return std::abs(value) < 1e15 && value == std::round(value) ? Json(std::llround(value)) : Json(value);
  }

  /// Users' text that is not UTF-8 gets replacement characters. An indent of -1 gives a single line.
  inline std::string json_text(const Json &json, int indent)
  {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
  }
} // namespace pitfront
