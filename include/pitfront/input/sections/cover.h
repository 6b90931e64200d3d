#pragma once

#include <optional>

namespace pitfront
{
  /// An inert layer at the top of the metal, which pits undercut.
  struct CoverSettings
  {
    double thickness = 0;

    /// The width of the hole over a new pit. Automatic is that of the pit.
    std::optional<double> opening;

    /// What overhangs a pit breaks off at this time, and whenever it has become this wide.
    std::optional<double> rupture_time;
    std::optional<double> rupture_width;

    /// A porous cover on every mouth resists as much as this length of solution does.
    double porous_path = 0;
  };
} // namespace pitfront
