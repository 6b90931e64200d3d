#pragma once

#include <pitfront/input/tables/table.h>
#include <pitfront/input/text/text.h>

namespace pitfront
{
  /// Where a table keeps the wanted columns, and in which units.
  struct TableLayout
  {
    char separator = ',';
    bool has_header = false;
    std::size_t cell_count = 0;

    /// For each wanted column.
    std::vector<std::optional<std::size_t>> positions;
    std::vector<Conversion> conversions;
    std::vector<std::string> warnings;
  };

  /// Moves `line` on to just before the first row of data. Throws InputError if the columns cannot be told.
  TableLayout read_layout(Lines &line, const std::string &name, const std::vector<Column> &columns);
} // namespace pitfront
