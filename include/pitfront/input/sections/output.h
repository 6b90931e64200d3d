#pragma once

#include <filesystem>
#include <optional>

namespace pitfront
{
  struct OutputSettings
  {
    std::filesystem::path directory = "output";

    /// Automatic is a twelfth of the end time.
    std::optional<double> interval;
    bool fields = true;

    /// Whether a run in three dimensions is followed by a coarser one, which tells its error.
    bool error_estimate = true;

    /// With this, the times are spaced by logarithms, and `interval` is the first.
    std::optional<int> times_per_decade = {};
  };
} // namespace pitfront
