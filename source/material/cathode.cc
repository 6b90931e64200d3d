#include <pitfront/material/balance.h>
#include <pitfront/material/cathode.h>
#include <pitfront/material/measured_kinetics.h>

#include <algorithm>

namespace pitfront
{
  Cathode::Cathode(const CathodeSettings &settings_, const PolarizationSettings &polarization,
                   const HydrogenSettings &hydrogen_)
      : settings(settings_), hydrogen(hydrogen_),
        rest_potential(settings.measured ? polarization.curve->cathodic.back().potential
                                         : settings.equilibrium_potential)
  {
    if (!settings.measured)
      return;
    const std::vector<PolarizationPoint> &points = polarization.curve->cathodic;
    PolarizationCurve mirror;
    for (auto point = points.rbegin(); point != points.rend(); ++point)
      mirror.anodic.push_back({-point->potential, point->current_density});

    // With no charge number, no face has a factor.
    mirrored = std::make_shared<MeasuredKinetics>(mirror, KineticsSettings(), 0, 1);
  }

  CurrentDensity Cathode::current_density(double electrode_potential) const
  {
    if (mirrored)
    {
      const CurrentDensity i = mirrored->current_density(-electrode_potential, 0);
      return {i.value, -i.slope};
    }
    const double slope = -std::log(10.0) / settings.tafel_slope;
    return under_ceiling(exponential(settings.exchange_current_density,
                                     slope * (electrode_potential - settings.equilibrium_potential), slope),
                         settings.limiting_current_density.value_or(HUGE_VAL));
  }

  CurrentDensity Cathode::hydrogen_evolution(double electrode_potential, double protons) const
  {
    const double slope = -std::log(10.0) / hydrogen.tafel_slope;
    return exponential(hydrogen.acid_exchange_current_density * 1e-3 * protons +
                           hydrogen.water_exchange_current_density,
                       slope * (electrode_potential - hydrogen.equilibrium_potential), slope);
  }

  std::vector<Junction> surface_junctions(const Microstructure &metal, double left, double right)
  {
    if (!metal.has_boundaries())
      return {};
    const auto kind_at = [&](double x)
    {
      const Phase &phase = *metal.grain_at({x, -skin_depth}).phase;
      return std::pair(phase.cathodic_factor, phase.rate_factor == 0);
    };

    // A sliver that is narrower than a sample may be missed.
    const double width = right - left;
    const auto samples = static_cast<int>(std::clamp(32 * width / metal.feature_size(), 2e4, 2e6));
    std::vector<double> edges = {left};
    auto kind = kind_at(left + 0.5 * width / samples);
    for (int k = 1; k < samples; ++k)
    {
      double high = left + (k + 0.5) * width / samples;
      const auto next = kind_at(high);
      if (next == kind)
        continue;
      double low = high - width / samples;
      for (int halving = 0; halving < 40; ++halving)
        (kind_at((low + high) / 2) == kind ? low : high) = (low + high) / 2;
      edges.push_back(high);
      kind = next;
    }
    edges.push_back(right);

    std::vector<Junction> junctions;
    for (std::size_t k = 1; k + 1 < edges.size(); ++k)
      junctions.push_back({edges[k], std::min(edges[k] - edges[k - 1], edges[k + 1] - edges[k])});
    return junctions;
  }

  double crowding_at(const Junction &junction, const Microstructure &metal, const Cathode &cathode,
                     double conductivity)
  {
    // Where they meet, the two are at the potential that equal areas of them would have.
    const auto currents_at = [&](double potential)
    {
      Currents sum;
      for (const double side : {-1e-3, 1e-3})
      {
        const Grain &grain = metal.grain_at({junction.x + side * junction.width, -skin_depth});
        sum.anodic.add(1, grain.current_density(potential, Vec2{0, -1}));
        sum.cathodic.add(1, cathode.current_density(potential, grain, 1));
      }
      return sum;
    };
    const std::optional<double> mixed =
        mixed_potential(currents_at, cathode.settings.equilibrium_potential, 3);
    if (!mixed)
      return HUGE_VAL;
    const auto [anodic, cathodic] = currents_at(*mixed);
    return 1e6 * conductivity * (1 / std::abs(anodic.slope) + 1 / std::abs(cathodic.slope));
  }
} // namespace pitfront
