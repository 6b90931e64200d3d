#pragma once

#include <pitfront/input/units/units.h>

#include <cstddef>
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
  };

  struct Table
  {
    /// In the order in which they were asked for, and in the units of their quantities.
    std::vector<std::vector<double>> columns;

    /// The line of the text that each row came from.
    std::vector<std::size_t> lines;

    /// Complete messages about columns that were passed over.
    std::vector<std::string> warnings;
  };

  /**
   * Reads decoded text as spreadsheets and instruments write it: with commas, semicolons, tabs or spaces,
   * decimal commas, titles, blank rows, and units in or under the header. With no header, the columns come in
   * the order given. Throws one InputError with every mistake, in which the text is called `name`. A table
   * that is only a part of its file has `lines_before` it.
   */
  Table parse_table(std::string_view text, const std::string &name, const std::vector<Column> &columns,
                    std::size_t lines_before = 0);
} // namespace pitfront
