#include <pitfront/input/case.h>

#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_output(std::vector<Key> &keys)
    {
      using namespace formats;
      SectionKeys output(keys, "Output", &Parameters::output);
      output
          .add("Directory", &OutputSettings::directory, directory(),
               "Where the results go. A path in a file is relative to that file; the default is in the "
               "working "
               "directory.")
          .may_change_on_resume();
      output.add("Interval", &OutputSettings::interval, or_word("automatic", duration()),
                 "Results fall on the multiples of this time and on the end time. Automatic is a twelfth of "
                 "the end time.");
      output
          .add("Times per decade", &OutputSettings::times_per_decade, or_word("none", integer(1, 100)),
               "Spaces the results by logarithms instead, with this many in each factor of ten. The first is "
               "then at Interval, which is automatically a millionth of the end time.")
          .addition();
      output
          .add("Fields", &OutputSettings::fields, boolean(),
               "Whether to write the mesh and the potential for ParaView.")
          .may_change_on_resume();
      output
          .add("Error estimate", &OutputSettings::error_estimate, boolean(),
               "Whether a run in three dimensions estimates the error of its depth, volume and current. For "
               "that it is repeated with voxels twice as large, which takes up to a third more time.")
          .may_change_on_resume();
    }

    void check_output(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      if (!p.output.times_per_decade)
        check_interval(draft, "Output/Interval", output_interval(p), limits::output_times, "output times");
    }
  } // namespace

  const Section sections::output = {declare_output, nullptr, check_output};
} // namespace pitfront
