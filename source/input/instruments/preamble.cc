#include "preamble.h"

namespace pitfront
{
  std::optional<Lines> find_line(const Lines &start, std::string_view key)
  {
    constexpr std::size_t longest = 100;
    return find_line_if(
        start, [wanted = folded(key)](std::string_view line)
        { return starts_with(folded(trimmed(line).substr(starts_with(line, "\""), longest)), wanted); });
  }

  bool opens_with(std::string_view text, std::string_view key)
  {
    constexpr std::size_t opening_bytes = 1000;
    return find_line(Lines(text.substr(0, opening_bytes)), key).has_value();
  }

  std::string_view find_value(const Lines &start, std::string_view key, char mark)
  {
    const std::optional<Lines> line = find_line(start, key);
    const std::size_t at = line ? line->text().find(mark) : std::string_view::npos;
    return at == std::string_view::npos ? "" : trimmed(line->text().substr(at + 1));
  }

  std::string letters_of(std::string_view line)
  {
    std::string letters;
    for (const char c : line)
      if (is_letter(c))
        letters += lower_case(c);
    return letters;
  }
} // namespace pitfront
