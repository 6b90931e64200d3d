#include "input/prm/keys.h"

namespace pitfront
{
  void declare_run(std::vector<Key> &keys)
  {
    using namespace formats;

    using Time = Parameters::Time;
    Section time(keys, "Time", &Parameters::time);
    time.add("End time", &Time::end_time, duration(), "The simulated time at which the run ends.")
        .may_change_on_resume();
    time.add("Step", &Time::step, or_word("automatic", duration()),
             "A fixed time step. Automatic chooses each step by an estimate of its error.");
    time.add("Tolerance", &Time::tolerance, or_word("automatic", real(quantities::number, {1e-10, 0.5})),
             "The error that a step may make, relative to the size of a pit. Automatic follows Mesh/Faces "
             "per pit.")
        .only("when Time/Step is automatic", [](const Parameters &p) { return !p.time.step; });

    using Stop = Parameters::Stop;
    Section stop(keys, "Stop", &Parameters::stop);
    stop.add("Depth", &Stop::depth, or_word("none", size()),
             "The run ends when a pit is this deep, as when it perforates a wall.")
        .may_change_on_resume();
    stop.add("Wall time", &Stop::wall_time, or_word("none", duration()),
             "After this much real time the run writes a checkpoint and stops with status 3.")
        .may_change_on_resume();

    using Checkpoint = Parameters::Checkpoint;
    const Format<double> interval = real(quantities::time, {0, limits::greatest_time});
    Section checkpoint(keys, "Checkpoint", &Parameters::checkpoint);
    checkpoint
        .add("Interval", &Checkpoint::interval, interval,
             "Simulated time between checkpoints; 0 leaves them to the wall time.")
        .may_change_on_resume();
    checkpoint
        .add("Wall time interval", &Checkpoint::wall_time_interval, duration(),
             "Real time between checkpoints.")
        .may_change_on_resume();

    using Output = Parameters::Output;
    Section output(keys, "Output", &Parameters::output);
    output
        .add("Directory", &Output::directory, directory(),
             "Where the results go. A path in a file is relative to that file; the default is in the working "
             "directory.")
        .may_change_on_resume();
    output.add("Interval", &Output::interval, or_word("automatic", duration()),
               "Results fall on the multiples of this time and on the end time. Automatic is a twelfth of "
               "the end time.");
    output
        .add("Fields", &Output::fields, boolean(),
             "Whether to write the mesh and the potential for ParaView.")
        .may_change_on_resume();

    Section(keys, "Study", &Parameters::study)
        .add("Ranks per case", &Parameters::Study::ranks_per_case, integer(1, 1'000'000),
             "The ranks of a study form groups of this size, which take its cases in turn.")
        .may_change_on_resume();
  }
} // namespace pitfront
