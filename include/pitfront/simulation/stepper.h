#pragma once

#include <pitfront/electrolyte/electrolyte.h>
#include <pitfront/front/motion.h>
#include <pitfront/mesh/moving_mesh.h>
#include <pitfront/simulation/time_stepper.h>

namespace pitfront
{
  /// Planar and axisymmetric runs: the manifold advances the front, and the mesh moves with it.
  class Stepper final : public TimeStepper
  {
  public:
    Stepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_, MPI_Comm comm_,
            Ledger &ledger_);

    using TimeStepper::step;

    /// For an observer that wants state().
    std::vector<Event> step(double limit, const Schedule &outputs,
                            const std::function<void(const RunState &)> &observer)
    {
      return step(limit, outputs, [&] { observer(state()); });
    }

    double time() const override { return manifold->time(); }
    std::string barrier() const override { return manifold->barrier(); }
    Findings findings() const override { return fields().findings(); }
    RunState state() const override;

    Record share_of_record() const override;
    MeshStatistics mesh_statistics() const override;
    std::string write_fields(const std::filesystem::path &folder, const std::string &stem) const override;
    void illustrate(RunSummary &summary, const OutputDirectory *directory) const override;

    /// None of these is collective but mesh_quality().
    const FrontManifold &wall() const { return *manifold; }
    const MovingMesh &mesh() const { return own->mesh; }
    const Electrolyte &fields() const { return own->electrolyte; }
    MeshQuality mesh_quality() const { return mesh().quality(); }

    /// The fields along the wall, between two of its arc lengths.
    WallFields wall_fields(double from, double to) const;

  private:
    /// A mesh, with the fields on it.
    struct Solver
    {
      Solver(const Parameters &parameters, const std::shared_ptr<const Microstructure> &metal, double applied,
             MPI_Comm comm, Ledger &ledger);

      /// Refines the mesh where it stands, and solves the fields on it.
      WallFields solve(double applied, const Electrolyte::Guess &guess);

      Electrolyte electrolyte;
      MovingMesh mesh;
    };

    std::vector<Event> make_first_front(const SmoothingObserver &smoothing) override;
    StepError restore(RunState stored, const std::vector<Archive> &parts) override;
    Trial solve_afresh(double applied, Cause cause) override;
    double next_birth() const override { return motion->next_birth(time()); }
    Trial predict(double until) override;
    void solve_prediction(Trial &trial) override;
    void begin_correction() override { within_step = corrector(); }
    std::vector<Event> correct(double until, bool leaves_copy) override;
    void look_back(double when, bool solves, const Observer &observer) override;
    void end_step(double dt, double memory) override;

    /// Gives the spare solver a new mesh on a front.
    void start_spare(const FrontManifold &front);

    /// Moves its mesh to a front. False if there is no spare solver, or none any more.
    bool spare_follows(const FrontManifold &front);

    /// Solves on the copy of the front, with the spare solver.
    WallFields solve_aside();

    /// The fields as they go on from the start of the step: extrapolated, or else through those at its end.
    Drives predictor() const;
    Drives corrector() const;

    std::vector<Event> advance(FrontManifold &front, const Drives &drives, double until) const;

    std::shared_ptr<const FrontMotion> motion;

    /// The run's own front, that of the last trial, and the copy that look_back() advances.
    std::unique_ptr<FrontManifold> manifold;
    std::unique_ptr<FrontManifold> predicted;
    std::unique_ptr<FrontManifold> earlier;

    /// A mesh remembers where it has been, so solves for the output have one of their own, once they need it.
    std::unique_ptr<Solver> own;
    std::unique_ptr<Solver> spare;
    double spare_time = 0;

    /// Whether the two have changed places, for an observer.
    bool is_aside = false;

    /// As in RunState, at the start of the step.
    WallFields along_wall;
    WallFields rates;

    /// Of the last trial, against the labels.
    double trial_end = 0;
    WallFields trial_fields;

    /// Gives the fields while the wall is within a step.
    Drives within_step;

    /// Whether the fields were solved at the very time of the wall.
    bool is_solved = true;
  };
} // namespace pitfront
