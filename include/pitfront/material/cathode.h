#pragma once

#include <pitfront/input/sections/cathode.h>
#include <pitfront/input/sections/gases.h>
#include <pitfront/input/sections/polarization.h>
#include <pitfront/material/microstructure.h>

namespace pitfront
{
  /// A piece of wall that cuts the corner between two grains dissolves as one, and is in part a face of the
  /// other.
  struct Backing
  {
    const Grain *grain = nullptr;
    double part = 0;
  };

  /// The reaction that takes up the electrons: its law, and where on the metal it acts.
  class Cathode
  {
  public:
    Cathode(const CathodeSettings &settings_, const PolarizationSettings &polarization,
            const HydrogenSettings &hydrogen_ = {});

    bool exists() const { return settings.exists() || hydrogen.exists(); }

    /// A magnitude, so its slope is negative or zero.
    CurrentDensity current_density(double electrode_potential) const;

    /// What multiplies that on a grain. `activity` is 0 on the passive surface, and as in Chemistry on a
    /// wall.
    double factor(const Grain &grain, double activity) const
    {
      return grain.phase->cathodic_factor.value_or(1 - activity + activity * settings.wall_factor);
    }

    double factor(const Grain &grain, double activity, Backing backing) const
    {
      const double f = factor(grain, activity);
      return backing.part > 0 ? f + backing.part * (factor(*backing.grain, activity) - f) : f;
    }

    CurrentDensity current_density(double electrode_potential, const Grain &grain, double activity,
                                   Backing backing = {}) const
    {
      const double f = factor(grain, activity, backing);
      const CurrentDensity i = f > 0 ? current_density(electrode_potential) : CurrentDensity();
      return {f * i.value, f * i.slope};
    }

    /// The evolution of hydrogen, as a magnitude, where there are so many mol/m^3 of hydrogen ions.
    CurrentDensity hydrogen_evolution(double electrode_potential, double protons) const;

    const CathodeSettings settings;
    const HydrogenSettings hydrogen;

    /// In V: its equilibrium potential, or the end of a measured branch.
    const double rest_potential;

  private:
    /// A measured branch, against the negative of the potential.
    std::shared_ptr<const Kinetics> mirrored;
  };

  /// How far below y = 0 to look for the grain of the level surface, in um.
  inline constexpr double skin_depth = 1e-8;

  /// A place on y = 0 where unlike metals meet.
  struct Junction
  {
    double x = 0;

    /// The width of the narrower of the two, in um.
    double width = 0;

    /// Within this distance the current crowds, in um. It is Wagner's length of the two laws together.
    double crowding = HUGE_VAL;
  };

  /// Between two x, from left to right: where the cathodic factor changes, or an inert phase ends.
  std::vector<Junction> surface_junctions(const Microstructure &metal, double left, double right);

  /// The crowding of a junction on a bare surface, at a conductivity in S/m.
  double crowding_at(const Junction &junction, const Microstructure &metal, const Cathode &cathode,
                     double conductivity);
} // namespace pitfront
