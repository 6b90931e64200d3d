#pragma once

#include <pitfront/front/growth_settings.h>
#include <pitfront/physics/model.h>

namespace pitfront
{
  class LoadedMetal;
  struct RunOptions;

  /// What a case comes to in any geometry: its physics, its metal and its pits. No call is collective.
  struct Setup
  {
    Setup(const Parameters &parameters, const RunOptions &options);

    /// In V: that of the step which ended at this time, so the one before a jump.
    double applied_potential(double time) const
    {
      return time > 0 ? model.programme.before(time) : model.programme(0);
    }

    /// The applied potential against the time, within a step that begins at `start`.
    std::function<double(double)> programme_from(double start) const
    {
      return [this, start](double when)
      { return when > start ? model.programme.before(when) : model.programme(start); };
    }

    /// Rough fields on a pit of three dimensions that stands alone, given a point of its wall and its scale.
    WallValues estimate(Vec3 point, double scale, double potential) const;

    /// One of the model's physics, or null without a load.
    LoadedMetal *loaded_metal = nullptr;
    Model model;
    const std::shared_ptr<const Microstructure> metal;
    const GrowthSettings growth;

    /// Whether an active-passive law starts on its active branch.
    const bool starts_active;
  };
} // namespace pitfront
