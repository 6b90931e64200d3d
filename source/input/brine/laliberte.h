#pragma once

#include <array>

/// The density and viscosity of solutions of salts, after Laliberte, J. Chem. Eng. Data 52, 321 (2007) and
/// 54, 1725 (2009). Temperatures are in degC, as they are in his formulas.
namespace pitfront::laliberte
{
  /// One value for each of the chlorides of sodium, magnesium and nickel. Nickel stands for the metal of a
  /// pit, because its viscosity is fitted up to 42% by mass, and that of ferrous chloride only up to 4%.
  using PerSalt = std::array<double, 3>;

  /// In kg/mol.
  inline constexpr PerSalt molar_masses = {0.058443, 0.095211, 0.129599};

  /// In kg/m^3.
  double density(const PerSalt &mass_fractions, double celsius);

  /// From concentrations in mol/m^3, which may not lie far beyond saturation.
  PerSalt mass_fractions(const PerSalt &concentrations, double celsius);

  /// In Pa s.
  double water_viscosity(double celsius);
  double viscosity(const PerSalt &mass_fractions, double celsius);

  /// 1 / (1 + x^16)^(1/16). Times x, it is a smooth min(x, 1), which is within 0.2% of x up to 0.8.
  double levelling(double x);
} // namespace pitfront::laliberte
