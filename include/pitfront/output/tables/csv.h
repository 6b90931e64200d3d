#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

namespace pitfront
{
  /// A number as the tables print it: 10 significant digits, whatever the locale.
  std::string table_number(double value);

  /// Builds rows of comma-separated values.
  class CsvRows
  {
  public:
    /// NaN gives an empty cell.
    CsvRows &cell(double value);

    /// Quoted where need be. Text that a spreadsheet would take for a formula gets an apostrophe in front.
    CsvRows &cell(std::string_view text);

    void end_row();

    /// Adds a whole row, or the rest of one.
    template <typename... Cells>
    void row(const Cells &...cells)
    {
      (cell(cells), ...);
      end_row();
    }

    /// Hands over the rows so far.
    std::string take() { return std::move(text_); }

  private:
    std::string text_;
  };

  /// Reads back a table that CsvRows wrote, one row at a time. Failures throw a RunError.
  class CsvReader
  {
  public:
    explicit CsvReader(std::filesystem::path path);

    const std::vector<std::string> &header() const { return header_; }
    std::size_t column(std::string_view name) const;

    /// Moves to the next row. False at the end.
    bool next();

    /// Moves to the next row that starts with this number, in a table of numbers sorted by its first column.
    /// Rows before it are passed over quickly, and rows after it are left for a later call.
    bool next_with_key(double key);

    const std::string &text(std::size_t column) const { return cells_[column]; }

    /// NaN for an empty cell.
    double number(std::size_t column) const;

  private:
    /// Makes line_ the first line that has not been used yet. False at the end.
    bool peek_line();
    bool read_cells();

    std::filesystem::path path_;
    std::ifstream stream_;
    std::string line_;
    bool line_waits_ = false;
    std::vector<std::string> header_;
    std::vector<std::string> cells_;
  };
} // namespace pitfront
