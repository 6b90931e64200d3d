#pragma once

#include <optional>

namespace pitfront
{
  struct OxygenSettings
  {
    /// In the bulk, or in balance with the air. Without one, oxygen is no field.
    std::optional<double> concentration;
    double diffusivity = 2e-9;
  };

  /// i = (i_acid c_H + i_water) 10^(-(E - Eeq) / slope), with c_H in mol/l.
  struct HydrogenSettings
  {
    double acid_exchange_current_density = 0;
    double water_exchange_current_density = 0;
    double equilibrium_potential = 0;
    double tafel_slope = 0.12;

    bool exists() const { return acid_exchange_current_density > 0 || water_exchange_current_density > 0; }
  };
} // namespace pitfront
