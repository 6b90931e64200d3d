#include <pitfront/base/constants.h>
#include <pitfront/input/alloy.h>
#include <pitfront/input/brine.h>

#include "laliberte.h"

#include <algorithm>
#include <cmath>

namespace pitfront::brine
{
  namespace
  {
    constexpr double freezing_point = 273.15, room_temperature = 298.15;

    double clamped(double temperature)
    {
      return std::clamp(temperature, 250.0, 380.0);
    }

    /// The correlations run away beyond saturation. So a solution is diluted, smoothly, to at most 8 mol/l of
    /// sodium or 6 mol/l of the divalent ions.
    Solutes levelled(const Solutes &solutes)
    {
      const auto finite = [](double concentration) { return std::clamp(concentration, 0.0, 1e9); };
      const Solutes s = {finite(solutes.sodium), finite(solutes.magnesium), finite(solutes.metal)};
      const double scale = laliberte::levelling(s.sodium / 8000 + (s.magnesium + s.metal) / 6000);
      return {scale * s.sodium, scale * s.magnesium, scale * s.metal};
    }

    double viscosity_of_levelled(const Solutes &s, double celsius)
    {
      return laliberte::viscosity(laliberte::mass_fractions({s.sodium, s.magnesium, s.metal}, celsius),
                                  celsius);
    }

    /// From 0 to 1, with the square root of the ionic strength at first, as in Kohlrausch's law.
    double screening(const Solutes &s, double rate)
    {
      const double ionic_strength = 1e-3 * (s.sodium + 3 * (s.magnesium + s.metal));
      return 1 - std::exp(-rate * std::sqrt(ionic_strength));
    }

    /// In degC, within the range of Greenspan's fit for sodium chloride.
    double film_celsius(double temperature)
    {
      return std::clamp(temperature - freezing_point, 0.0, 80.0);
    }

    /// In mol/kg. These are fits to tables of solubility, which reach 40 degC for sodium chloride (CRC
    /// Handbook) and 100 degC for magnesium chloride.
    double saturation_molality(Salt salt, double t)
    {
      if (salt == Salt::sodium_chloride)
        return 6.0946 + t * (9.48e-4 + t * 5.62e-5);
      return 5.5439 + t * (1.106e-02 + t * (-1.24e-06 + t * 1.018e-06));
    }

    double concentration_of(Salt salt, double molality, double celsius)
    {
      const double mass = molality * molar_mass(salt), w = mass / (1 + mass);
      const auto fractions =
          salt == Salt::sodium_chloride ? laliberte::PerSalt{w, 0, 0} : laliberte::PerSalt{0, w, 0};
      return w * laliberte::density(fractions, celsius) / molar_mass(salt);
    }

    /// -ln of the activity of water at 25 degC, from Pitzer's osmotic coefficient with the constants of
    /// PHREEQC's pitzer.dat. The salt is one cation of charge z and z chloride ions.
    double water_deficit(Salt salt, double m)
    {
      struct Pitzer
      {
        double z, beta0, beta1, c;
      };
      const auto [z, beta0, beta1, c] = salt == Salt::sodium_chloride ? Pitzer{1, 0.0765, 0.2664, 0.00127}
                                                                      : Pitzer{2, 0.35235, 1.6815, 0.00519};
      const double ions = z + 1, root = std::sqrt(m * z * ions / 2);
      const double osmotic = 1 - z * 0.3915 * root / (1 + 1.2 * root) +
                             2 * z / ions * m * (beta0 + beta1 * std::exp(-2 * root) + std::sqrt(z) * m * c);
      return 0.018015 * ions * m * osmotic;
    }
  } // namespace

  double viscosity(const Solutes &solutes, double temperature)
  {
    return viscosity_of_levelled(levelled(solutes), clamped(temperature) - freezing_point);
  }

  double mobility_factor(const Solutes &solutes, double temperature)
  {
    const Solutes s = levelled(solutes);
    const double kelvin = clamped(temperature), celsius = kelvin - freezing_point;
    const double reference = laliberte::water_viscosity(25);
    const double stokes_einstein = kelvin / room_temperature * reference / viscosity_of_levelled(s, celsius);

    // Three constants are fitted to the conductivity of sodium chloride. Two give the drag of the ions'
    // atmosphere. The third is there because ions gain less from heat than the fluidity of water does.
    const double atmosphere = 1 - 0.28 * screening(s, 2.25);
    return stokes_einstein * atmosphere * std::pow(laliberte::water_viscosity(celsius) / reference, 0.075);
  }

