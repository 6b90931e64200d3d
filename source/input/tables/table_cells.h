#pragma once

#include <pitfront/input/tables/table.h>

/// Reading one line of a table.
namespace pitfront
{
  using Cells = std::vector<std::string_view>;

  /// Whether a line starts with #, other than as a spreadsheet's error such as #DIV/0! or #N/A.
  bool is_comment(std::string_view line);

  /// Trimmed and unquoted, without the empty cells at the end. A space as separator stands for any blanks.
  void split_cells(std::string_view line, char separator, Cells &cells);

  /// The same for a header, where a heading between blanks may have several words: "birth time (s)".
  Cells split_headings(std::string_view line, char separator, const std::vector<Column> &columns);

  /// If a heading names this column, as `Depth (mm)`, `depth/mm` or `depth_mm` do: the text of its unit.
  std::optional<std::string_view> heading_unit(std::string_view heading, const Column &column);

  /// parse_unit(), for a text that need not be a unit.
  std::optional<Conversion> try_unit(std::string_view unit, const Quantity &quantity);
} // namespace pitfront
