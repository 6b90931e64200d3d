#include <pitfront/input/case.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/parallel/launch.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/level_set_stepper.h>
#include <pitfront/simulation/memory.h>
#include <pitfront/simulation/quick_estimate.h>
#include <pitfront/simulation/reach.h>
#include <pitfront/simulation/recorder.h>

#include <sstream>

namespace pitfront
{
  namespace
  {
    void begin(TimeStepper &stepper, Recorder &recorder)
    {
      if (std::optional<RunState> stored = recorder.take_stored_state())
        return stepper.resume(std::move(*stored), recorder.take_stored_parts());
      std::vector<SmoothingStep> smoothing;
      recorder.record(stepper.start(
          [&](double movement, double energy) {
            smoothing.push_back({movement, energy});
          }));
      recorder.record(smoothing);
      recorder.record(stepper);
    }

    /// The time loop. Returns why it ended.
    std::string evolve(TimeStepper &stepper, Recorder &recorder, const Parameters &parameters,
                       const StopRequests &requests, MPI_Comm comm)
    {
      const Schedule outputs{output_interval(parameters), parameters.time.end_time};
      const Schedule checkpoints{parameters.checkpoint.interval, parameters.time.end_time};
      Ledger::Clock::time_point last_checkpoint = Ledger::Clock::now();
      double step_seconds = 0;
      for (;;)
      {
        recorder.warn(stepper.take_warnings());
        recorder.progress(stepper);
        if (std::string barrier = stepper.reason_to_stop(); !barrier.empty())
          return barrier;
        if (stepper.time() >= parameters.time.end_time)
          return "end time";
        if (std::string reason = requests.reason(2 * step_seconds, comm); !reason.empty() && step_seconds > 0)
          return reason;

        const double checkpoint = checkpoints.after(stepper.time());
        const Ledger::Clock::time_point step_start = Ledger::Clock::now();
        recorder.record(stepper.step(outputs.end, outputs, [&] { recorder.record(stepper); }));
        step_seconds = Ledger::seconds_since(step_start);

        const double interval = parameters.checkpoint.wall_time_interval;
        const bool overdue =
            mpi::any(interval > 0 && Ledger::seconds_since(last_checkpoint) > interval, comm);
        if ((checkpoints.after(stepper.time()) > checkpoint || overdue) &&
            stepper.time() < parameters.time.end_time)
        {
          recorder.checkpoint(stepper);
          last_checkpoint = Ledger::Clock::now();
        }
      }
    }
  } // namespace

  std::unique_ptr<TimeStepper> make_stepper(const Parameters &parameters, const RunOptions &options,
                                            MPI_Comm comm, Ledger &ledger)
  {
    std::shared_ptr<const Microstructure> metal;
    mpi::together(comm,
                  [&]
                  {
                    metal = make_microstructure(parameters, options.kinetics);
                    check_reach(parameters, *metal, options.title);
                  });
    const double megabytes = megabytes_of(comm);
    if (!parameters.domain.is_3d())
    {
      mpi::on_root(comm,
                   [&]
                   {
                     check_fit(parameters, estimated_cells(parameters, pit_seeds(parameters)), megabytes,
                               mpi::size(comm), options.title);
                   });
      return std::make_unique<Stepper>(parameters, metal, comm, ledger);
    }

    auto stepper = std::make_unique<LevelSetStepper>(parameters, metal, comm, ledger);
    mpi::on_root(comm,
                 [&]
                 {
                   check_fit(parameters, SizeEstimate(parameters, stepper->wall().rules()), megabytes,
                             mpi::size(comm), options.title);
                 });
    return stepper;
  }

  RunOutcome run_case(const Parameters &parameters, const RunOptions &options, MPI_Comm comm)
  {
    const StopRequests own_requests(parameters.stop.wall_time, {parameters.output.directory});
    const StopRequests &requests = options.stop_requests ? *options.stop_requests : own_requests;
    Ledger ledger;
    const std::unique_ptr<TimeStepper> made = make_stepper(parameters, options, comm, ledger);
    TimeStepper &stepper = *made;
    Recorder recorder(parameters, options, comm, ledger);
    const LastWords last_words(
        [&](const std::string &message)
        { leave_summary_of_failure(parameters.output.directory, options.title, message); });
    RunOutcome outcome;
    try
    {
      std::string reason;
      const auto run = [&]
      {
        begin(stepper, recorder);
        reason = evolve(stepper, recorder, parameters, requests, comm);
      };

      // A rank that is alone can make a RunError of any exception. Among others it has to end the job.
      if (mpi::size(comm) == 1)
        mpi::together(comm, run);
      else
        run();
      recorder.checkpoint(stepper);

      const bool finished = reason == "end time" || reason == stepper.reason_to_stop();

      // After the checkpoint, so that a resumed run keeps neither the row nor the event.
      if (!finished)
        recorder.record(stepper);
      if (reason != "end time")
      {
        std::ostringstream line;
        line << "Stopped at t = " << stepper.time()
             << " s: " << (reason == "depth" ? "the wall is perforated" : reason)
             << (finished ? "." : ". Go on with --resume.");
        recorder.record(std::vector<Event>{{stepper.time(), Event::Kind::stop, no_pit, {}, {}, 0, reason}});
        recorder.say(line.str());
      }
      QuickEstimates estimates;
      if (const auto *in_space = dynamic_cast<const LevelSetStepper *>(&stepper);
          in_space != nullptr && finished)
      {
        recorder.say(describe_voxels(in_space->wall()));
        if (parameters.output.error_estimate)
        {
          const Ledger::Scope scope(ledger, "estimate the error");
          estimates = estimate_quickly(*in_space, parameters, requests, comm);
          recorder.say(estimates.line);
        }
      }
      mpi::on_root(comm, [&] { own_requests.clear(); });
      recorder.finish(reason, {}, &stepper, estimates.list);
      outcome.status = finished ? ExitStatus::success : ExitStatus::stopped_early;
    }
    catch (const RunError &error)
    {
      try
      {
        recorder.finish("failure", error.what(), nullptr);
      }
      catch (const RunError &)
      {
        // The disk is full, most likely, and the first error says so.
      }
      throw;
    }
    outcome.time = stepper.time();
    outcome.measures = stepper.share_of_record().measures;
    return outcome;
  }
} // namespace pitfront
