#pragma once

#include <pitfront/electrolyte/electrolyte.h>
#include <pitfront/front/motion.h>
#include <pitfront/front/state.h>
#include <pitfront/simulation/schedule.h>

namespace pitfront
{
  /**
   * Takes a run through time. A step predicts the front with an extrapolated potential, moves the mesh there,
   * solves the potential, and advances the front again with the potential interpolated: second order, for one
   * field solve. Every call is collective.
   */
  class Stepper
  {
  public:
    /// Is shown the state at an output time. Only its time, front, potential and totals are set.
    using Observer = std::function<void(const RunState &)>;

    Stepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_, MPI_Comm comm,
            Ledger &ledger_);

    /// Makes the first front, mesh and potential. Returns the merges of pits that overlap from the start.
    std::vector<Event> start(const MeshMover::SmoothingObserver &smoothing);

    /// Goes on from a stored state, on a new mesh.
    void resume(RunState state_);

    /**
     * Takes one step that ends no later than `limit`, and returns its events. A step that fails, or errs too
     * much, is dropped whole and tried again smaller. Throws RunError if that does not help.
     */
    std::vector<Event> step(double limit, const Schedule &outputs, const Observer &observer);

    bool has_reached_stop_depth() const { return motion.has_reached_stop_depth(current.front); }

    const RunState &state() const { return current; }
    const FittedMesh &mesh() const { return fitted; }
    const Electrolyte &fields() const { return electrolyte; }
    const Microstructure &microstructure() const { return *metal; }
    MeshQuality mesh_quality() const { return mover.quality(fitted); }
    double applied_potential(double time) const;

  private:
    struct Trial;

    Growth set_out() const;
    Drive drive_with(const Profile &rate) const;
    Trial try_step(double until);
    std::vector<Event> accept(Trial trial, const Schedule &outputs, const Observer &observer);
    double tolerance() const;

    Parameters parameters;
    std::shared_ptr<const Microstructure> metal;
    Ledger &ledger;
    FrontMotion motion;
    MeshMover mover;
    Electrolyte electrolyte;

    RunState current;

    /// The mesh fits the predicted front of the last step. This takes its arc lengths to those of the state.
    FittedMesh fitted;
    Profile mesh_to_state;
  };
} // namespace pitfront
