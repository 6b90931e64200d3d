#pragma once

#include <pitfront/input/parameters.h>

#include <filesystem>
#include <string>
#include <vector>

namespace pitfront
{
  struct PitTable
  {
    std::vector<PitSeed> pits;

    /// The line of the file that each pit came from.
    std::vector<std::size_t> lines;
    std::vector<std::string> warnings;
  };

  /// Reads the columns centre, width, depth and, if present, birth time. Throws InputError.
  PitTable read_pit_table(const std::filesystem::path &file);

  /// Why this cannot be a pit in any box, or an empty string.
  std::string pit_defect(const PitSeed &pit);
} // namespace pitfront
