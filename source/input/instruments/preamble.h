#pragma once

#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

/// Finding one's way in what an instrument writes above its rows.
namespace pitfront
{
  /// The first line after `start` for whose text `fits` holds.
  template <typename Predicate>
  std::optional<Lines> find_line_if(Lines start, Predicate fits)
  {
    while (start.next())
      if (fits(start.text()))
        return start;
    return std::nullopt;
  }

  /// The first that starts with this key, in any letter case and with any blanks.
  std::optional<Lines> find_line(const Lines &start, std::string_view key);

  /// Whether one of the first few lines does.
  bool opens_with(std::string_view text, std::string_view key);

  /// What follows the first `mark` in such a line; empty if there is none.
  std::string_view find_value(const Lines &start, std::string_view key, char mark);

  /// The text after `line`, up to the first line for which `ends` holds.
  template <typename Predicate>
  std::string_view text_until(const Lines &line, Predicate ends)
  {
    const std::optional<Lines> end = find_line_if(line, ends);
    const std::string_view rest = line.remainder();
    return end ? rest.substr(0, end->text().data() - rest.data()) : rest;
  }

  /// The letters of a line in lower case, whatever stands between them.
  std::string letters_of(std::string_view line);

  /// Rows under headings from elsewhere. The headings take the place of the line above the rows.
  inline std::string under(std::string_view headings, std::string_view rows)
  {
    return std::string(headings).append("\n").append(rows);
  }
} // namespace pitfront
