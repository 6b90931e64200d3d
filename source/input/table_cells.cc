#include <pitfront/input/words.h>

#include "table_header.h"

namespace pitfront
{
  void split_cells(std::string_view line, char separator, std::vector<std::string_view> &cells)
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
} // namespace pitfront
