#pragma once

#include <pitfront/input/mistakes.h>
#include <pitfront/input/table.h>
#include <pitfront/input/text.h>

namespace pitfront
{
  /// The cells of a line, trimmed and unquoted, without the empty ones at its end. A space stands for any
  /// blanks.
  void split_cells(std::string_view line, char separator, std::vector<std::string_view> &cells);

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
