#pragma once

#include <pitfront/input/text/mistakes.h>

#include "formats.h"

#include <algorithm>

/// What the formats of lists are made of.
namespace pitfront::formats
{
  /// The numbers of a list with their units, between commas or blanks: "0, 10 um, 5" or "0 10 um 5".
  std::vector<std::string_view> split_numbers(std::string_view text);

  /// Entries between semicolons. Every bad one is reported.
  template <typename T, typename Read, typename Write>
  Format<std::vector<T>> list(const std::string &allowed, Read read_entry, Write write_entry)
  {
    const auto read = [=](std::string_view text, const std::filesystem::path &)
    {
      std::vector<T> values;
      Mistakes mistakes;
      std::size_t count = 0;
      for (const std::string_view entry : split(unquoted(text), ';'))
        try
        {
          if (++count; !entry.empty() && !mistakes.overflowing())
            values.push_back(read_entry(entry));
        }
        catch (const InputError &error)
        {
          mistakes.add("entry " + std::to_string(count) + ", " + in_quotes(entry) + ": " + error.what());
        }
      mistakes.throw_if_any();
      return values;
    };
    const auto write = [=](const std::vector<T> &values)
    {
      std::vector<std::string> entries(values.size());
      std::transform(values.begin(), values.end(), entries.begin(), write_entry);
      return joined(entries, "; ");
    };
    return {allowed, read, write};
  }

  /// Values of one format between semicolons.
  template <typename T>
  Format<std::vector<T>> list_of(const Format<T> &format)
  {
    return list<T>(
        format.allowed + "; separated by ;",
        [format](std::string_view text) { return format.read(text, {}); }, format.write);
  }
} // namespace pitfront::formats
