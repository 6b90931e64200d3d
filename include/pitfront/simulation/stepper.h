#pragma once

#include <pitfront/electrolyte/electrolyte.h>
#include <pitfront/front/motion.h>
#include <pitfront/front/state.h>
#include <pitfront/material/control.h>
#include <pitfront/mesh/moving_mesh.h>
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
    /// Is called at an output time, when all accessors but for the rates and the step size of state() are up
    /// to date.
    using Observer = std::function<void()>;

    Stepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_, MPI_Comm comm_,
            Ledger &ledger_);

    /// Makes the first front, mesh and fields. Returns the merges of pits that overlap from the start.
    std::vector<Event> start(const MovingMesh::SmoothingObserver &smoothing);

    /// Goes on from a stored state, on a new mesh.
    void resume(RunState stored);

    /**
     * Takes one step that ends no later than `limit`, and returns its events. A step that fails, or errs too
     * much, is dropped whole and tried again smaller. Throws RunError if that does not help.
     */
    std::vector<Event> step(double limit, const Schedule &outputs, const Observer &observer);

    /// The same for an observer that wants state().
    std::vector<Event> step(double limit, const Schedule &outputs,
                            const std::function<void(const RunState &)> &observer)
    {
      return step(limit, outputs, [&] { observer(state()); });
    }

    /// No accessor is collective but mesh_quality(). This one makes a copy of all that a checkpoint holds.
    RunState state() const;

    const FrontManifold &wall() const { return *manifold; }
    double time() const { return manifold->time(); }
    std::string barrier() const { return manifold->barrier(); }
    int steps() const { return steps_taken; }
    int rebuilds() const { return meshes_rebuilt; }

    /// The fields along the wall, between two of its arc lengths.
    WallFields wall_fields(double from, double to) const;

    const MovingMesh &mesh() const { return moving_mesh; }
    const Electrolyte &fields() const { return electrolyte; }
    const Microstructure &microstructure() const { return *metal; }
    MeshQuality mesh_quality() const { return moving_mesh.quality(); }

    /// That of the step which ended at this time, so the one before a jump.
    double applied_potential(double time) const { return time > 0 ? programme.before(time) : programme(0); }

  private:
    struct Trial;

    /// Refines the mesh where it stands, and solves the fields on it.
    WallFields solve(double applied, const Electrolyte::Guess &guess);

    /// Solves the fields with no past to go by: at the start, and after a jump of the applied potential.
    void solve_afresh();

    /// The fields as they go on from the start of the step: extrapolated, or else through those at its end.
    Drives predictor() const;
    Drives corrector(const Trial &trial) const;

    std::vector<Event> advance(FrontManifold &front, const Drives &drives, double until) const;
    Trial try_step(double until);
    std::vector<Event> accept(Trial trial, const Schedule &outputs, const Observer &observer);
    void note_rebuild(const std::string &reason, std::vector<Event> &events);

    Parameters parameters;
    std::shared_ptr<const Microstructure> metal;
    MPI_Comm comm;
    Ledger &ledger;
    AppliedPotential programme;
    StepControl control;
    std::shared_ptr<const FrontMotion> motion;

    std::optional<FrontManifold> manifold;
    MovingMesh moving_mesh;
    Electrolyte electrolyte;

    /// As in RunState, at the start of the step.
    WallFields along_wall;
    WallFields rates;
    double rate_span = 0;
    double step_size = 0;
    int steps_taken = 0;
    int meshes_rebuilt = 0;

    /// Gives the fields while the wall is within a step.
    Drives within_step;
  };
} // namespace pitfront
