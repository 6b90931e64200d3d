#include "table_cells.h"

#include <pitfront/base/errors.h>
#include <pitfront/input/text/words.h>

#include <algorithm>

namespace pitfront
{
  bool is_comment(std::string_view line)
  {
    line = trimmed(line);
    if (!starts_with(line, "#"))
      return false;
    const std::string_view word = line.substr(0, line.find_first_of(" \t,;|"));
    // A column that is too narrow shows as a run of #.
    const bool is_error = word.back() == '!' || word.back() == '?' || starts_with(word, "#N/") ||
                          word == "#NV" ||
                          (starts_with(word, "###") && line.find_first_of("\t,;") == word.size());
    return !is_error;
  }

  void split_cells(std::string_view line, char separator, Cells &cells)
  {
    cells.clear();
    for (std::size_t start = 0, end = 0; start < line.size(); start = ++end)
    {
      for (bool quoted = false; end < line.size(); ++end)
      {
        if (!quoted && (separator == ' ' ? is_blank(line[end]) : line[end] == separator))
          break;
        quoted ^= line[end] == '"';
      }
      if (separator != ' ' || end > start)
        cells.push_back(trimmed(unquoted(line.substr(start, end - start))));
    }
    while (!cells.empty() && cells.back().empty())
      cells.pop_back();
  }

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

} // namespace pitfront
