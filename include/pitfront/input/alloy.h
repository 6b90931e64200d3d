#pragma once

#include <pitfront/input/sections/metal.h>

namespace pitfront
{
  /// In m^2/s and (mol/m^3)^2, at 25 degC.
  inline constexpr double proton_diffusivity = 9.31e-9;
  inline constexpr double hydroxide_diffusivity = 5.27e-9;
  inline constexpr double sodium_diffusivity = 1.33e-9;
  inline constexpr double chloride_diffusivity = 2.033e-9;
  inline constexpr double water_product = 1e-8;

  /// The ions that need no entry in `Metal/Ions`, at 25 degC.
  const std::vector<Ion> &known_ions();

  /// That of an element, in any letter case, or null. The user's take the place of the known ones.
  const Ion *find_ion(const MetalSettings &metal, const std::string &symbol);

  /// An ion, and its part of the moles that dissolve.
  struct DissolvedIon
  {
    Ion ion;
    double mole_fraction = 0;
  };

  /// Empty without a composition. Throws InputError for an element without data.
  std::vector<DissolvedIon> dissolved_ions(const MetalSettings &metal);

  /// z: the mean over the composition if there is one, and otherwise `charge_number`.
  double mean_charge(const MetalSettings &metal);
} // namespace pitfront
