#include "header.h"

#include <pitfront/input/text/words.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// One way to read a line as the header.
    struct Header
    {
      Lines line{""};
      char separator = ',';
      Cells headings;
      std::size_t matches = 0;
    };

    bool is_named(const Column &column, const Cells &headings)
    {
      return std::any_of(headings.begin(), headings.end(),
                         [&](std::string_view heading) { return match_heading(heading, column); });
    }

    Header as_header(const Lines &line, char separator, const std::vector<Column> &columns)
    {
      constexpr std::size_t longest = 20'000;
      const std::string_view text = line.text().substr(starts_with(line.text(), "#"), longest);
      Header header{line, separator, split_headings(text, separator, columns), 0};
      for (const Column &column : columns)
        header.matches += is_named(column, header.headings);
      return header;
    }

    Header as_header(const Lines &line, const std::vector<Column> &columns)
    {
      Header best;
      for (const char separator : cell_separators)
        if (Header header = as_header(line, separator, columns); header.matches > best.matches)
          best = std::move(header);
      return best;
    }

    /// The separator under which a line holds at least `count` numbers, and other cells only if `among_text`.
    std::optional<char> data_separator(std::string_view line, std::size_t count, bool among_text,
                                       bool with_gaps, Cells &cells)
    {
      if (is_comment(line))
        return std::nullopt;
      for (const char separator : cell_separators)
      {
        split_cells(line, separator, cells);
        std::size_t numbers = std::count_if(cells.begin(), cells.end(), parse_number);
        if (with_gaps && numbers > 0 && parse_number(cells[0]))
        {
          // The empty cell of "0.5," is not among the cells.
          if (cells.size() + 1 == count && line.back() == separator)
            cells.emplace_back();
          numbers = std::count_if(cells.begin(), cells.end(),
                                  [](auto cell) { return parse_number(cell) || is_gap(cell); });
        }
        if (numbers >= count && (among_text || numbers == cells.size()))
          return separator;
      }
      return std::nullopt;
    }
  } // namespace

  bool starts_with_number(std::string_view line)
  {
    line = trimmed(line);
    return take_number(line).has_value();
  }

  TableTop read_top(const Lines &start, const std::vector<Column> &columns)
  {
    constexpr std::size_t most_titles = 1000;
    const std::size_t required =
        std::count_if(columns.begin(), columns.end(), [](auto &c) { return !c.fallback; });
    const bool has_gaps = columns.back().may_have_gaps;

    TableTop top;
    top.before_rows = start;
    Header header;
    Cells cells;
    std::optional<char> separator;
    for (Lines ahead = start; ahead.number() < start.number() + most_titles && ahead.next();
         top.before_rows = ahead)
    {
      if ((separator = data_separator(ahead.text(), required, header.matches >= required, has_gaps, cells)))
        break;
      // Of equally good lines the last is the header, since a title may name the columns too.
      if (const Header candidate = as_header(ahead, columns);
          candidate.matches >= std::max<std::size_t>(1, std::min(required, header.matches)))
        header = candidate;
      // A title that starts like a row of numbers stays, so that it is reported.
      const std::string_view text = trimmed(ahead.text());
      if (text.find_first_not_of(" \t;,|\"") != std::string_view::npos && !is_comment(text) &&
          !starts_with_number(top.last_title.text()))
        top.last_title = ahead;
    }
    top.row_cells = separator ? cells.size() : 0;
    top.separator = separator.value_or(',');
    if (header.matches == 0 ||
        (header.matches == 1 && required > 1 && header.line.number() != top.last_title.number()))
      return top;

    // Where the rows have another separator, the first word of "Current limit" is no heading.
    if (header.separator == ' ' && separator.value_or(' ') != ' ')
      if (Header parted = as_header(header.line, *separator, columns);
          parted.headings.size() >= top.row_cells)
      {
        parted.matches = std::max<std::size_t>(parted.matches, 1);
        header = parted;
      }
    top.header = header.line;
    top.headings = header.headings;
    top.matches = header.matches;
    top.separator = header.separator;
    return top;
  }

  std::string whole_start(std::string_view text)
  {
    constexpr std::size_t start_bytes = 1 << 18;
    return with_whole_rows(text.substr(0, start_bytes));
  }

  bool names_columns(std::string_view text, const std::vector<Column> &columns)
  {
    return names_columns(text, columns, columns);
  }

  bool names_columns(std::string_view text, const std::vector<Column> &columns,
                     const std::vector<Column> &wanted)
  {
    const std::string rows = whole_start(text);
    const TableTop top = read_top(Lines(rows), columns);
    return std::all_of(wanted.begin(), wanted.end(),
                       [&](const Column &column)
                       { return column.fallback || is_named(column, top.headings); });
  }
} // namespace pitfront
