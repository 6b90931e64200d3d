#include <pitfront/material/kinetics.h>

#include <cmath>

namespace pitfront
{
  ButlerVolmer::ButlerVolmer(const Parameters::Kinetics &kinetics, double charge_number, double temperature)
      : prefactor(charge_number * faraday_constant * kinetics.dissolution_affinity),
        inverse_thermal_voltage(charge_number * faraday_constant / (gas_constant * temperature)),
        alpha(kinetics.transfer_coefficient)
  {
  }

  CurrentDensity ButlerVolmer::current_density(double electrode_potential, double corrosion_potential) const
  {
    // Only a trial iterate gets past this exponent. Going on along the tangent keeps it finite, and its
    // square too.
    constexpr double largest_exponent = 200;

    const double exponent =
        inverse_thermal_voltage * (corrosion_potential + alpha * (electrode_potential - corrosion_potential));
    const double bounded = std::fmin(exponent, largest_exponent);
    const double i = prefactor * std::exp(bounded);
    return {i * (1 + (exponent - bounded)), i * alpha * inverse_thermal_voltage};
  }
} // namespace pitfront
