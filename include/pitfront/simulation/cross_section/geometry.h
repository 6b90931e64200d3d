#pragma once

#include <pitfront/electrolyte/electrolyte.h>
#include <pitfront/front/motion.h>
#include <pitfront/mesh/moving_mesh.h>
#include <pitfront/simulation/geometry.h>
#include <pitfront/simulation/stepping/setup.h>

namespace pitfront
{
  /// Planar and axisymmetric runs: the manifold advances the front, and the mesh moves with it.
  class CrossSection final : public Geometry
  {
  public:
    /// Whether a run writes them, and whether it does so before its end too.
    struct FieldFiles
    {
      bool at_all = false;
      bool on_the_way = false;
    };

    /// Keeps both references.
    CrossSection(Setup &setup_, const MeshSettings &settings_, FieldFiles files_, MPI_Comm comm_,
                 Ledger &ledger_);

    double time() const override { return manifold->time(); }
    std::string barrier() const override { return manifold->barrier(); }
    Trial solve_afresh(const Occasion &occasion, Cause cause, const Progress &progress) override;
    Trial predict(double until) override;
    void solve(Trial &trial) override;
    std::vector<Event> correct(const Progress &progress, double wanted) override;
    void end_step(double dt, double memory) override;

    std::vector<Event> start(const SmoothingObserver &smoothing) override;
    std::unique_ptr<Snapshot> snapshot() const override;
    std::unique_ptr<Snapshot> look_back(double when, bool solves) override;
    Prospect look_ahead() const override;
    void save(RunState *state, Archive &part) const override;
    Trial restore(RunState state, Archive &part) override;

    const Electrolyte &electrolyte() const { return own->electrolyte; }

  private:
    class View;

    /// A mesh, with the fields on it.
    struct Solver
    {
      Solver(Setup &setup, const MeshSettings &settings, Ledger &ledger);

      /// Refines the mesh where it stands, and solves the fields on it.
      WallFields solve(const Occasion &occasion, const Electrolyte::Guess &guess);

      Electrolyte electrolyte;
      MovingMesh mesh;

      /// So that a mesh is measured once, however many output times it serves.
      mutable std::optional<MeshStatistics> statistics;
    };

    /// Gives the spare solver a new mesh on a front.
    void start_spare(const FrontManifold &front);

    /// Moves its mesh to a front. False if there is no spare solver, or none any more.
    bool spare_follows(const FrontManifold &front);

    /// A drive with terms that are against the labels.
    Drive drive_of(std::function<double(double)> applied, double start, WallFields value,
                   WallFields rate = {}) const;

    /// The fields as they go on from the start of the step: extrapolated, or else through those at its end.
    Drives predictor() const;
    Drives corrector(double rate_span) const;

    /// What a drive gives along a front. Pits that `events` tell of as born get the fields of a new pit.
    Electrolyte::Guess driven(const FrontManifold &front, const Drives &drives,
                              const std::vector<Event> &events = {}) const;

    /// The fields of the run's own front between two steps.
    Electrolyte::Guess held() const
    {
      return [this](double from, double to) { return between(along_wall, from, to); };
    }

    /// Compares `expected`, against the labels, with `solved`, against arc length, after a step of length
    /// `dt`. The `upset` pits have changed their topology on the way. Without `expected`, the two are the
    /// same.
    StepError error_on(const FrontManifold &front, const WallFields &solved, double applied,
                       const Drives &expected = {}, double dt = 0, const std::set<PitId> &upset = {}) const;

    std::vector<Event> advance(FrontManifold &front, const Drives &drives, double until) const;

    Setup &setup;
    const MeshSettings settings;
    const FieldFiles files;
    MPI_Comm comm;
    Ledger &ledger;
    std::shared_ptr<const FrontMotion> motion;

    /// The run's own front, that of the last trial, and the copy that look_back() advances.
    std::unique_ptr<FrontManifold> manifold;
    std::unique_ptr<FrontManifold> predicted;
    std::unique_ptr<FrontManifold> earlier;

    /// A mesh remembers where it has been, so solves for the output have one of their own, once they need it.
    std::unique_ptr<Solver> own;
    std::unique_ptr<Solver> spare;
    double spare_time = 0;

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
