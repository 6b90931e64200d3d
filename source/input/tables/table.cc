#include <pitfront/base/errors.h>
#include <pitfront/input/tables/table.h>
#include <pitfront/input/text/mistakes.h>
#include <pitfront/input/text/words.h>

#include "table_cells.h"
#include "table_layout.h"

#include <cmath>

namespace pitfront
{
  namespace
  {
    /// Watches the decimal marks of a whole table, since one cell such as 1,250 cannot tell what its mark
    /// means.
    class DecimalMarks
    {
    public:
      void see(std::string_view number, std::size_t line)
      {
        for (Mark *mark : {&point, &comma})
          if (!mark->marks_decimals && number.find(mark->symbol) != std::string_view::npos)
          {
            mark->marks_decimals = !may_group_thousands(number, mark->symbol);
            if (mark->example.empty())
            {
              mark->example = number;
              mark->line = line;
            }
          }
      }

      void check(const std::string &name, char separator, Mistakes &mistakes) const
      {
        // Spreadsheets separate cells by semicolons where the comma is the decimal mark.
        const bool comma_is_sure = comma.marks_decimals || (separator == ';' && point.example.empty());
        if (!comma.example.empty() && !comma_is_sure)
          mistakes.add(comma.doubt(name));
        else if (!comma.example.empty() && !point.example.empty() && !point.marks_decimals)
          mistakes.add(point.doubt(name));
      }

    private:
      struct Mark
      {
        char symbol;
        std::string_view example = {};
        std::size_t line = 0;
        bool marks_decimals = false;

        std::string doubt(const std::string &name) const
        {
          return place(name, line) + ": the '" + symbol + "' in " + in_quotes(example) +
                 " could mark decimals or thousands; use decimal points throughout, and no mark for "
                 "thousands";
        }
      };

      Mark point{'.'}, comma{','};
    };

    double read_cell(std::string_view cell, const Column &column, const Conversion &conversion)
    {
      if (cell.empty() && column.fallback)
        return *column.fallback;
      const std::optional<double> number = parse_number(cell);
      const double value = number ? conversion(*number) : parse_quantity(cell, column.quantity);
      if (!std::isfinite(value))
        throw InputError(in_quotes(cell) + " is too large");
      return value;
    }
  } // namespace

  Table parse_table(std::string_view text, const std::string &name, const std::vector<Column> &columns,
                    std::size_t lines_before)
  {
    Lines line(text, lines_before);
    const TableLayout layout = read_layout(line, name, columns);
    Table table{std::vector<std::vector<double>>(columns.size()), {}, layout.warnings};
    Mistakes mistakes;
    DecimalMarks marks;
    Cells cells;
    std::size_t first_row_cells = 0;
    while (!mistakes.overflowing() && line.next())
    {
      split_cells(line.text(), layout.separator, cells);
      if (cells.empty() || is_comment(line.text()))
        continue;
      if (table.lines.empty())
        first_row_cells = cells.size();
      // With no header, only the first row says how many cells to expect.
      const std::size_t expected =
          layout.has_header ? layout.cell_count : std::min(layout.cell_count, first_row_cells);
      if (cells.size() > expected)
      {
        mistakes.add(
            place(name, line.number()) + ": the row has " + std::to_string(cells.size()) + " cells for " +
            std::to_string(expected) + " columns" +
            (layout.separator == ',' ? "; with decimal commas, separate the cells by semicolons" : ""));
        continue;
      }
      table.lines.push_back(line.number());
      for (std::size_t c = 0; c < columns.size(); ++c)
      {
        const std::size_t at = layout.positions[c].value_or(cells.size());
        const std::string_view cell = at < cells.size() ? cells[at] : "";
        try
        {
          table.columns[c].push_back(read_cell(cell, columns[c], layout.conversions[c]));
          marks.see(cell, line.number());
        }
        catch (const InputError &error)
        {
          mistakes.add(place(name, line.number()) + ": " + columns[c].names[0] + ": " + error.what());
        }
      }
    }
    marks.check(name, layout.separator, mistakes);
    if (table.lines.empty() && mistakes.empty())
      mistakes.add(name + ": the table has no rows");
    mistakes.throw_if_any();
    return table;
  }
} // namespace pitfront
