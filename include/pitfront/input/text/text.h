#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace pitfront
{
  /// The decoded text of a user's file; every reader starts here. Throws an InputError that names the file.
  std::string read_text(const std::filesystem::path &file, std::size_t max_bytes);

  /// The first few thousand lines, by which a format is told.
  std::string read_start(const std::filesystem::path &file, std::size_t max_bytes);

  /// Hands each decoded line and its number to `use`, and holds only a part of a large file at a time.
  void read_lines(const std::filesystem::path &file, std::size_t max_bytes,
                  const std::function<void(std::string_view, std::size_t)> &use);

  /**
   * Turns UTF-8, UTF-16, UTF-32 or Windows-1252 into UTF-8 with no byte-order mark, with LF line ends, and
   * with ASCII in place of typographic spaces, minus signs and double quotes. Throws InputError for binary
   * data.
   */
  std::string decode_text(std::string bytes);

  /// Walks over decoded text without copying it: `for (Lines line(text); line.next();) use(line.text());`
  class Lines
  {
  public:
    explicit Lines(std::string_view text, std::size_t lines_before = 0) : rest(text), count(lines_before) {}

    /// Moves to the next line, if there is one.
    bool next();

    std::string_view text() const { return current; }

    /// Counted from 1.
    std::size_t number() const { return count; }

    /// The text after this line.
    std::string_view remainder() const { return rest; }

  private:
    std::string_view rest;
    std::string_view current;
    std::size_t count;
  };

  /// Removes a finite number from the start of `text`. Its decimal mark may be a point or a comma, in any
  /// locale.
  std::optional<double> take_number(std::string_view &text);

  /// The same, for a text that holds nothing else but blanks.
  std::optional<double> parse_number(std::string_view text);

  /// Whether the mark in a number such as 1,250 could also separate thousands.
  bool may_group_thousands(std::string_view number, char mark);

  /// The shortest text that reads back as exactly this number.
  std::string format_number(double value);

  /// To four significant digits, or to so many, for a message.
  std::string rounded(double value);
  std::string rounded(double value, int digits);
} // namespace pitfront
