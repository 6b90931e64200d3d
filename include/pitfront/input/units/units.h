#pragma once

#include <optional>
#include <string_view>

namespace pitfront
{
  /// A kind of physical quantity. A bare number is in `unit`, and so is every result of a conversion.
  struct Quantity
  {
    std::string_view name;
    std::string_view unit;

    /// What a user who left the unit out may have had in mind instead.
    std::string_view customary_unit = {};
  };

  namespace quantities
  {
    inline constexpr Quantity number{"a pure number", ""};
    inline constexpr Quantity length{"a length", "um"};
    inline constexpr Quantity per_length{"an inverse length", "1/um"};
    inline constexpr Quantity per_length_and_time{"a rate per length", "1/um/s"};
    inline constexpr Quantity per_area{"an inverse area", "1/um^2"};
    inline constexpr Quantity per_area_and_time{"a rate per area", "1/um^2/s"};
    inline constexpr Quantity time{"a time", "s"};
    inline constexpr Quantity potential{"a potential", "V", "mV"};
    inline constexpr Quantity temperature{"a temperature", "K", "degC"};
    inline constexpr Quantity conductivity{"a conductivity", "S/m"};
    inline constexpr Quantity concentration{"a concentration", "mol/m^3", "mol/l"};
    inline constexpr Quantity molar_flux{"a molar flux", "mol/m^2/s"};
    inline constexpr Quantity angle{"an angle", "deg"};
    inline constexpr Quantity area{"an area", "m^2"};
    inline constexpr Quantity diffusivity{"a diffusivity", "m^2/s"};
    inline constexpr Quantity current{"a current", "A"};
    inline constexpr Quantity current_per_length{"a current per length", "A/m"};
    inline constexpr Quantity current_density{"a current density", "A/m^2"};
    inline constexpr Quantity mass_per_area{"a mass per area", "g/m^2"};
    inline constexpr Quantity humidity{"a relative humidity", "%"};
    inline constexpr Quantity stress{"a stress", "MPa"};
    inline constexpr Quantity modulus{"a stress", "MPa", "GPa"};
    inline constexpr Quantity stress_intensity{"a stress intensity", "MPa sqrt(m)"};
    inline constexpr Quantity frequency{"a frequency", "Hz"};
    inline constexpr Quantity growth_per_cycle{"a growth per cycle", "m/cycle"};
  } // namespace quantities

  /// From a user's unit to that of a quantity. Powers of ten are exact, so that 0.07 mm is the same as 70 um.
  struct Conversion
  {
    double factor = 1;
    int power_of_ten = 0;
    double offset = 0;

    double operator()(double value) const;
  };

  /**
   * Reads a unit such as `mS/cm`, `mol/(cm^2 s)` or `mol cm-2 s-1`; an empty one is the quantity's own.
   * Letter case is forgiven where the quantity settles it. Throws InputError with the reason, but no place.
   */
  Conversion parse_unit(std::string_view unit, const Quantity &quantity);

  /// The same, for a text that need not be a unit.
  std::optional<Conversion> try_unit(std::string_view unit, const Quantity &quantity);

  /// Reads a number or a fraction with an optional unit, and throws as parse_unit() does.
  double parse_quantity(std::string_view text, const Quantity &quantity);
} // namespace pitfront
