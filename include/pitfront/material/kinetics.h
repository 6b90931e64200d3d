#pragma once

#include <pitfront/base/constants.h>
#include <pitfront/input/sections/kinetics.h>

#include <limits>
#include <utility>

namespace pitfront
{
  /// An anodic current density in A/m^2, and its derivative by the electrode potential.
  struct CurrentDensity
  {
    double value = 0;
    double slope = 0;

    void add(double weight, CurrentDensity other)
    {
      *this = {value + weight * other.value, slope + weight * other.slope};
    }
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
    ButlerVolmer(const KineticsSettings &kinetics, double charge_number, double temperature);

    CurrentDensity current_density(double electrode_potential, double corrosion_potential) const override;

  private:
    double prefactor;
    double inverse_thermal_voltage;
    double alpha;
  };

  /**
   * Tafel's law, i = i0 10^((E - V0) / slope), where V0 is the corrosion potential of `kinetics`. A face with
   * another has the factor that it has in MeasuredKinetics.
   */
  class Tafel final : public Kinetics
  {
  public:
    /// `kinetics` has an exchange current density and a slope.
    Tafel(const KineticsSettings &kinetics, double charge_number, double temperature);

    CurrentDensity current_density(double electrode_potential, double corrosion_potential) const override;

  private:
    double exchange_current_density;
    double reference_potential;

    /// Of ln i, in 1/V.
    double sensitivity;
    double face_sensitivity;
  };

  /// exp(exponent), and its slope if the exponent has this one. It stays finite for any trial iterate.
  CurrentDensity exponential(double prefactor, double exponent, double slope);

  /// 1 / i = 1 / i_law + 1 / greatest, which may be infinite.
  inline CurrentDensity under_ceiling(CurrentDensity law, double greatest)
  {
    if (greatest == std::numeric_limits<double>::infinity())
      return law;
    const double part = greatest / (greatest + law.value);
    return {part * law.value, part * part * law.slope};
  }

  /// Where a law passivates. Potentials are in V.
  struct ActivePeak
  {
    double potential = 0;

    /// Between these, the current is nearer to that of the valley than to that of the peak, by its logarithm.
    double passive_from = 0;
    double passive_to = 0;

    bool is_passive(double electrode_potential) const
    {
      return passive_from < electrode_potential && electrode_potential < passive_to;
    }
  };

  /// The peak before the deepest fall within the measured range, if the current falls to a third or less.
  std::optional<ActivePeak> find_active_peak(const Kinetics &law, double corrosion_potential);
} // namespace pitfront
