#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_time(std::vector<Key> &keys)
    {
      using namespace formats;
      SectionKeys time(keys, "Time", &Parameters::time);
      time.add(
              "End time", &TimeSettings::end_time, real(quantities::time, {0, limits::greatest_time}),
              "The simulated time at which the run ends. With 0, it only describes the surface as it stands.")
          .may_change_on_resume();
      time.add("Step", &TimeSettings::step, or_word("automatic", duration()),
               "A fixed time step. Automatic chooses each step by an estimate of its error.");
      time.add("Tolerance", &TimeSettings::tolerance,
               or_word("automatic", real(quantities::number, {1e-10, 0.5})),
               "The error that a step may make, relative to the size of a pit. Automatic follows Mesh/Faces "
               "per pit.")
          .only("when Time/Step is automatic", [](const Parameters &p) { return !p.time.step; });
    }

    void check_time(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      check_interval(draft, "Time/Step", p.time.step.value_or(0), limits::fixed_steps, "steps");
    }
  } // namespace

  const Section sections::time = {declare_time, nullptr, check_time};
} // namespace pitfront
