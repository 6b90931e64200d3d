#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Small operations on decoded text, for readers and their messages.
namespace pitfront
{
  inline bool is_blank(char c)
  {
    return c == ' ' || c == '\t';
  }
  inline bool is_digit(char c)
  {
    return c >= '0' && c <= '9';
  }
  inline bool is_letter(char c)
  {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  }
  inline char lower_case(char c)
  {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  inline bool starts_with(std::string_view text, std::string_view start)
  {
    return text.substr(0, start.size()) == start;
  }

  inline bool contains(std::string_view text, std::string_view part)
  {
    return text.find(part) != std::string_view::npos;
  }

  std::string_view trimmed(std::string_view text);

  /// Trimmed, and without a pair of quotes round the whole.
  std::string_view unquoted(std::string_view text);

  /// The form in which names are compared: lower case, with no blanks, underscores or hyphens.
  std::string folded(std::string_view name);

  /// Removes the first run of characters that are not blank from `text`.
  std::string_view take_word(std::string_view &text);

  /// Trimmed parts, the empty ones included.
  std::vector<std::string_view> split(std::string_view text, char separator);

  std::string joined(const std::vector<std::string> &parts, std::string_view separator);

  /// "a, b or c".
  std::string alternatives(std::vector<std::string> parts);

  /// In quotes for a message, and cut short if long.
  std::string in_quotes(std::string_view text);

  /// The name of which `word` is a likely misspelling, or an empty string.
  std::string closest_name(std::string_view word, const std::vector<std::string> &names);

  /// "; did you mean 'name'?", or nothing for an empty name.
  std::string did_you_mean(const std::string &name);
} // namespace pitfront
