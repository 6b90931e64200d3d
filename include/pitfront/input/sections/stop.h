#pragma once

#include <optional>

namespace pitfront
{
  struct StopSettings
  {
    std::optional<double> depth;
    std::optional<double> wall_time;
    bool at_first_crack = false;
  };
} // namespace pitfront
