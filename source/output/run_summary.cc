#include "run_summary.h"

namespace pitfront
{
  void write_summary_and_report(const std::filesystem::path &, const RunSummary &, const std::string &) {}
} // namespace pitfront
