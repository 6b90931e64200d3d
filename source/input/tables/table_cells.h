#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Parting the text of a table into cells, and telling those that are not numbers.
namespace pitfront
{
  using Cells = std::vector<std::string_view>;

  /// In the order in which they are tried. A space stands for any blanks.
  inline constexpr std::string_view cell_separators = "\t;,| ";

  /// The text with each row on one line. Quoted breaks go behind their row, so that line numbers hold.
  std::string with_whole_rows(std::string_view text);

  /// Whether a line starts with #, other than as a spreadsheet's error such as #DIV/0! or #N/A.
  bool is_comment(std::string_view line);

  /// Trimmed and unquoted, without the empty cells at the end.
  void split_cells(std::string_view line, char separator, Cells &cells);

  /// Whether a cell is how instruments write a value that they could not measure.
  bool is_gap(std::string_view cell);

  /// Whether a cell labels its row as a total, a mean or the like.
  bool is_summary_label(std::string_view cell);
} // namespace pitfront
