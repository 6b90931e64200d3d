#include <pitfront/simulation/stepping/step_control.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The automatic tolerance is this over `Faces per pit`.
    constexpr double automatic_tolerance = 0.015;

    /// At the same faces, voxels err ten times more than a moving mesh, and do not repay such short steps.
    constexpr double tolerance_in_space = 0.045;

    /// The first step moves the fastest wall by this fraction of the smallest pit, and no step by more than
    /// the second fraction of the largest.
    constexpr double first_move = 0.05;
    constexpr double longest_move = 0.5;

    /// A step aims at the tolerance, and is dropped when it errs this many times more.
    constexpr double rejection = 2.5;

    /// The current between two solves may err this many times the tolerance.
    constexpr double current_allowance = 4;

    /// That error never shortens a step below this part of the run, or it would chase the noise of the
    /// solves.
    constexpr double shortest_for_current = 1.0 / 12;

    /// The current is interpolated only if it errs by no more than this many times that, and, however coarse
    /// the mesh, by no more than the second. The longer steps in space are no reason to write worse values.
    constexpr double interpolation = 1.5;
    constexpr double worst_current = 0.005;

    /// Across a jump, interpolation errs in the position by this many times what StepError says.
    constexpr double jump_penalty = 3;

    /// As a part of the time: a step that is too short to matter, and long enough for a Schedule to see.
    constexpr double instant = 1e-7;
  } // namespace

  StepControl::StepControl(const TimeSettings &settings, int faces_per_pit, bool is_3d,
                           std::optional<double> rupture_time_)
      : fixed_step(settings.step), tolerance(settings.tolerance.value_or(
                                       (is_3d ? tolerance_in_space : automatic_tolerance) / faces_per_pit)),
        most_interpolated(
            std::min(worst_current, interpolation * current_allowance *
                                        settings.tolerance.value_or(automatic_tolerance / faces_per_pit))),
        end_time(settings.end_time > 0 ? settings.end_time : 1), rupture_time(rupture_time_)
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

  bool StepControl::accepts(const StepError &error, double dt, bool has_jump) const
  {
    if (has_jump)
      return jump_penalty * error.position <= rejection * tolerance &&
             error.current <= current_allowance * tolerance;
    return fixed_step || (error.position <= rejection * tolerance &&
                          (error.current <= rejection * current_allowance * tolerance ||
                           dt <= rejection * shortest_for_current * end_time));
  }

  double StepControl::proposal(const StepError &error, double dt) const
  {
    const double by_position = 0.9 * dt * std::cbrt(tolerance / error.position);
    const double by_current = 0.9 * dt * std::sqrt(current_allowance * tolerance / error.current);
    return std::min(
        {by_position, longest_move * error.slow_time, std::max(by_current, shortest_for_current * end_time)});
  }

  bool StepControl::may_interpolate(const StepError &error) const
  {
    return error.current <= most_interpolated;
  }

  StepControl::Bracket StepControl::bracket(const Event &event, const StepError &last) const
  {
    const double least = instant * event.time;
    if (event.kind == Event::Kind::birth || event.time == rupture_time)
      return {event.time - least, event.time, least};

    // The time of any other event depends on the front, and so is as uncertain as that.
    const double margin = std::max(least, tolerance * std::min(last.fast_time, end_time));
    return {event.time - margin, event.time + margin, margin};
  }

  double StepControl::longest_step_with_death(const StepError &last) const
  {
    return current_allowance * tolerance * std::min(last.slow_time, end_time);
  }
} // namespace pitfront
