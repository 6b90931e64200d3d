#pragma once

#include <pitfront/output/checkpoints/checkpoint.h>
#include <pitfront/output/log.h>
#include <pitfront/simulation/recording/cautions.h>
#include <pitfront/simulation/recording/stresses.h>
#include <pitfront/simulation/simulation.h>

namespace pitfront
{
  /// Writes the output directory of a run. Rank 0 holds the files, and its errors reach all. Every call is
  /// collective.
  class Recorder
  {
  public:
    /// Takes the directory. A fresh run sets earlier results aside, and a resumed one loads its checkpoint.
    Recorder(const Parameters &parameters_, const RunOptions &options_, Simulation &simulation_,
             MPI_Comm comm_, Ledger &ledger_);

    /// Resumes the simulation from that checkpoint, or else starts it and records its first state.
    void begin();

    /// Adds an output time.
    void record(const Snapshot &snapshot);
    void record(const std::vector<Event> &events);

    /// That of the run as it stands. Under a load, the log gets the most stressed pits.
    Record last_record();

    /// Shows the progress, and takes the simulation's warnings.
    void progress();
    void checkpoint();
    void say(const std::string &line);

    /// Writes the summary, the report and the table of timings. There is no last record after a failure.
    void finish(const std::string &stop_reason, const std::string &message, const Record *last = nullptr,
                std::vector<QuickEstimate> error_estimate = {});

  private:
    void open();
    void resume();

    /// Null without a load.
    std::unique_ptr<Stresses> stresses_of(const Snapshot &snapshot);

    /// Logs each warning that is the first of its kind.
    void warn(const KeyValues &warnings);
    void illustrate(RunSummary &summary, const Record &last);

    const Parameters &parameters;
    const RunOptions &options;
    Simulation &simulation;
    const FieldList &fields;
    MPI_Comm comm;
    Ledger &ledger;
    Ledger::Clock::time_point start = Ledger::Clock::now();
    Cautions cautions;

    /// Only rank 0 has these.
    std::optional<OutputDirectory> directory;
    std::optional<Checkpoints> checkpoints;
    std::optional<Checkpoint> found;
    std::optional<Log> log;
    std::optional<Results> results;
  };
} // namespace pitfront
