#include <pitfront/material/chemistry.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    double smooth_step(double t)
    {
      t = std::clamp(t, 0.0, 1.0);
      return t * t * (3 - 2 * t);
    }

    /// As Chemistry::margin(), by one of its two criteria. It is infinite if the case lacks that.
    double margin_by_metal(const TransportSettings &settings, double metal)
    {
      return settings.critical_concentration > 0
                 ? (metal / settings.critical_concentration - 1) / repassivation_band + 1
                 : HUGE_VAL;
    }

    double margin_by_ph(const TransportSettings &settings, double ph)
    {
      return settings.critical_ph ? (*settings.critical_ph - ph) / repassivation_ph_band + 1 : HUGE_VAL;
    }
  } // namespace

  Chemistry::Chemistry(const MetalSettings &alloy, const ElectrolyteSettings &electrolyte,
                       const TransportSettings &transport)
      : settings(transport), fixed_conductivity(electrolyte.conductivity)
  {
    if (settings.migrates())
      speciation.emplace(alloy, electrolyte, transport);
  }

  double Chemistry::activity(double metal) const
  {
    double part = settings.enabled ? smooth_step(margin_by_metal(settings, metal)) : 1;
    if (settings.critical_ph && has_ph())
      part *= smooth_step(margin_by_ph(settings, ph(metal)));
    return part;
  }

  double Chemistry::margin(double metal, double at_ph) const
  {
    // Far from the band it is bounded, so that it can be interpolated.
    constexpr double widest = 10;
    return std::max(std::min({widest, margin_by_metal(settings, metal), margin_by_ph(settings, at_ph)}),
                    -widest);
  }

  double Chemistry::activity_at(double margin)
  {
    return smooth_step(margin);
  }

  double Chemistry::greatest_speed_times_path(const Phase &phase) const
  {
    if (speciation)
      return speciation->w_of_metal(settings.saturation_concentration) / phase.charge_density;
    return settings.diffusivity * (settings.saturation_concentration - settings.bulk_concentration) /
           (phase.solid_concentration - settings.saturation_concentration);
  }

  double Chemistry::conductivity(double potential) const
  {
    return speciation ? 1 / speciation->potential(speciation->w_of_potential(potential)).second
                      : fixed_conductivity;
  }
} // namespace pitfront
