#include <pitfront/stress/cracking.h>

namespace pitfront
{
  namespace
  {
    /// A flaw that is wider than this many times its depth acts as if it were no wider (Murakami).
    constexpr double widest = 10;

    /// For an edge crack through a part of a strip in tension, to 0.5% at any depth. It starts at 1.122.
    double strip_factor(double part)
    {
      const double angle = pi / 2 * std::clamp(part, 1e-9, 0.999);
      return std::sqrt(std::tan(angle) / angle) *
             (0.752 + 2.02 * part + 0.37 * std::pow(1 - std::sin(angle), 3)) / std::cos(angle);
    }
  } // namespace

  double stress_intensity(const Flaw &flaw, const Plate &plate, const LoadSettings &load,
                          double short_crack_length)
  {
    if (!(flaw.depth > 0))
      return 0;
    const double thickness = plate.extent().y - flaw.thinning, depth = flaw.depth + short_crack_length;
    const auto per_stress = [&](double area)
    {
      if (plate.dim == 2 && !plate.is_axisymmetric)
        return strip_factor(flaw.depth / thickness) * std::sqrt(pi * 1e-6 * depth);
      return 0.65 * std::sqrt(pi * 1e-6 * depth * std::min(std::sqrt(area) / flaw.depth, std::sqrt(widest)));
    };
    return plate.extent().y / thickness *
           std::max(
               {0.0, load.peak() * per_stress(flaw.areas[0]), load.cross_stress * per_stress(flaw.areas[1])});
  }

  Nearness nearness_to_crack(const PitMeasures &pit, const LoadSettings &load, const CrackSettings &rules)
  {
    Nearness nearest;
    const auto offer = [&](double ratio, const char *rule) {
      nearest = ratio > nearest.ratio ? Nearness{ratio, rule} : nearest;
    };
    if (rules.stress_corrosion_threshold)
      offer(pit.stress_intensity / *rules.stress_corrosion_threshold, "stress corrosion");
    if (rules.critical_stress)
      offer(pit.greatest_stress / *rules.critical_stress, "critical stress");
    if (rules.fatigue_threshold)
    {
      // A crack is closed under compression. Kondo's rule asks for the range at which it outruns the pit.
      const double range = (1 - std::max(0.0, load.ratio())) * pit.stress_intensity;
      const double outruns =
          std::pow(1e-6 * std::max(0.0, pit.penetration_rate) /
                       (load.frequency.value_or(NAN) * rules.paris_coefficient.value_or(NAN)),
                   1 / rules.paris_exponent);
      offer(range / std::max(*rules.fatigue_threshold, outruns), "corrosion fatigue");
    }
    return nearest;
  }
} // namespace pitfront