  double conductivity(Salt salt, double concentration, double temperature)
  {
    constexpr double sodium = sodium_diffusivity, magnesium = 0.705e-9, chloride = chloride_diffusivity;
    const double scale = faraday_constant * faraday_constant / (gas_constant * clamped(temperature));
    if (salt == Salt::sodium_chloride)
      return scale * mobility_factor({concentration, 0, 0}, temperature) * (sodium + chloride) *
             concentration;

    // A divalent ion is held back more by its atmosphere, and chloride less than the viscosity of this brine
    // would say. The correction is fitted to the CRC Handbook's table, which ends at 4 mol/l.
    const Solutes solutes = {0, concentration, 0}, s = levelled(solutes);
    const double correction = 1 - 0.125 * screening(s, 3.5) + 1.03e-8 * s.magnesium * s.magnesium;
    return scale * mobility_factor(solutes, temperature) * correction * (4 * magnesium + 2 * chloride) *
           concentration;
  }

  double oxygen_solubility_factor(const Solutes &solutes, double /*temperature*/)
  {
    // log10(c_water / c) is the sum over the ions of h times mol/l.
    constexpr double sodium = 0.1171, magnesium = 0.1765, iron = 0.1712, chloride = 0.0334;
    const Solutes s = levelled(solutes);
    return std::pow(10, -1e-3 * ((sodium + chloride) * s.sodium + (magnesium + 2 * chloride) * s.magnesium +
                                 (iron + 2 * chloride) * s.metal));
  }

  double oxygen_in_water(double temperature)
  {
    const double x = 1 / clamped(temperature);
    const double grams =
        std::exp(-139.34411 + x * (1.575701e5 + x * (-6.642308e7 + x * (1.2438e10 - x * 8.621949e11))));
    return grams / 31.9988;
  }

  double oxygen_diffusivity_factor(const Solutes &solutes, double temperature)
  {
    // In water, log10 D follows Han and Bartels (1996). Salt is taken to act through the viscosity alone.
    const auto in_water = [](double kelvin) { return (773.8 - 506.4 * 506.4 / kelvin) / kelvin; };
    const double kelvin = clamped(temperature);
    return std::pow(10, in_water(kelvin) - in_water(room_temperature)) *
           laliberte::water_viscosity(kelvin - freezing_point) / viscosity(solutes, kelvin);
  }

  double deliquescence_humidity(Salt salt, double temperature)
  {
    const double t = film_celsius(temperature);
    if (salt == Salt::sodium_chloride)
      return 0.01 * (75.5164 + t * (0.0398321 + t * (-2.65459e-3 + t * 2.848e-5)));
    return 0.01 * (33.6686 - t * (7.97397e-3 + t * 1.08988e-3));
  }

  double saturation_concentration(Salt salt, double temperature)
  {
    const double t = film_celsius(temperature);
    return concentration_of(salt, saturation_molality(salt, t), t);
  }

  double concentration_at(Salt salt, double humidity, double temperature)
  {
    const double deliquescence = deliquescence_humidity(salt, temperature);
    if (humidity <= deliquescence)
      return saturation_concentration(salt, temperature);

    // Pitzer's curve is for 25 degC. It is tilted, in proportion to the molality, to end at the measured
    // solubility and humidity of this temperature.
    const double t = film_celsius(temperature), saturation = saturation_molality(salt, t);
    const double tilt = (-std::log(deliquescence) / water_deficit(salt, saturation) - 1) / saturation;
    const double target = -std::log(humidity);
    double low = 0, high = saturation;
    for (int halving = 0; halving < 60; ++halving)
    {
      const double m = (low + high) / 2;
      (water_deficit(salt, m) * (1 + tilt * m) < target ? low : high) = m;
    }
    return concentration_of(salt, high, t);
  }

  double molar_mass(Salt salt)
  {
    return laliberte::molar_masses[salt == Salt::sodium_chloride ? 0 : 1];
  }
} // namespace pitfront::brine
