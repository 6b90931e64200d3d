#pragma once

/**
 * The physical chemistry of strong chloride solutions, from published correlations. Units are SI, with
 * concentrations in mol/m^3 and temperatures in K.
 *
 * Every function is finite for any input that is not negative, so that Newton's method may overshoot. Beyond
 * saturation the properties level off smoothly. Temperatures are clamped to between 250 and 380 K.
 */
namespace pitfront::brine
{
  enum class Salt
  {
    sodium_chloride,
    magnesium_chloride
  };

  /// mol/m^3 of each cation; chloride balances them. `metal` is all dissolved alloy, taken as a divalent
  /// chloride: that of nickel for the viscosity, and that of iron for oxygen.
  struct Solutes
  {
    double sodium = 0, magnesium = 0, metal = 0;
  };

  /// In Pa s, after Laliberte (2007, 2009).
  double viscosity(const Solutes &solutes, double temperature);

  /// Multiplies the limiting diffusivities D that ions have at 25 degC, where a mobility is D F / (R T) at
  /// the given temperature. It is the factor of Stokes and Einstein, corrected to give the measured
  /// conductivity of sodium chloride.
  double mobility_factor(const Solutes &solutes, double temperature);

  /// In S/m, of the solution of one salt. That of sodium chloride is what mobility_factor() gives. That of
  /// magnesium chloride has a correction of its own, of up to 15%.
  double conductivity(Salt salt, double concentration, double temperature);

  /// The solubility of oxygen over that in pure water at the same temperature, after Schumpe (1993). His
  /// constants are for 25 degC, and serve at any temperature.
  double oxygen_solubility_factor(const Solutes &solutes, double temperature);

  /// In mol/m^3, in balance with moist air at 1 atm, after Benson and Krause (1984). It is extrapolated
  /// outside 0 to 40 degC.
  double oxygen_in_water(double temperature);

  /// The diffusivity of oxygen over that in water at 25 degC.
  double oxygen_diffusivity_factor(const Solutes &solutes, double temperature);

  /// The relative humidity, from 0 to 1, above which the salt is wet, after Greenspan (1977). This and the
  /// next two functions clamp the temperature to between 0 and 80 degC.
  double deliquescence_humidity(Salt salt, double temperature);

  double saturation_concentration(Salt salt, double temperature);

  /// The concentration of the solution whose water activity is the humidity, which must be below 1. Below the
  /// humidity of deliquescence, it is that of saturation.
  double concentration_at(Salt salt, double humidity, double temperature);

  /// In kg/mol, without water of crystallization.
  double molar_mass(Salt salt);
} // namespace pitfront::brine
