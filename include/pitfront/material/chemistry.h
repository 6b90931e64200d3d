#pragma once

#include <pitfront/material/grain.h>
#include <pitfront/material/speciation.h>

#include <cmath>

namespace pitfront
{
  /// The width of the band of concentrations over which a wall repassivates, as a part of the critical one.
  inline constexpr double repassivation_band = 0.2;

  /// The same above the critical pH. A fifth less metal raises the pH by about this much.
  inline constexpr double repassivation_ph_band = 0.05;

  /// What follows from the dissolved metal at a place, in mol/m^3, under any model of transport.
  class Chemistry
  {
  public:
    /// With migration, this takes some milliseconds.
    Chemistry(const MetalSettings &alloy, const ElectrolyteSettings &electrolyte,
              const TransportSettings &transport);

    /// Not a number where the model does not give it.
    double ph(double metal) const { return has_ph() ? speciation->ph(metal) : NAN; }
    double chloride(double metal) const { return speciation ? speciation->chloride(metal) : NAN; }
    bool has_ph() const { return speciation && !speciation->ph.at.empty(); }

    /// The part of its kinetic current that a wall gives: 0 once it has repassivated.
    double activity(double metal) const;

    /// How far a wall is from repassivating, in widths of the band: it is all active at 1, and passive at 0.
    double margin(double metal, double at_ph) const;
    static double activity_at(double margin);

    /// The potential, in V, behind w = current density times path, in A/m; and the conductivity there.
    double drop(double w) const
    {
      return speciation ? speciation->potential(w).first : w / fixed_conductivity;
    }
    double conductivity(double potential) const;

    /// The speed of a flat wall that is saturated, times the path of electrolyte over it, in m^2/s.
    double greatest_speed_times_path(const Phase &phase) const;

    const TransportSettings settings;

    /// In S/m, without migration.
    const double fixed_conductivity;

    /// With migration.
    std::optional<Speciation> speciation;
  };
} // namespace pitfront
