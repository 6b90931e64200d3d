#include <pitfront/material/balance.h>
#include <pitfront/octree/estimate.h>

namespace pitfront
{
  double greatest_speed_times_path(const Parameters &parameters, const Chemistry &chemistry,
                                   const Phase &phase)
  {
    const Parameters::Transport &transport = parameters.transport;
    if (chemistry.speciation)
      return chemistry.speciation->w_of_metal(transport.saturation_concentration) / phase.charge_density;
    return transport.diffusivity * (transport.saturation_concentration - transport.bulk_concentration) /
           (phase.solid_concentration - transport.saturation_concentration);
  }

  WallValues estimate_fields(const Parameters &parameters, const Chemistry &chemistry,
                             const Microstructure &metal, Vec3 point, double scale, double applied_potential)
  {
    // The wall of a hemisphere lies about two radii of electrolyte from the bulk, and its rim one and a half.
    const double path = 1e-6 * scale * (1.5 - 0.6 * std::max(point.y / scale, -1.0));
    const Grain &grain = metal.grain_in_space(
        {point.x, std::min(point.y, -parameters.cover.thickness - 1e-3 * scale), point.z});
    WallValues values;
    values.potential = balanced_potential(grain, {0, -1}, applied_potential,
                                          [&](double i) { return chemistry.drop(i * path); });
    if (parameters.transport.enabled)
    {
      // A new pit is active.
      values.concentration = parameters.transport.saturation_concentration;
      values.speed_limit = 1e6 * greatest_speed_times_path(parameters, chemistry, *grain.phase) / path;
    }
    return values;
  }
} // namespace pitfront
