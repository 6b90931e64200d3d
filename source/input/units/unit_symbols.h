#pragma once

#include <array>
#include <string_view>
#include <vector>

namespace pitfront
{
  /// One reading of a unit: factor * 10^power_of_ten of the SI unit with this dimension.
  struct Unit
  {
    /// The powers of metre, second, ampere, volt, mole, kelvin and radian.
    std::array<int, 8> dimension = {};
    double factor = 1;
    int power_of_ten = 0;
  };

  /// Everything that a symbol such as `ms` may mean in any letter case, with the meaning as written first.
  std::vector<Unit> symbol_readings(std::string_view symbol);
} // namespace pitfront
