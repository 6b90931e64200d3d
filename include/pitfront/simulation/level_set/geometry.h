#pragma once

#include <pitfront/octree/cut_electrolyte.h>
#include <pitfront/simulation/geometry.h>
#include <pitfront/simulation/stepping/setup.h>

namespace pitfront
{
  /// Runs in three dimensions: a level set advances the front, and the fields are solved on cut cells.
  class LevelSetGeometry final : public Geometry
  {
  public:
    /// Keeps both references.
    LevelSetGeometry(Setup &setup_, MPI_Comm comm_, Ledger &ledger_, Grading grading);

    double time() const override { return front.totals().time; }
    std::string barrier() const override { return front.barrier(); }
    double next_rupture() const override { return front.next_rupture(); }
    std::vector<Event> rupture_cover() override { return front.rupture_cover(); }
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

    const LevelSet &wall() const { return front; }

  private:
    class View;

    /// The fields as they go on from a time, for a step of at most `dt`, from samples that are on the ranks
    /// of their columns. `solved` is the solve that they are of, if there has been one.
    std::shared_ptr<WallDrive> drive_from(const std::vector<WallSample> &some, WallDrive::Offset their_offset,
                                          const CutElectrolyte *solved, double start, double dt,
                                          std::function<double(double)> applied) const;

    /// How far from their samples the nodes of such a step may be.
    double reach(double dt) const;

    /// Solves on a front, where a drive says what to expect, and keeps the samples as those of the trial.
    void solve_on(const LevelSet &on, const WallDrive &expected, const Occasion &occasion, Trial &trial);

    /// Those of a solve on this front, on the ranks of their columns.
    std::vector<WallSample> take_samples(CutElectrolyte &solved, const LevelSet &on) const;

    /// Makes the drive and the measures those of the samples.
    void hold_fields(double applied);

    Setup &setup;
    MPI_Comm comm;
    Ledger &ledger;
    LevelSet front;
    std::shared_ptr<CutElectrolyte> electrolyte;

    /// Of the pits that overlap at time 0.
    std::vector<Event> first_merges;

    /// Whether the fields were solved at the very time of the front.
    bool is_solved = true;

    /// The front of the last trial, for as long as it may be kept; and the copy that look_back() advances.
    std::optional<LevelSet> predicted;
    std::optional<LevelSet> earlier;

    /// At the start of the step. Each sample is on one rank.
    std::vector<WallSample> samples;
    WallDrive::Offset offset;
    double step_start = 0;

    /// As in WallDrive::time_of_lag(), if the last step has kept its prediction; otherwise 0.
    double arrears = 0;
    double cathodic_current = 0;

    /// Gives the fields at the time of the front.
    std::shared_ptr<WallDrive> drive;

    /// Of the last trial. The rates of its samples are still those of the start.
    double trial_end = 0;
    std::vector<Event> trial_events;
    std::vector<WallSample> trial_samples;
    std::shared_ptr<WallDrive> trial_drive;
  };
} // namespace pitfront
