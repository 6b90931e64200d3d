#pragma once

#include <pitfront/material/kinetics.h>
#include <pitfront/material/orientation.h>

#include <memory>
#include <optional>

namespace pitfront
{
  /// A kind of solid, and how it dissolves.
  struct Phase
  {
    std::shared_ptr<const Kinetics> kinetics;

    /// z F c: the charge that dissolves a unit volume, in C/m^3.
    double charge_density = 0;

    /// Vcorr = potential - anisotropy (1 - alignment) in a crystal, and `potential` elsewhere, in V.
    double potential = 0;
    double anisotropy = 0;

    /// Multiplies the current density: 0 for an inert inclusion.
    double rate_factor = 1;

    /// As a map or the list of phases counts it; 0 for an inclusion.
    int number = 1;

    /// c, in mol/m^3. The charge number is charge_density / (F c).
    double solid_concentration = 0;
  };

  /// A region of one phase, with one orientation or none. Normals point into the metal.
  struct Grain
  {
    std::shared_ptr<const Phase> phase;
    std::optional<Orientation> orientation;

    double corrosion_potential(Vec2 normal) const
    {
      return phase->potential - (orientation ? phase->anisotropy * (1 - orientation->alignment(normal)) : 0);
    }

    CurrentDensity current_density(double electrode_potential, Vec2 normal) const
    {
      const CurrentDensity i =
          phase->kinetics->current_density(electrode_potential, corrosion_potential(normal));
      return {phase->rate_factor * i.value, phase->rate_factor * i.slope};
    }

    /// Faraday's law, in um/s.
    double speed(double electrode_potential, Vec2 normal) const
    {
      return 1e6 * current_density(electrode_potential, normal).value / phase->charge_density;
    }
  };
} // namespace pitfront
