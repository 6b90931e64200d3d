#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace pitfront
{
  /// A final figure of a run, beside that of a run twice as fine.
  struct ErrorEstimate
  {
    /// "depth", "width" or "current".
    std::string quantity;
    double value = 0;
    double finer_value = 0;
    double percent = 0;
  };

  /// Adds the estimates to the summary.json and the report.html of a finished run. Throws RunError.
  void add_accuracy(const std::filesystem::path &folder, const std::vector<ErrorEstimate> &estimates);
} // namespace pitfront
