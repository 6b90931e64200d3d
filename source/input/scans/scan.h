#pragma once

#include <pitfront/input/parameters.h>

/// The stages from a line scan to the pits of a starting surface. They throw InputError.
namespace pitfront
{
  /// Heights against positions that never fall, in um, joined by straight lines.
  using Profile = std::vector<Vec2>;

  struct Scan
  {
    std::string name;
    Profile profile;
    std::vector<std::string> notes, warnings;
  };

  /// Reads a table, or the scan data of a Dektak file.
  Scan read_scan(const std::filesystem::path &file);

  /// The means over so many equal steps, each at the middle of its step.
  Profile averaged(const Profile &profile, std::size_t steps);

  /// Subtracts the polynomial of degree 1 or 2 that the surface follows between pits deeper than `tolerance`.
  void level(Profile &profile, std::size_t degree, double tolerance);

  /// Fills in the pits and the notes. The last note says what was found.
  Parameters::Surface find_pits(const Scan &scan, Parameters::Surface surface);
} // namespace pitfront
