#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_stop(std::vector<Key> &keys)
    {
      using namespace formats;
      SectionKeys stop(keys, "Stop", &Parameters::stop);
      stop.add("Depth", &StopSettings::depth, or_word("none", size()),
               "The run ends when a pit is this deep, as when it perforates a wall.")
          .may_change_on_resume();
      stop.add("Wall time", &StopSettings::wall_time, or_word("none", duration()),
               "After this much real time the run writes a checkpoint and stops with status 3.")
          .may_change_on_resume();
      stop.add("First crack", &StopSettings::at_first_crack, boolean(),
               "Whether the run ends when a rule of Cracking first turns a pit into a crack.")
          .may_change_on_resume();
    }
  } // namespace

  const Section sections::stop = {declare_stop};
} // namespace pitfront
