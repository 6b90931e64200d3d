#pragma once

#include <optional>

namespace pitfront
{
  /// The load on the metal. Stresses are in MPa, and are means over the gross section.
  struct LoadSettings
  {
    /// Along x, and along z. Under a cyclic load, these are the peaks of the cycle.
    double stress = 0;
    double cross_stress = 0;

    /// From the surface to the back face.
    std::optional<double> thickness;
    double poisson_ratio = 0.3;
    double young_modulus = 200e3;
    std::optional<double> yield_strength;

    double averaging_length = 0;
    bool assists_dissolution = false;

    /// How many cells of the metal lie along the radius of a pit. Automatic follows `Faces per pit`.
    std::optional<double> cells_per_radius;

    /// Of a cycle: any two of the peak, the range and the ratio give the third. The frequency is in Hz.
    std::optional<double> stress_range;
    std::optional<double> stress_ratio;
    std::optional<double> frequency;

    bool is_cyclic() const { return stress_range || stress_ratio; }
    bool exists() const { return peak() != 0 || cross_stress != 0; }

    /// The stress along x, at the peak of a cycle.
    double peak() const
    {
      return stress == 0 && stress_range && stress_ratio ? *stress_range / (1 - *stress_ratio) : stress;
    }

    /// The least stress of a cycle over the greatest; 1 for a steady load.
    double ratio() const { return stress_ratio.value_or(stress_range ? 1 - *stress_range / stress : 1); }

    /// The stress that a stress concentration is a multiple of.
    double nominal() const { return peak() != 0 ? peak() : cross_stress; }
  };

  /// The rules by which a pit becomes a crack. Stress intensities are in MPa sqrt(m).
  struct CrackSettings
  {
    std::optional<double> stress_corrosion_threshold;

    /// Of the range of the stress intensity.
    std::optional<double> fatigue_threshold;

    /// A crack grows by this many m in a cycle, times the range of the stress intensity to the exponent.
    std::optional<double> paris_coefficient;
    double paris_exponent = 3;

    /// El Haddad's length, which is added to the depth of a pit.
    double short_crack_length = 0;

    /// In MPa, for the averaged principal stress.
    std::optional<double> critical_stress;

    bool exists() const { return stress_corrosion_threshold || fatigue_threshold || critical_stress; }
  };
} // namespace pitfront
