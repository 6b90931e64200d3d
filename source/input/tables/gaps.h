#pragma once

#include <cstddef>
#include <vector>

namespace pitfront
{
  /// A run of rows that lack a value.
  struct Gap
  {
    std::size_t first = 0, rows = 0;

    /// The whole rows on either side. At an end of the data, the gap's own row serves.
    std::size_t before = 0, after = 0;
  };

  /// Those from row `begin` up to row `end`.
  template <typename Row>
  std::vector<Gap> find_gaps(const std::vector<Row> &rows, std::size_t begin, std::size_t end)
  {
    std::vector<Gap> gaps;
    for (std::size_t i = begin; i < end; ++i)
      if (!rows[i].is_whole())
      {
        if (i == begin || rows[i - 1].is_whole())
          gaps.push_back({i, 0, i == begin ? i : i - 1, 0});
        ++gaps.back().rows;
        gaps.back().after = i + 1 == end ? i : i + 1;
      }
    return gaps;
  }
} // namespace pitfront
