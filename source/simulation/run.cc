#include <pitfront/parallel/launch.h>
#include <pitfront/simulation/level_set/geometry.h>
#include <pitfront/simulation/planning/feasibility.h>
#include <pitfront/simulation/recording/recorder.h>
#include <pitfront/simulation/repeating/quick_estimate.h>

#include <sstream>

namespace pitfront
{
  namespace
  {
    /// The time loop. Returns why it ended.
    std::string evolve(Simulation &simulation, Recorder &recorder, const Parameters &parameters,
                       const StopRequests &requests, MPI_Comm comm)
    {
      const Schedule outputs{output_interval(parameters),
                             parameters.time.end_time,
                             {},
                             parameters.output.times_per_decade.value_or(0)};
      const Schedule checkpoints{parameters.checkpoint.interval, parameters.time.end_time};
      Ledger::Clock::time_point last_checkpoint = Ledger::Clock::now();
      double step_seconds = 0;
      for (;;)
      {
        recorder.progress();
        if (std::string barrier = simulation.reason_to_stop(); !barrier.empty())
          return barrier;
        if (simulation.time() >= parameters.time.end_time)
          return "end time";
        if (std::string reason = requests.reason(2 * step_seconds, comm); !reason.empty() && step_seconds > 0)
          return reason;

        const double checkpoint = checkpoints.after(simulation.time());
        const Ledger::Clock::time_point step_start = Ledger::Clock::now();
        recorder.record(
            simulation.step(outputs, [&](const Snapshot &snapshot) { recorder.record(snapshot); }));
        step_seconds = Ledger::seconds_since(step_start);

        const double interval = parameters.checkpoint.wall_time_interval;
        const bool overdue =
            mpi::any(interval > 0 && Ledger::seconds_since(last_checkpoint) > interval, comm);
        if ((checkpoints.after(simulation.time()) > checkpoint || overdue) &&
            simulation.time() < parameters.time.end_time)
        {
          recorder.checkpoint();
          last_checkpoint = Ledger::Clock::now();
        }
      }
    }
  } // namespace

  RunOutcome run_case(const Parameters &parameters, const RunOptions &options, MPI_Comm comm)
  {
    const StopRequests own_requests(parameters.stop.wall_time, {parameters.output.directory});
    const StopRequests &requests = options.stop_requests ? *options.stop_requests : own_requests;
    Ledger ledger;
    Simulation simulation(parameters, options, comm, ledger);
    check_feasible(parameters, simulation, options.title, comm);
    Recorder recorder(parameters, options, simulation, comm, ledger);
    const LastWords last_words(
        [&](const std::string &message)
        { leave_summary_of_failure(parameters.output.directory, options.title, message); });
    try
    {
      std::string reason;
      const auto run = [&]
      {
        recorder.begin();
        try
        {
          reason = evolve(simulation, recorder, parameters, requests, comm);
        }
        catch (const DeadEnd &)
        {
          recorder.checkpoint();
          throw;
        }
      };

      // A rank that is alone can make a RunError of any exception. Among others it has to end the job.
      if (mpi::size(comm) == 1)
        mpi::together(comm, run);
      else
        run();
      recorder.checkpoint();

      const bool finished = reason == "end time" || reason == simulation.reason_to_stop();

      // After the checkpoint, so that a resumed run keeps neither the row nor the event.
      if (!finished)
        recorder.record(*simulation.geometry->snapshot());
      if (reason != "end time")
      {
        std::ostringstream line;
        line << "Stopped at t = " << simulation.time() << " s: "
             << (reason == "depth"   ? "the wall is perforated"
                 : reason == "crack" ? "a pit has cracked"
                                     : reason)
             << (finished ? "." : ". Go on with --resume.");
        recorder.record(
            std::vector<Event>{{simulation.time(), Event::Kind::stop, no_pit, {}, {}, 0, reason}});
        recorder.say(line.str());
      }
      const Record last = recorder.last_record();
      QuickEstimates estimates;
      if (const auto *in_space = dynamic_cast<const LevelSetGeometry *>(simulation.geometry.get());
          in_space != nullptr && finished)
      {
        recorder.say(describe_voxels(in_space->wall()));
        if (parameters.output.error_estimate)
        {
          const Ledger::Scope scope(ledger, "estimate the error");
          estimates = estimate_quickly(last, in_space->wall().rules(), parameters, options, requests, comm);
          recorder.say(estimates.line);
        }
      }
      mpi::on_root(comm, [&] { own_requests.clear(); });
      recorder.finish(reason, {}, &last, estimates.list);
      return {finished ? ExitStatus::success : ExitStatus::stopped_early, last.time, last.measures};
    }
    catch (const RunError &error)
    {
      try
      {
        recorder.finish("failure", error.what());
      }
      catch (const RunError &)
      {
        // The disk is full, most likely, and the first error says so.
      }
      throw;
    }
  }
} // namespace pitfront
