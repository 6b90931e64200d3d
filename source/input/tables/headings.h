#pragma once

#include <pitfront/input/tables/table.h>

#include "table_cells.h"

/// Telling which column a heading names.
namespace pitfront
{
  struct HeadingMatch
  {
    /// Which of the column's names it has, and whether a number follows that, as in `y1`.
    std::size_t name = 0;
    bool is_numbered = false;

    /// The text of its unit, which may be empty or wrong.
    std::string_view unit;
  };

  /// Something if a heading names this column, as `Depth (mm)`, `depth/mm` or `depth_mm` do.
  std::optional<HeadingMatch> match_heading(std::string_view heading, const Column &column);

  /// As split_cells(), but a heading between blanks may have several words: "birth time (s)".
  Cells split_headings(std::string_view line, char separator, const std::vector<Column> &columns);
} // namespace pitfront
