#pragma once

#include <pitfront/material/region.h>

#include <filesystem>
#include <vector>

namespace pitfront
{
  /// Writes a picture of the metal as VTK polygons, with a colour, a grain, a phase and a kind for each.
  void write_regions(const std::filesystem::path &file, const std::vector<Region> &regions);
} // namespace pitfront
