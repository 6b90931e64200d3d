#pragma once

#include <pitfront/electrolyte/electrolyte.h>
#include <pitfront/front/motion.h>
#include <pitfront/front/state.h>
#include <pitfront/material/control.h>
#include <pitfront/simulation/step_control.h>

namespace pitfront
{
  /**
   * Takes a run through time. A step predicts the front with extrapolated fields, moves the mesh there,
   * solves the fields, and advances the front again with the fields interpolated: second order or better, for
   * one field solve. Every call is collective.
   */
  class Stepper
  {
  public:
    /// Is shown the state at an output time, but for its rates and its step size.
    using Observer = std::function<void(const RunState &)>;

    Stepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_, MPI_Comm comm_,
            Ledger &ledger_);

    /// Makes the first front, mesh and fields. Returns the merges of pits that overlap from the start.
    std::vector<Event> start(const MeshMover::SmoothingObserver &smoothing);

    /// Goes on from a stored state, on a new mesh.
    void resume(RunState state_);

    /**
     * Takes one step that ends no later than `limit`, and returns its events. A step that fails, or errs too
     * much, is dropped whole and tried again smaller. Throws RunError if that does not help.
     */
    std::vector<Event> step(double limit, const Schedule &outputs, const Observer &observer);

    /// As FrontMotion::barrier().
    std::string barrier() const { return motion.barrier(current.front); }

    const RunState &state() const { return current; }
    const FittedMesh &mesh() const { return fitted; }
    const Electrolyte &fields() const { return electrolyte; }
    const Microstructure &microstructure() const { return *metal; }
    MeshQuality mesh_quality() const { return mover.quality(fitted); }

    /// That of the step which ended at this time, so the one before a jump.
    double applied_potential(double time) const { return time > 0 ? programme.before(time) : programme(0); }

  private:
    struct Trial;

    /// Solves the fields with no past to go by: at the start, and after a jump of the applied potential.
    void solve_afresh();

    Growth set_out() const;
    Drive drive_with(WallFields rate, WallFields bend = {}) const;
    void advance(Growth &growth, const Drive &drive, double until) const;
    Trial try_step(double until);
    std::vector<Event> accept(Trial trial, const Schedule &outputs, const Observer &observer);

    Parameters parameters;
    std::shared_ptr<const Microstructure> metal;
    MPI_Comm comm;
    Ledger &ledger;
    AppliedPotential programme;
    StepControl control;
    FrontMotion motion;
    MeshMover mover;
    Electrolyte electrolyte;

    RunState current;

    /// The mesh fits the predicted front of the last step. This takes its arc lengths to those of the state.
    FittedMesh fitted;
    Profile mesh_to_state;
  };
} // namespace pitfront
