#include <pitfront/base/errors.h>
#include <pitfront/front/box.h>
#include <pitfront/input/limits.h>
#include <pitfront/input/text/text.h>
#include <pitfront/material/control.h>
#include <pitfront/simulation/reach.h>

#include <boost/math/tools/roots.hpp>

namespace pitfront
{
  double flat_front_depth(const Parameters &parameters, const Microstructure &metal)
  {
    const Box box(parameters.domain);
    const double middle = (box.left + box.right) / 2;
    const Grain &grain = metal.grain_at({middle, -limits::least_length});
    const Phase &phase = *grain.phase;
    const double end_time = parameters.time.end_time;
    if (parameters.control.current)
      return 1e12 * *parameters.control.current * end_time /
             (phase.charge_density * box.width() * box.thickness(middle));

    // The greatest speed times the path from the wall to the top, in um^2/s.
    const Parameters::Transport &transport = parameters.transport;
    const double diffusion = transport.enabled
                                 ? 1e12 * transport.diffusivity *
                                       (transport.saturation_concentration - transport.bulk_concentration) /
                                       (phase.solid_concentration - transport.saturation_concentration)
                                 : std::numeric_limits<double>::infinity();

    // Backward Euler steps, each solved for the logarithm of the speed.
    constexpr int steps = 200;
    const AppliedPotential applied(parameters);
    const double dt = end_time / steps;
    double depth = 0;
    for (int step = 1; step <= steps; ++step)
    {
      const auto excess = [&](double log_speed)
      {
        const double speed = std::exp(log_speed);
        const double path = box.height + depth + speed * dt;
        const double phi = 1e-12 * speed * path * phase.charge_density / parameters.electrolyte.conductivity;
        return speed - std::min(grain.speed(applied.before(step * dt) - phi, {0, -1}), diffusion / path);
      };
      constexpr double slowest = -100;
      constexpr double fastest = 100;
      if (excess(slowest) >= 0)
        continue;
      const auto is_narrow = [](double low, double high) { return high - low < 1e-6; };
      depth += dt * std::exp(excess(fastest) <= 0
                                 ? fastest
                                 : boost::math::tools::bisect(excess, slowest, fastest, is_narrow).first);
    }
    return depth;
  }

  void check_reach(const Parameters &parameters, const Microstructure &metal, const std::string &source)
  {
    const double width = parameters.domain.width;
    const double farthest = limits::depth_in_widths * width;
    if ((parameters.stop.depth && *parameters.stop.depth <= farthest) || !metal.covers({0, -farthest}))
      return;
    if (const double depth = flat_front_depth(parameters, metal); depth > farthest)
      throw InputError(source + ": Time/End time: in " + format_number(parameters.time.end_time) +
                       " s the front would go about " + rounded(depth) + " um deep, which is " +
                       rounded(depth / width) + " times Domain/Width, and the limit is " +
                       std::to_string(limits::depth_in_widths) + " times; check the units of " +
                       (parameters.control.current ? "the current" : "the potential and the conductivity") +
                       ", or set Stop/Depth");
  }
} // namespace pitfront
