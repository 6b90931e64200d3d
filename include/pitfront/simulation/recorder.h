#pragma once

#include <pitfront/input/case.h>
#include <pitfront/output/checkpoints/checkpoint.h>
#include <pitfront/output/log.h>
#include <pitfront/simulation/records.h>
#include <pitfront/simulation/run.h>
#include <pitfront/simulation/time_stepper.h>

namespace pitfront
{
  /// Writes the output directory of a run. Rank 0 holds the files, and its errors reach all. Every call is
  /// collective.
  class Recorder
  {
  public:
    /// Takes the directory. A fresh run sets earlier results aside, and a resumed one loads its checkpoint.
    Recorder(const Parameters &parameters_, const RunOptions &options_, MPI_Comm comm_, Ledger &ledger_);

    /// The state to resume from, if there is one.
    std::optional<RunState> take_stored_state() { return std::exchange(stored, std::nullopt); }

    /// This rank's share of the parts of that state.
    std::vector<Archive> take_stored_parts();

    /// Adds an output time, with the mesh and the fields of the stepper's last solve.
    void record(const TimeStepper &stepper);

    void record(const std::vector<Event> &events);
    void record(const std::vector<SmoothingStep> &steps);

    /// Takes warnings, each after the name of its kind.
    void warn(const KeyValues &warnings);

    void progress(const TimeStepper &stepper);
    void checkpoint(const TimeStepper &stepper);
    void say(const std::string &line);

    /// Writes the summary, the report and the table of timings. There is no stepper after a failure.
    void finish(const std::string &stop_reason, const std::string &message, const TimeStepper *stepper,
                std::vector<QuickEstimate> error_estimate = {});

  private:
    void open();

    /// Measures each mesh of the stepper once, however many output times it serves.
    const MeshStatistics &mesh_statistics(const TimeStepper &stepper);

    const Parameters &parameters;
    const RunOptions &options;
    MPI_Comm comm;
    Ledger &ledger;
    Ledger::Clock::time_point start = Ledger::Clock::now();
    std::optional<RunState> stored;
    std::uint64_t stored_serial = 0;
    int stored_parts = 0;
    MeshStatistics measured_mesh;
    int measured_serial = -1;

    std::optional<OutputDirectory> directory;
    std::optional<Checkpoints> checkpoints;
    std::optional<Log> log;
    std::optional<Results> results;
    Cautions cautions;
  };
} // namespace pitfront
