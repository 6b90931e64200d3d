#pragma once

#include <pitfront/input/text/text.h>

#include "headings.h"

namespace pitfront
{
  /// What stands above the rows of a table.
  struct TableTop
  {
    /// The line that names the most of the wanted columns, and how many it names; 0 with no header.
    Lines header{""};
    Cells headings;
    std::size_t matches = 0;

    /// Of the header, or else of the first row.
    char separator = ',';

    /// The line above the first row of numbers, and the cells of that row; 0 if there is no such row.
    Lines before_rows{""};
    std::size_t row_cells = 0;

    /// The last line with words above that row; number 0 if there is none.
    Lines last_title{""};
  };

  /// Looks at the lines that follow `start`.
  TableTop read_top(const Lines &start, const std::vector<Column> &columns);

  /// So much of the start of a text as may hold its header, with each row on one line.
  std::string whole_start(std::string_view text);

  /// Whether the text has a header that names all of these columns which are required.
  bool names_columns(std::string_view text, const std::vector<Column> &columns);

  /// Whether the header that is found by `columns` names those that are `wanted`.
  bool names_columns(std::string_view text, const std::vector<Column> &columns,
                     const std::vector<Column> &wanted);

  bool starts_with_number(std::string_view line);
} // namespace pitfront
