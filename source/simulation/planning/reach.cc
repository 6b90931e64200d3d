#include <pitfront/base/errors.h>
#include <pitfront/front/box.h>
#include <pitfront/input/limits.h>
#include <pitfront/input/text/text.h>
#include <pitfront/simulation/planning/reach.h>

namespace pitfront
{
  double flat_front_depth(const Setup &setup, double end_time)
  {
    const Medium &medium = setup.model.medium;
    const Box box(setup.growth.domain);
    const double middle = (box.left + box.right) / 2;
    const Grain &grain =
        setup.metal->grain_at({middle, -limits::least_length - setup.growth.cover.thickness});
    const Phase &phase = *grain.phase;
    if (medium.control.current)
      return 1e12 * *medium.control.current * end_time /
             (phase.charge_density * box.width() *
              (setup.growth.domain.is_3d() ? 1e-6 * setup.growth.domain.z_extent() : box.thickness(middle)));

    const Vec2 down = {0, -1};
    const Chemistry &chemistry = medium.chemistry;
    if (medium.control.is_free())
    {
      // Beside a cathode of its own size.
      const auto currents = [&](double at) {
        return Currents{grain.current_density(at, down), setup.model.rough_cathode.current_density(at)};
      };
      const std::optional<double> mixed = mixed_potential(currents, phase.potential);
      return mixed ? end_time * grain.speed(*mixed, down) : 0;
    }

    // The greatest speed times the path from the wall to the top, in um^2/s.
    const double diffusion = 1e12 * chemistry.greatest_speed_times_path(phase);

    // Backward Euler steps, in which the path includes the step's own advance.
    constexpr int steps = 200;
    const double dt = end_time / steps;
    double depth = 0;
    for (int step = 1; step <= steps; ++step)
    {
      const double path = box.height + depth, potential = setup.applied_potential(step * dt);
      const auto drop = [&](double i)
      { return chemistry.drop(1e-6 * i * (path + 1e6 * i / phase.charge_density * dt)); };
      const double speed = grain.speed(potential - balanced_potential(grain, down, potential, drop), down);
      const double limit = 2 * diffusion / (path + std::sqrt(path * path + 4 * diffusion * dt));
      depth += dt * (chemistry.settings.enabled ? std::min(speed, limit) : speed);
    }
    return depth;
  }

  void check_reach(const Setup &setup, double end_time, const std::string &source)
  {
    const double width = setup.growth.domain.width;
    const double farthest = limits::depth_in_widths * width;
    if ((setup.growth.stop_depth && *setup.growth.stop_depth <= farthest) ||
        !setup.metal->covers_in_space({0, -farthest, 0}))
      return;
    if (const double depth = flat_front_depth(setup, end_time); depth > farthest)
      throw InputError(
          source + ": Time/End time: in " + format_number(end_time) + " s the front would go about " +
          rounded(depth) + " um deep, which is " + rounded(depth / width) +
          " times Domain/Width, and the limit is " + std::to_string(limits::depth_in_widths) +
          " times; check the units of " +
          (setup.model.medium.control.current ? "the current" : "the potential and the conductivity") +
          ", or set Stop/Depth");
  }
} // namespace pitfront
