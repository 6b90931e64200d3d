#include "table_layout.h"

#include <pitfront/base/errors.h>
#include <pitfront/input/text/mistakes.h>
#include <pitfront/input/text/words.h>

#include "table_cells.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    constexpr char separators[] = {'\t', ';', ',', '|', ' '};

    /// A line that may be the header, and how many wanted columns it names.
    struct Header
    {
      Lines line{""};
      char separator = ',';
      Cells headings;
      std::size_t matches = 0;
    };

    Header as_header(const Lines &line, const std::vector<Column> &columns)
    {
      constexpr std::size_t longest = 20'000;
      std::string_view text = line.text().substr(0, longest);
      if (starts_with(text, "#"))
        text.remove_prefix(1);
      Header best;
      for (const char separator : separators)
      {
        Header header{line, separator, split_headings(text, separator, columns), 0};
        for (const Column &column : columns)
          header.matches +=
              std::any_of(header.headings.begin(), header.headings.end(),
                          [&](std::string_view heading) { return heading_unit(heading, column); });
        if (header.matches > best.matches)
          best = header;
      }
      return best;
    }

    /// The separator under which a line holds at least `count` numbers, and other cells only if `among_text`.
    std::optional<char> data_separator(std::string_view line, std::size_t count, bool among_text,
                                       Cells &cells)
    {
      if (is_comment(line))
        return std::nullopt;
      for (const char separator : separators)
      {
        split_cells(line, separator, cells);
        const std::size_t numbers = std::count_if(cells.begin(), cells.end(), parse_number);
        if (numbers >= count && (among_text || numbers == cells.size()))
          return separator;
      }
      return std::nullopt;
    }

    bool starts_with_number(std::string_view line)
    {
      line = trimmed(line);
      return take_number(line).has_value();
    }

    /// Takes the row under the header, if it holds nothing but the units.
    void read_unit_row(Lines &line, const std::string &name, const std::vector<Column> &columns,
                       TableLayout &layout)
    {
      Lines below = line;
      Cells cells;
      if (below.next())
        split_cells(below.text(), layout.separator, cells);
      std::vector<Conversion> conversions = layout.conversions;
      for (std::size_t c = 0; c < columns.size(); ++c)
      {
        const std::size_t at = layout.positions[c].value_or(cells.size());
        if (at >= cells.size() || cells[at].empty() || cells[at] == "-")
          continue;
        const std::optional<Conversion> conversion = try_unit(cells[at], columns[c].quantity);
        if (!conversion)
          return;
        if (conversions[c](1) != 1 && conversions[c](1) != (*conversion)(1))
          throw InputError(place(name, below.number()) + ": the unit " + in_quotes(cells[at]) +
                           " contradicts the heading above it");
        conversions[c] = *conversion;
      }
      layout.conversions = conversions;
      line = below;
    }

    TableLayout named_layout(const Header &header, const std::string &name,
                             const std::vector<Column> &columns)
    {
      const std::string where = place(name, header.line.number()) + ": ";
      TableLayout layout{header.separator, true, header.headings.size(), {}, {}, {}};
      layout.positions.resize(columns.size());
      layout.conversions.resize(columns.size());
      Mistakes mistakes;
      std::vector<std::string> others;
      for (std::size_t at = 0; at < header.headings.size(); ++at)
      {
        const std::string_view heading = header.headings[at];
        const std::size_t c = std::find_if(columns.begin(), columns.end(),
                                           [&](auto &column) { return heading_unit(heading, column); }) -
                              columns.begin();
        if (c == columns.size())
        {
          if (!heading.empty())
            others.push_back(in_quotes(heading));
          continue;
        }
        if (layout.positions[c])
          mistakes.add(where + "both " + in_quotes(header.headings[*layout.positions[c]]) + " and " +
                       in_quotes(heading) + " could be the " + columns[c].names[0] + "; rename one");
        layout.positions[c] = at;
        try
        {
          layout.conversions[c] = parse_unit(*heading_unit(heading, columns[c]), columns[c].quantity);
        }
        catch (const InputError &error)
        {
          mistakes.add(where + "column " + in_quotes(heading) + ": " + error.what());
        }
      }
      for (std::size_t c = 0; c < columns.size(); ++c)
        if (!layout.positions[c] && !columns[c].fallback)
          mistakes.add(where + "no column is called " + alternatives(columns[c].names) +
                       (others.empty() ? "" : "; the header also has " + joined(others, ", ")));
      mistakes.throw_if_any();
      if (!others.empty())
        layout.warnings.push_back(where + "these columns are ignored: " + joined(others, ", "));
      return layout;
    }

    std::string column_names(const std::vector<Column> &columns)
    {
      std::vector<std::string> names;
      for (const Column &column : columns)
        names.push_back(column.names[0]);
      return joined(names, ", ");
    }

    TableLayout positional_layout(char separator, std::size_t row_cells, const Lines &last_title,
                                  const std::string &name, const std::vector<Column> &columns)
    {
      TableLayout layout{separator, false, columns.size(), {}, std::vector<Conversion>(columns.size()), {}};
      for (std::size_t c = 0; c < columns.size(); ++c)
        layout.positions.emplace_back(c);
      if (last_title.number() > 0)
      {
        // A line as wide as the rows is a header in other words, or a damaged row. Neither may be skipped.
        const std::string where = place(name, last_title.number()) + ": " + in_quotes(last_title.text());
        Cells cells;
        split_cells(last_title.text(), separator, cells);
        if (cells.size() == row_cells || starts_with_number(last_title.text()))
          throw InputError(where + " is neither a row of numbers nor a header with the columns " +
                           column_names(columns));
        layout.warnings.push_back(where + " is taken as a title, and the columns as " +
                                  column_names(columns));
      }
      return layout;
    }
  } // namespace

  TableLayout read_layout(Lines &line, const std::string &name, const std::vector<Column> &columns)
  {
    constexpr std::size_t most_titles = 1000;
    const std::size_t required =
        std::count_if(columns.begin(), columns.end(), [](auto &c) { return !c.fallback; });

    const std::size_t last_line = line.number() + most_titles;
    Header header;
    Cells cells;
    std::optional<char> separator;
    Lines last_title("");
    for (Lines ahead = line; ahead.number() < last_line && ahead.next(); line = ahead)
    {
      if ((separator = data_separator(ahead.text(), required, header.matches >= required, cells)))
        break;
      // Of equally good lines the last is the header, since a title may name the columns too.
      if (const Header candidate = as_header(ahead, columns);
          candidate.matches >= std::max<std::size_t>(1, std::min(required, header.matches)))
        header = candidate;
      // A title that starts like a row of numbers stays, so that it is reported.
      const std::string_view text = trimmed(ahead.text());
      if (text.find_first_not_of(" \t;,|\"") != std::string_view::npos && !is_comment(text) &&
          !starts_with_number(last_title.text()))
        last_title = ahead;
    }

    if (header.matches > 1 ||
        (header.matches == 1 && (required == 1 || header.line.number() == last_title.number())))
    {
      TableLayout layout = named_layout(header, name, columns);
      line = header.line;
      read_unit_row(line, name, columns, layout);
      return layout;
    }
    if (!separator)
      throw InputError(name + ": found neither a header nor a row of numbers; the columns are " +
                       column_names(columns));

    return positional_layout(*separator, cells.size(), last_title, name, columns);
  }
} // namespace pitfront
