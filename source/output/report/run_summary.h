#pragma once

#include <pitfront/output/record.h>

#include <filesystem>
#include <string>

namespace pitfront
{
  /// Writes summary.json and report.html from the tables in the folder.
  void write_summary_and_report(const std::filesystem::path &folder, const RunSummary &run,
                                const std::string &parameter_text);
} // namespace pitfront
