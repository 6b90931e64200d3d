#pragma once

#include "keys.h"

/// People write `5, 20, 50 mS/cm` and mean the unit for all three, but it counts for the last alone.
namespace pitfront
{
  /// A warning if only the last of some values has a unit; otherwise empty.
  std::string last_unit_warning(const std::vector<std::string_view> &values);

  /// The same for the list that a key has just read into the parameters, or for a row of it, if the unit
  /// would fit the other numbers too and would change them.
  std::string last_unit_warning(const Key &key, std::string_view list, const Parameters &parameters);
} // namespace pitfront
