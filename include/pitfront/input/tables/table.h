#pragma once

#include <pitfront/input/units/units.h>

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pitfront
{
  /// A column that a reader wants from a table.
  struct Column
  {
    /// Its name, then the synonyms.
    std::vector<std::string> names;
    Quantity quantity;

    /// The value of a missing column or an empty cell. Without one the column is required.
    std::optional<double> fallback;

    /// Of numbers for which the table states none. Empty is the unit of the quantity.
    std::string assumed_unit = {};

    /// Whether a cell that is empty, or holds a word such as NaN or Bad, gives NaN and is no mistake.
    bool may_have_gaps = false;

    /// Optional: the value of a cell in a form of the column's own, such as a date.
    std::function<std::optional<double>(std::string_view)> read_word = {};
  };

  /// Where the values of a column came from.
  struct ColumnSource
  {
    /// The column's first name, and its heading in the table, which may have none.
    std::string name, heading;

    /// As the table states it, or else as it was assumed.
    std::string unit;
    bool is_unit_stated = false;
  };

  struct Table
  {
    /// In the order in which they were asked for, and in the units of their quantities.
    std::vector<std::vector<double>> columns;

    /// The line of the text that each row came from.
    std::vector<std::size_t> lines;

    /// Complete messages about columns and rows that were passed over.
    std::vector<std::string> warnings;

    /// For each of the columns.
    std::vector<ColumnSource> sources = {};
  };

  /**
   * Reads decoded text as spreadsheets and instruments write it: with commas, semicolons, tabs or spaces,
   * decimal commas, titles, blank rows, and units in or under the header. With no header, the columns come in
   * the order given. Rows that are labelled as totals or means are left out. Throws one InputError with every
   * mistake, in which the text is called `name`. A table that is only a part of its file has `lines_before`
   * it.
   */
  Table parse_table(std::string_view text, const std::string &name, const std::vector<Column> &columns,
                    std::size_t lines_before = 0);

  /// The same for a header that may repeat the columns, or all but the first: a table for each repeat.
  std::vector<Table> parse_side_by_side(std::string_view text, const std::string &name,
                                        const std::vector<Column> &columns, std::size_t lines_before = 0);
} // namespace pitfront
