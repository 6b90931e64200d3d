#include "table_header.h"

#include <pitfront/base/errors.h>
#include <pitfront/input/words.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    using Cells = std::vector<std::string_view>;
    constexpr char separators[] = {'\t', ';', ',', '|', ' '};

    std::optional<Conversion> try_unit(std::string_view unit, const Quantity &quantity)
    {
      try
      {
        return parse_unit(unit, quantity);
      }
      catch (const InputError &)
      {
        return std::nullopt;
      }
    }

    /// If a heading names this column, as in `Depth (mm)`, `depth/mm` or `depth_mm`: the text of its unit.
    std::optional<std::string_view> heading_unit(std::string_view heading, const Column &column)
    {
      constexpr std::size_t longest = 80;
      for (std::size_t end = std::min(heading.size(), longest); end > 0; --end)
      {
        if (end < heading.size() && std::string_view(" \t_/,([").find(heading[end]) == std::string_view::npos)
          continue;
        const std::string stem = folded(heading.substr(0, end));
        if (std::none_of(column.names.begin(), column.names.end(),
                         [&](auto &name) { return folded(name) == stem; }))
          continue;
        const std::string_view rest = trimmed(heading.substr(end));
        if (rest.empty() || rest[0] == '(' || rest[0] == '[')
          return rest;
        std::string_view unit = trimmed(rest.substr(rest.find_first_of("_/,") == 0));
        if (unit.size() > 3 && folded(unit.substr(0, 3)) == "in" && !is_letter(unit[2]))
          unit.remove_prefix(3);
        // Other words make it another column, such as "depth error".
        if (try_unit(unit, column.quantity))
          return unit;
      }
      return std::nullopt;
    }

    /// Between blanks, a heading may have several words: "birth time (s)".
    Cells split_headings(std::string_view line, char separator, const std::vector<Column> &columns)
    {
      Cells words, headings;
      split_cells(line, separator, words);
      if (separator != ' ' || line.find('"') != std::string_view::npos)
        return words;
      const auto span = [&](std::size_t first, std::size_t last)
      {
        return std::string_view(words[first].data(),
                                words[last].data() + words[last].size() - words[first].data());
      };
      constexpr std::size_t most_words = 4;
      for (std::size_t first = 0, last = 0; first < words.size(); first = ++last)
      {
        for (std::size_t i = first + 1; i < std::min(words.size(), first + most_words); ++i)
        {
          if (words[i].find_first_of("([") == 0 && last + 1 == i)
            last = i;
          else if (span(first, i).find_first_of("([") == std::string_view::npos &&
                   std::any_of(columns.begin(), columns.end(),
                               [&](auto &c) { return heading_unit(span(first, i), c); }))
            last = i;
        }
        headings.push_back(span(first, last));
      }
      return headings;
    }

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
        text = trimmed(text.substr(1));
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

    /// The separator under which a line holds at least `count` numbers.
    std::optional<char> data_separator(std::string_view line, std::size_t count, Cells &cells)
    {
      for (const char separator : separators)
      {
        split_cells(line, separator, cells);
        const auto is_number = [](std::string_view cell) { return parse_number(cell).has_value(); };
        if (!starts_with(trimmed(line), "#") &&
            static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_number)) >= count)
          return separator;
      }
      return std::nullopt;
    }

    /// Takes the row under the header, if it holds nothing but the units.
    void read_unit_row(Lines &line, const std::vector<Column> &columns, TableLayout &layout)
    {
      Lines below = line;
      Cells cells;
      if (below.next())
        split_cells(below.text(), layout.separator, cells);
      std::vector<Conversion> conversions = layout.conversions;
      for (std::size_t c = 0; c < columns.size(); ++c)
      {
        const std::size_t at = layout.positions[c].value_or(cells.size());
        if (at >= cells.size() || cells[at].empty())
          continue;
        const std::optional<Conversion> conversion = try_unit(cells[at], columns[c].quantity);
        if (!conversion)
          return;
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
  } // namespace

  TableLayout read_layout(Lines &line, const std::string &name, const std::vector<Column> &columns)
  {
    constexpr std::size_t most_titles = 1000;
    const std::size_t required =
        std::count_if(columns.begin(), columns.end(), [](auto &c) { return !c.fallback; });
    std::vector<std::string> names;
    for (const Column &column : columns)
      names.push_back(column.names[0]);

    Header header;
    Cells cells;
    std::optional<char> separator;
    Lines last_title("");
    for (Lines ahead = line; ahead.number() < most_titles && ahead.next(); line = ahead)
    {
      if ((separator = data_separator(ahead.text(), required, cells)))
        break;
      // Of equally good lines the last is the header, since a title may name the columns too.
      if (const Header candidate = as_header(ahead, columns);
          candidate.matches >= std::max<std::size_t>(1, std::min(required, header.matches)))
        header = candidate;
      if (!trimmed(ahead.text()).empty() && !starts_with(trimmed(ahead.text()), "#"))
        last_title = ahead;
    }

    if (header.matches > 1 ||
        (header.matches == 1 && (required == 1 || header.line.number() == last_title.number())))
    {
      TableLayout layout = named_layout(header, name, columns);
      line = header.line;
      read_unit_row(line, columns, layout);
      return layout;
    }
    if (!separator)
      throw InputError(name + ": found neither a header nor a row of numbers; the columns are " +
                       joined(names, ", "));

    TableLayout layout{*separator, false, columns.size(), {}, std::vector<Conversion>(columns.size()), {}};
    for (std::size_t c = 0; c < columns.size(); ++c)
      layout.positions.emplace_back(c);
    if (last_title.number() > 0)
    {
      // A line with a cell for each column is a header in other words, or a damaged row. Neither may be
      // skipped.
      const std::string where = place(name, last_title.number()) + ": " + in_quotes(last_title.text());
      const std::size_t row_cells = cells.size();
      split_cells(last_title.text(), *separator, cells);
      if (cells.size() == row_cells || (!cells.empty() && parse_number(cells[0])))
        throw InputError(where + " is neither a row of numbers nor a header with the columns " +
                         joined(names, ", "));
      layout.warnings.push_back(where + " is taken as a title, and the columns as " + joined(names, ", "));
    }
    return layout;
  }
} // namespace pitfront
