#pragma once

#include <optional>

namespace pitfront
{
  struct CathodeSettings
  {
    /// Whether the cathodic branch of the measured curve takes the place of the next four.
    bool measured = false;

    double exchange_current_density = 0;
    double equilibrium_potential = 0.2;
    double tafel_slope = 0.12;
    std::optional<double> limiting_current_density;

    /// Multiplies the law on an active wall.
    double wall_factor = 0;

    /// Passive metal outside the box, as a multiple of the box's own area in plan.
    double remote_area = 0;

    bool exists() const { return measured || exchange_current_density > 0; }
  };
} // namespace pitfront
