#pragma once

#include <pitfront/input/case.h>
#include <pitfront/level_set/lattice.h>
#include <pitfront/simulation/geometry.h>
#include <pitfront/simulation/run.h>
#include <pitfront/simulation/stepping/crack_watch.h>
#include <pitfront/simulation/stepping/schedule.h>
#include <pitfront/simulation/stepping/time_stepper.h>

namespace pitfront
{
  /// A run without its files: the physics, the geometry and the time steps of a case. Calls are collective.
  class Simulation
  {
  public:
    using Observer = std::function<void(const Snapshot &)>;

    /// Throws an InputError on all ranks. The grading is for three dimensions.
    Simulation(const Parameters &parameters, const RunOptions &options, MPI_Comm comm, Ledger &ledger_,
               Grading grading = {});

    /// One of these comes first. The first returns the events of time 0.
    std::vector<Event> start(const Geometry::SmoothingObserver &smoothing = [](double, double) {});
    void resume(RunState state, Archive part);

    /// As in Geometry, with the progress and the histories of the physics.
    void save(RunState *state, Archive &part) const;

    /// As in TimeStepper, up to the end of a schedule. The observer is shown each of its times, and the last
    /// of a run that has to stop.
    std::vector<Event> step(const Schedule &outputs, const Observer &observer);

    double time() const { return geometry->time(); }

    /// As in TimeStepper, or "crack". Not collective.
    std::string reason_to_stop() const
    {
      return has_cracked && stops_at_crack ? "crack" : stepper.reason_to_stop();
    }

    /// As in CrackWatch::Verdict, at any time. It is 0 without a rule for a crack.
    double nearness_to_crack(const Snapshot &snapshot) const;

    /// What has gone amiss since the last call, each after the name of its kind.
    KeyValues take_warnings();

    const std::unique_ptr<Setup> setup;
    const std::unique_ptr<Geometry> geometry;
    TimeStepper stepper;

  private:
    void show(double time, bool solves, const Observer &observer);

    /// Adds the first crack, if the wall as it stands has it.
    void look_for_crack(std::vector<Event> &events);

    Ledger &ledger;

    /// With field files, each output time has a solve of its own.
    bool always_solves;
    KeyValues warnings;

    /// If the case has a rule for a crack.
    std::optional<CrackWatch> watch;
    bool stops_at_crack;
    bool has_cracked = false;
  };
} // namespace pitfront
