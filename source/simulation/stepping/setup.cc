#include <pitfront/simulation/run.h>
#include <pitfront/simulation/stepping/setup.h>
#include <pitfront/stress/loaded_metal.h>

namespace pitfront
{
  namespace
  {
    std::vector<std::unique_ptr<Physics>>
    further_physics(const Parameters &parameters, const RunOptions &options, LoadedMetal *&loaded_metal)
    {
      std::vector<std::unique_ptr<Physics>> physics;
      if (parameters.load.exists())
      {
        auto made = std::make_unique<LoadedMetal>(parameters);
        loaded_metal = made.get();
        physics.push_back(std::move(made));
      }
      for (const auto &make : options.physics)
        physics.push_back(make());
      return physics;
    }
  } // namespace

  Setup::Setup(const Parameters &parameters, const RunOptions &options)
      : model(parameters, further_physics(parameters, options, loaded_metal)),
        metal(make_microstructure(parameters, model.bind(options.kinetics))), growth(parameters, *metal),
        starts_active(parameters.kinetics.starting_branch == KineticsSettings::Branch::active)
  {
  }

  WallValues Setup::estimate(Vec3 point, double scale, double potential) const
  {
    // The wall of a hemisphere lies about two radii of electrolyte from the bulk, and its rim one and a half.
    const double path = 1e-6 * scale * (1.5 - 0.6 * std::max(point.y / scale, -1.0));
    point.y = std::min(point.y, -growth.cover.thickness - 1e-3 * scale);
    return model.estimate(metal->grain_in_space(point), path, potential);
  }
} // namespace pitfront
