#pragma once

#include <pitfront/input/parameters.h>

namespace pitfront
{
  /// What pitfront takes a measured file to be.
  struct Inspection
  {
    /// Its format, columns, units and ranges, and what would be dropped, so far as it could be read.
    std::string text;

    /// Why a case that names the file would be refused; empty if it would not be.
    std::string refusal;
  };

  /// `settings` may give units, an area, a branch or a crop, as in a case.
  Inspection inspect(const std::filesystem::path &file, const Parameters &settings);
} // namespace pitfront
