#include <pitfront/simulation/step_control.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The automatic tolerance is this over `Faces per pit`.
    constexpr double automatic_tolerance = 0.015;

    /// The first step moves the fastest wall by this fraction of the smallest pit, and no step by more than
    /// the second fraction of the largest.
    constexpr double first_move = 0.05;
    constexpr double longest_move = 0.5;

    /// A step aims at the tolerance, and is dropped when it errs this many times more.
    constexpr double rejection = 2.5;

    /// The current between two solves may err this many times the tolerance.
    constexpr double current_allowance = 4;
  } // namespace

  StepControl::StepControl(const Parameters &parameters)
      : fixed_step(parameters.time.step),
        tolerance(parameters.time.tolerance.value_or(automatic_tolerance / parameters.mesh.faces_per_pit)),
        end_time(parameters.time.end_time)
  {
  }

  double StepControl::first_size(const StepError &error) const
  {
    return std::min(end_time, first_move * error.fast_time);
  }

  double StepControl::end_of_step(double time, double size, double limit) const
  {
    const double pieces = std::ceil((limit - time) / size * (1 - 1e-9));
    return pieces <= 1 ? limit : time + (fixed_step ? size : (limit - time) / pieces);
  }

  bool StepControl::accepts(const StepError &error, double start, double end, const Schedule &outputs) const
  {
    const bool interpolates = outputs.after(start) < end * (1 - 1e-12);
    return fixed_step || (error.position <= rejection * tolerance &&
                          (!interpolates || error.current <= rejection * current_allowance * tolerance));
  }

  double StepControl::proposal(const StepError &error, double dt, double time, const Schedule &outputs) const
  {
    // The error of the current only matters to a step that has an output time inside it.
    const double by_position = 0.9 * dt * std::cbrt(tolerance / error.position);
    const double by_current = 0.9 * dt * std::sqrt(current_allowance * tolerance / error.current);
    return std::min(
        {by_position, longest_move * error.slow_time, std::max(by_current, outputs.after(time) - time)});
  }
} // namespace pitfront
