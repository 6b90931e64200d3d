#pragma once

#include <pitfront/input/parameters.h>
#include <pitfront/simulation/schedule.h>
#include <pitfront/simulation/step_error.h>

namespace pitfront
{
  /// Chooses the size of the time steps, from their errors or as the user has fixed it.
  class StepControl
  {
  public:
    explicit StepControl(const Parameters &parameters);

    /// For a front whose fields have no past yet.
    double first_size(const StepError &error) const;

    /// The end of a step of about `size` from `time`, such that no sliver is left before `limit`.
    double end_of_step(double time, double size, double limit) const;

    bool accepts(const StepError &error, double start, double end, const Schedule &outputs) const;

    /// The size for a step from `time`, given the error of one of size `dt`.
    double proposal(const StepError &error, double dt, double time, const Schedule &outputs) const;

    const std::optional<double> fixed_step;

  private:
    double tolerance;
    double end_time;
  };
} // namespace pitfront
