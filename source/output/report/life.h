#pragma once

#include "json.h"

#include <filesystem>

// What a load does to the pits, from a run's tables.
namespace pitfront
{
  /// The entries `crack_time_s`, `crack_pit` and `crack_rule` of a summary. They are null without a crack.
  Json first_crack(const std::filesystem::path &folder);

  /// At most `most` of the pits of one time of a loaded run, from the most stressed on. A pit's place is the
  /// middle of its mouth in a cross-section, and its centroid in three dimensions.
  Json ranked_pits(const std::filesystem::path &folder, double time, bool axisymmetric, std::size_t most);
} // namespace pitfront
