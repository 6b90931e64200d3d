#pragma once

#include <pitfront/octree/cut_electrolyte.h>
#include <pitfront/simulation/time_stepper.h>

namespace pitfront
{
  /// Runs in three dimensions: a level set advances the front, and the fields are solved on cut cells.
  class LevelSetStepper final : public TimeStepper
  {
  public:
    LevelSetStepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_,
                    MPI_Comm comm_, Ledger &ledger_, Grading grading = {});

    double time() const override { return front.totals().time; }
    std::string barrier() const override { return front.barrier(); }
    Findings findings() const override { return electrolyte->fields.findings; }
    RunState state() const override;
    std::optional<Archive> own_part() const override;

    Record share_of_record() const override;
    MeshStatistics mesh_statistics() const override;
    std::string write_fields(const std::filesystem::path &folder, const std::string &stem) const override;
    void illustrate(RunSummary &summary, const OutputDirectory *directory) const override;

    const LevelSet &wall() const { return front; }

  private:
    std::vector<Event> make_first_front(const SmoothingObserver &smoothing) override;
    StepError restore(RunState stored, const std::vector<Archive> &parts) override;
    Trial solve_afresh(double applied, Cause cause) override;
    double next_birth() const override { return front.rules().next_birth(time()); }
    double next_rupture() const override { return front.next_rupture(); }
    std::vector<Event> rupture_cover() override { return front.rupture_cover(); }
    Trial predict(double until) override;
    void solve_prediction(Trial &trial) override;
    void begin_correction() override;
    double next_pause(double end) const override { return front.end_of_round(*drive, end); }
    std::vector<Event> correct(double until, bool leaves_copy) override;
    void look_back(double when, bool solves, const Observer &observer) override;
    void end_step(double dt, double memory) override;

    /// The fields as they go on from now, for a step of at most this length.
    WallDrive predictor(double dt, std::function<double(double)> applied) const;

    /// The same from a time, for any samples that are on the ranks of their columns.
    WallDrive drive_from(const std::vector<WallSample> &some, WallDrive::Offset their_offset, double start,
                         double dt, std::function<double(double)> applied) const;

    /// How far from their samples the nodes of such a step may be.
    double reach(double dt) const;

    /// Solves on a front, where a drive says what to expect. Fills in the trial, and returns its error.
    StepError solve(const LevelSet &on, const WallDrive &expected, double applied, double dt,
                    const std::set<PitId> &upset, bool afresh = false);

    /// Those of the last solve, which was on this front, on the ranks of their columns.
    std::vector<WallSample> take_samples(const LevelSet &on);

    /// In A, at the time of the front.
    double cathodic_current_now() const;

    /// Makes the drive and the measures those of the samples.
    void hold_fields(double applied);

    const Chemistry chemistry;
    LevelSet front;
    std::unique_ptr<CutElectrolyte> electrolyte;

    /// Of the pits that overlap at time 0.
    std::vector<Event> first_merges;

    /// Whether that was solved at the very time of the front.
    bool is_solved = true;

    /// The front of the last trial, and the copy that look_back() advances.
    std::optional<LevelSet> predicted;
    std::optional<LevelSet> earlier;

    /// At the start of the step. Each sample is on one rank.
    std::vector<WallSample> samples;
    WallDrive::Offset offset;
    double step_start = 0;
    double cathodic_current = 0;

    /// Gives the fields at the time of the front.
    std::optional<WallDrive> drive;

    /// Of the last trial. The rates of its samples are still those of the start.
    double trial_end = 0;
    std::vector<WallSample> trial_samples;
    double trial_offset = 0;
    std::optional<WallDrive> trial_drive;
  };
} // namespace pitfront
