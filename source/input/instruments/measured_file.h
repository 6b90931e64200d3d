#pragma once

#include <pitfront/input/tables/table.h>

namespace pitfront
{
  /// What every reader tells of the file that it has read.
  struct MeasuredFile
  {
    std::string name;
    std::string format = "a table";
    std::vector<ColumnSource> columns;

    /// Sentences for the log, and messages that start with their place.
    std::vector<std::string> notes, warnings;
  };
} // namespace pitfront
