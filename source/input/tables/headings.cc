#include "headings.h"

#include <pitfront/input/text/words.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    std::optional<HeadingMatch> match_name(std::string_view words, const Column &column)
    {
      const std::string stem = folded(words),
                        unnumbered = stem.substr(0, stem.find_last_not_of("0123456789") + 1);
      // A column that may be left out is too easily mistaken for another.
      for (std::size_t i = 0; i < column.names.size(); ++i)
        if (const std::string name = folded(column.names[i]);
            name == stem || (name == unnumbered && !column.fallback))
          return HeadingMatch{i, name != stem, {}};
      return std::nullopt;
    }

    /// Whether a word belongs to the one before it, as in "width (um)" and "current range".
    bool qualifies(std::string_view word)
    {
      return word.find_first_of("([") == 0 || folded(word) == "range";
    }
  } // namespace

  std::optional<HeadingMatch> match_heading(std::string_view heading, const Column &column)
  {
    constexpr std::size_t longest = 80;
    for (std::size_t end = std::min(heading.size(), longest); end > 0; --end)
    {
      if (end < heading.size() && !contains(" \t_/,([", heading.substr(end, 1)))
        continue;
      std::optional<HeadingMatch> match = match_name(heading.substr(0, end), column);
      if (!match)
        continue;
      std::string_view &unit = match->unit = trimmed(heading.substr(end));
      if (unit.empty() || unit[0] == '(' || unit[0] == '[')
        return match;
      unit = trimmed(unit.substr(unit.find_first_of("_/,") == 0));
      if (unit.size() > 3 && folded(unit.substr(0, 3)) == "in" && !is_letter(unit[2]))
        unit.remove_prefix(3);
      // Other words make it another column, such as "depth error".
      if (try_unit(unit, column.quantity))
        return match;
    }
    return std::nullopt;
  }

  Cells split_headings(std::string_view line, char separator, const std::vector<Column> &columns)
  {
    Cells words, headings;
    split_cells(line, separator, words);
    if (separator != ' ' || contains(line, "\""))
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
        if (qualifies(words[i]) && last + 1 == i)
          last = i;
        else if (span(first, i).find_first_of("([") == std::string_view::npos &&
                 std::any_of(columns.begin(), columns.end(),
                             [&](auto &c) { return match_heading(span(first, i), c); }))
          last = i;
      }
      headings.push_back(span(first, last));
    }
    return headings;
  }
} // namespace pitfront
