#pragma once

#include <pitfront/input/parameters.h>

#include <limits>
#include <utility>

namespace pitfront
{
  /// In C/mol and J/(mol K), to the digits that the paper uses.
  inline constexpr double faraday_constant = 96485;
  inline constexpr double gas_constant = 8.315;

  /// An anodic current density in A/m^2, and its derivative by the electrode potential.
  struct CurrentDensity
  {
    double value = 0;
    double slope = 0;
  };

  /// The law by which a metal dissolves. Derive from this to supply a law of your own.
  class Kinetics
  {
  public:
    virtual ~Kinetics() = default;

    /**
     * The current density at an electrode potential Vapp - phi, on a face with the given corrosion potential,
     * both in V. It must be finite and not negative for any finite arguments.
     */
    virtual CurrentDensity current_density(double electrode_potential, double corrosion_potential) const = 0;

    /// The least and the greatest electrode potential, in V, between which the law rests on data.
    virtual std::pair<double, double> measured_range() const
    {
      return {-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
    }
  };

  /// The anodic Butler-Volmer law, i = z F A exp(z F (Vcorr + alpha (E - Vcorr)) / (R T)).
  class ButlerVolmer final : public Kinetics
  {
  public:
    ButlerVolmer(const Parameters::Kinetics &kinetics, double charge_number, double temperature);

    CurrentDensity current_density(double electrode_potential, double corrosion_potential) const override;

  private:
    double prefactor;
    double inverse_thermal_voltage;
    double alpha;
  };
} // namespace pitfront
