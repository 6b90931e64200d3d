#include <pitfront/base/errors.h>
#include <pitfront/input/tables/table.h>
#include <pitfront/input/text/mistakes.h>
#include <pitfront/input/text/words.h>

#include "table_cells.h"
#include "table_layout.h"

#include <algorithm>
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

    double read_cell(std::string_view cell, const Column &column, const Conversion &conversion,
                     ColumnSource &source)
    {
      if (cell.empty() && column.fallback)
        return *column.fallback;
      if (column.may_have_gaps && is_gap(cell))
        return NAN;
      const std::optional<double> number = parse_number(cell);
      if (const auto word = !number && column.read_word ? column.read_word(cell) : std::nullopt)
        return *word;
      const double value = number ? conversion(*number) : parse_quantity(cell, column.quantity);
      if (!std::isfinite(value))
        throw InputError(in_quotes(cell) + " is too large");
      if (std::string_view unit = cell; !number && !source.is_unit_stated && take_number(unit))
        source = {source.name, source.heading, std::string(trimmed(unit)), true};
      return value;
    }

    /// Fills the tables of a layout, row by row.
    class RowReader
    {
    public:
      RowReader(const std::string &name_, const std::vector<Column> &columns_, const TextLayout &layout_)
          : name(name_), columns(columns_), layout(layout_), expected_cells(layout.cell_count)
      {
        for (const std::vector<TextLayout::Place> &places : layout.tables)
        {
          Table &table = tables.emplace_back();
          table.columns.resize(columns.size());
          for (const TextLayout::Place &one : places)
            table.sources.push_back(one.source);
        }
        tables[0].warnings = layout.warnings;
      }

      std::vector<Table> read(Lines line)
      {
        while (!mistakes.overflowing() && line.next())
        {
          split_cells(line.text(), layout.separator, cells);
          if (!cells.empty() && !is_comment(line.text()) && !skips_summary(line.number()) &&
              fits(line.number()))
            for (std::size_t t = 0; t < tables.size(); ++t)
              add_row(layout.tables[t], line.number(), tables[t]);
        }
        marks.check(name, layout.separator, mistakes);
        if (tables[0].lines.empty() && mistakes.empty())
          mistakes.add(name + ": the table has no rows");
        mistakes.throw_if_any();
        return std::move(tables);
      }

    private:
      bool skips_summary(std::size_t line)
      {
        const std::string_view first =
            *std::find_if(cells.begin(), cells.end(), [](auto cell) { return !cell.empty(); });
        if (parse_number(first) || !is_summary_label(first))
          return false;
        tables[0].warnings.push_back(place(name, line) + ": the row " + in_quotes(first) +
                                     " sums up the others, as a total or a mean does, and is left out");
        return true;
      }

      bool fits(std::size_t line)
      {
        // With no header, only the first row says whether the columns that may be left out are there.
        if (!layout.has_header && tables[0].lines.empty() && columns.back().fallback)
          expected_cells = std::min(expected_cells, cells.size());
        if (cells.size() > expected_cells)
          mistakes.add(
              place(name, line) + ": the row has " + std::to_string(cells.size()) + " cells for " +
              std::to_string(expected_cells) + " columns" +
              (layout.separator == ',' ? "; with decimal commas, separate the cells by semicolons" : ""));
        return cells.size() <= expected_cells;
      }

      std::string_view cell(const TextLayout::Place &wanted) const
      {
        const std::size_t at = wanted.position.value_or(cells.size());
        return at < cells.size() ? cells[at] : "";
      }

      void add_row(const std::vector<TextLayout::Place> &places, std::size_t line, Table &table)
      {
        // Of tables side by side, one may be shorter.
        if (tables.size() > 1 &&
            std::all_of(places.begin(), places.end(), [&](auto &one) { return cell(one).empty(); }))
          return;
        table.lines.push_back(line);
        for (std::size_t c = 0; c < columns.size(); ++c)
          try
          {
            table.columns[c].push_back(
                read_cell(cell(places[c]), columns[c], places[c].conversion, table.sources[c]));
            if (!std::isnan(table.columns[c].back()) &&
                !(columns[c].read_word && columns[c].read_word(cell(places[c]))))
              marks.see(cell(places[c]), line);
          }
          catch (const InputError &error)
          {
            mistakes.add(place(name, line) + ": " + columns[c].names[0] + ": " + error.what());
          }
      }

      const std::string &name;
      const std::vector<Column> &columns;
      const TextLayout &layout;
      std::size_t expected_cells;
      std::vector<Table> tables;
      Mistakes mistakes;
      DecimalMarks marks;
      Cells cells;
    };

    std::vector<Table> read_tables(std::string_view text, const std::string &name,
                                   const std::vector<Column> &columns, std::size_t lines_before,
                                   bool may_repeat)
    {
      std::string whole_rows;
      if (contains(text, "\""))
        text = whole_rows = with_whole_rows(text);
      Lines line(text, lines_before);
      const TextLayout layout = read_layout(line, name, columns, may_repeat);
      return RowReader(name, columns, layout).read(line);
    }
  } // namespace

  Table parse_table(std::string_view text, const std::string &name, const std::vector<Column> &columns,
                    std::size_t lines_before)
  {
    return std::move(read_tables(text, name, columns, lines_before, false).front());
  }

  std::vector<Table> parse_side_by_side(std::string_view text, const std::string &name,
                                        const std::vector<Column> &columns, std::size_t lines_before)
  {
    return read_tables(text, name, columns, lines_before, true);
  }
} // namespace pitfront
