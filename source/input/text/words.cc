#include <pitfront/input/text/words.h>

#include <algorithm>
#include <numeric>

namespace pitfront
{
  namespace
  {
    /// The number of insertions, deletions, changes and swaps of neighbours that turn a into b.
    std::size_t edit_distance(const std::string &a, const std::string &b)
    {
      std::vector<std::size_t> row(b.size() + 1), above, two_above;
      std::iota(row.begin(), row.end(), 0);
      for (std::size_t i = 1; i <= a.size(); ++i)
      {
        two_above = above;
        above = row;
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j)
        {
          row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] != b[j - 1])});
          if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
            row[j] = std::min(row[j], two_above[j - 2] + 1);
        }
      }
      return row.back();
    }
  } // namespace

  std::string_view trimmed(std::string_view text)
  {
    while (!text.empty() && is_blank(text.front()))
      text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back()))
      text.remove_suffix(1);
    return text;
  }

  std::string_view unquoted(std::string_view text)
  {
    text = trimmed(text);
    const bool quoted =
        text.size() >= 2 && (text[0] == '"' || text[0] == '\'') && text.find(text[0], 1) == text.size() - 1;
    return quoted ? text.substr(1, text.size() - 2) : text;
  }

  std::string folded(std::string_view name)
  {
    std::string result;
    for (const char c : name)
      if (!is_blank(c) && c != '_' && c != '-')
        result += lower_case(c);
    return result;
  }

  std::string_view take_word(std::string_view &text)
  {
    text = trimmed(text);
    const std::string_view word =
        text.substr(0, std::find_if(text.begin(), text.end(), is_blank) - text.begin());
    text = trimmed(text.substr(word.size()));
    return word;
  }

  std::vector<std::string_view> split(std::string_view text, char separator)
  {
    std::vector<std::string_view> parts;
    for (std::size_t start = 0; start <= text.size();)
    {
      const std::size_t end = std::min(text.find(separator, start), text.size());
      parts.push_back(trimmed(text.substr(start, end - start)));
      start = end + 1;
    }
    return parts;
  }

  std::string joined(const std::vector<std::string> &parts, std::string_view separator)
  {
    std::string result;
    for (std::size_t i = 0; i < parts.size(); ++i)
      result.append(i > 0 ? separator : "").append(parts[i]);
    return result;
  }

  std::string alternatives(std::vector<std::string> parts)
  {
    if (parts.size() < 2)
      return joined(parts, "");
    const std::string last = parts.back();
    parts.pop_back();
    return joined(parts, ", ") + " or " + last;
  }

  std::string in_quotes(std::string_view text)
  {
    std::size_t length = 60;
    if (text.size() <= length)
      return "'" + std::string(text) + "'";
    // A cut must not fall inside a UTF-8 character.
    while (length > 0 && (text[length] & 0xC0) == 0x80)
      --length;
    return "'" + std::string(text.substr(0, length)) + "...'";
  }

  std::string closest_name(std::string_view word, const std::vector<std::string> &names)
  {
    const std::string typed = folded(word.substr(0, 100));
    const std::size_t tolerance = std::max<std::size_t>(1, typed.size() / 3);
    std::size_t least = tolerance + 2;
    std::string closest;
    for (const std::string &name : names)
    {
      const std::string known = folded(name);
      std::size_t distance = edit_distance(typed, known);
      // A missing or an extra word is the weakest likeness that counts.
      if (distance > tolerance && std::min(typed.size(), known.size()) >= 3 &&
          (known.find(typed) != std::string::npos || typed.find(known) != std::string::npos))
        distance = tolerance + 1;
      else if (distance > tolerance)
        continue;
      if (distance < least)
      {
        least = distance;
        closest = name;
      }
    }
    return closest;
  }

  std::string did_you_mean(const std::string &name)
  {
    return name.empty() ? "" : "; did you mean '" + name + "'?";
  }
} // namespace pitfront
