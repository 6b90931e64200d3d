#pragma once

#include <optional>

namespace pitfront
{
  /// Diffusion of metal ions in the electrolyte, and migration if both flags are set.
  struct TransportSettings
  {
    bool enabled = false;
    double diffusivity = 8.5e-10;
    double bulk_concentration = 0;
    double saturation_concentration = 5.1e3;

    /// The wall repassivates below this; 0 for never.
    double critical_concentration = 0;

    bool migration = false;

    /// The wall also repassivates above this.
    std::optional<double> critical_ph = {};

    /// With `migration`: whether each ion is solved for, and not looked up in a table.
    bool species = false;

    /// Whether the solution has a history.
    bool transient = false;

    bool migrates() const { return enabled && migration; }
    bool repassivates() const { return enabled && (critical_concentration > 0 || critical_ph); }
  };
} // namespace pitfront
