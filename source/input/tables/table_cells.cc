#include "table_cells.h"

#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace pitfront
{
  namespace
  {
    constexpr std::size_t nowhere = std::string_view::npos;

    bool ends_cell(char c)
    {
      return c == '\n' || cell_separators.find(c) != nowhere;
    }

    /// The quote that closes the one at `opening`. A doubled quote is text.
    std::size_t closing_quote(std::string_view text, std::size_t opening)
    {
      std::size_t at = text.find('"', opening + 1);
      while (at != nowhere && starts_with(text.substr(at), "\"\""))
        at = text.find('"', at + 2);
      return at;
    }

    /// The end of the quoted cell that starts here, if one does. A mark for ditto or inches starts none.
    std::size_t end_of_quoted_cell(std::string_view text, std::size_t at)
    {
      constexpr std::size_t longest = 4000;
      if (text[at] != '"' || (at > 0 && !ends_cell(text[at - 1])) ||
          text.substr(at + 1).find_first_of(",;\t") == 0)
        return nowhere;
      const std::size_t end = closing_quote(text.substr(0, at + longest), at);
      return end != nowhere && (end + 1 == text.size() || ends_cell(text[end + 1])) ? end : nowhere;
    }

    bool is_listed(std::string_view word, std::string_view list)
    {
      while (!list.empty())
        if (take_word(list) == word)
          return true;
      return false;
    }
  } // namespace

  std::string with_whole_rows(std::string_view text)
  {
    std::string result;
    result.reserve(text.size());
    std::size_t breaks = 0;
    bool in_comment = false;
    for (std::size_t at = 0; at < text.size(); ++at)
    {
      if (at == 0 || text[at - 1] == '\n')
        in_comment = text[at] == '#';
      if (const std::size_t end = in_comment ? nowhere : end_of_quoted_cell(text, at); end != nowhere)
        for (; at < end; ++at)
        {
          breaks += text[at] == '\n';
          result += text[at] == '\n' ? ' ' : text[at];
        }
      result += text[at];
      if (text[at] == '\n')
        result.append(std::exchange(breaks, 0), '\n');
    }
    return result;
  }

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
      for (; end < line.size() && !(separator == ' ' ? is_blank(line[end]) : line[end] == separator); ++end)
        if (line[end] == '"' && trimmed(line.substr(start, end - start)).empty())
          if (const std::size_t closing = closing_quote(line, end); closing != nowhere)
            end = closing;
      if (separator != ' ' || end > start)
        cells.push_back(trimmed(unquoted(line.substr(start, end - start))));
    }
    while (!cells.empty() && cells.back().empty())
      cells.pop_back();
  }

  bool is_gap(std::string_view cell)
  {
    // Meters write 9.9e37 for an overflow, and some programs the greatest number that they have.
    constexpr double overflow = 9e37;
    if (const std::optional<double> number = parse_number(cell))
      return std::abs(*number) > overflow;
    const std::string word = folded(cell.substr(starts_with(cell, "+")));
    return word.find_first_not_of("*?") == nowhere || starts_with(word, "1.#") || starts_with(word, "1,#") ||
           is_listed(word, "nan nan(ind) bad na n/a #n/a #nv #num! #div/0! #value! null none nodata missing "
                           "invalid inf infinity over overload overflow ovl");
  }

  bool is_summary_label(std::string_view cell)
  {
    constexpr std::string_view figures = "total totals subtotal sum sums mean means average averages avg "
                                         "median min minimum max maximum std sd "
                                         "stdev stddev deviation variance count summe gesamt mittelwert "
                                         "somme moyenne suma promedio \u03A3 \u2211";
    constexpr std::string_view fillers = "grand sub overall all of the pit pits value values standard st dev";
    std::string words(cell.substr(0, cell.find('(')));
    std::replace_if(
        words.begin(), words.end(),
        [](char c) {
          return contains(".:_-=", {&c, 1});
        },
        ' ');
    bool names_a_figure = false;
    for (std::string_view rest = trimmed(words); !rest.empty();)
    {
      const std::string word = folded(take_word(rest));
      if (is_listed(word, figures))
        names_a_figure = true;
      else if (!is_listed(word, fillers))
        return false;
    }
    return names_a_figure;
  }
} // namespace pitfront
