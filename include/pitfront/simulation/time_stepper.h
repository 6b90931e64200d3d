#pragma once

#include <pitfront/base/ledger.h>
#include <pitfront/electrolyte/findings.h>
#include <pitfront/front/event.h>
#include <pitfront/front/state.h>
#include <pitfront/material/control.h>
#include <pitfront/output/checkpoints/archive.h>
#include <pitfront/output/files/directory.h>
#include <pitfront/output/record.h>
#include <pitfront/simulation/step_control.h>

namespace pitfront
{
  /**
   * Takes a run of any geometry through time. A step predicts the front with extrapolated fields, solves the
   * fields there, and advances the front again with the fields interpolated: second order or better, for one
   * field solve. The virtual functions are all that a geometry has to supply. Every call is collective, but
   * for those that return a member.
   *
   * The steps never depend on the output. A time within a step is shown from a copy of the front, with fields
   * that are interpolated, or solved for on the side.
   */
  class TimeStepper
  {
  public:
    /// Is called at an output time, when all but the rates and the step size of state() are up to date.
    using Observer = std::function<void()>;

    /// Is told the movement and the energy of each step that smooths a first mesh.
    using SmoothingObserver = std::function<void(double, double)>;

    TimeStepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_, MPI_Comm comm_,
                Ledger &ledger_);
    virtual ~TimeStepper() = default;

    /// Makes the first front, mesh and fields. Returns the merges of pits that overlap from the start.
    std::vector<Event> start(const SmoothingObserver &smoothing);

    /// Goes on from a stored state, on a new mesh. Each stored part is given to one rank, whichever.
    void resume(RunState stored, const std::vector<Archive> &parts = {});

    /**
     * Takes one step that ends no later than `limit`, and returns its events. A step that fails, or errs too
     * much, is dropped whole and tried again smaller. Throws RunError if that does not help. A step also ends
     * just before and just after a birth, a void, a rupture or a death that matters.
     */
    std::vector<Event> step(double limit, const Schedule &outputs, const Observer &observer);

    virtual double time() const = 0;

    /// Why the run has to stop here, "depth" or "edge of the map"; empty if it may go on.
    virtual std::string barrier() const = 0;

    /// The same, or that free corrosion has ended: "all pits are dead" or "no cathode is left".
    std::string reason_to_stop() const { return exhausted.empty() ? barrier() : exhausted; }

    /// Of the last solve of the fields. Not collective.
    virtual Findings findings() const { return {}; }

    /// What a checkpoint holds: the state that all ranks know, and any part that this one alone does. Neither
    /// is collective.
    virtual RunState state() const = 0;
    virtual std::optional<Archive> own_part() const { return std::nullopt; }

    /// The results as they stand, but for those of the mesh, with this rank's share of the front alone.
    virtual Record share_of_record() const = 0;
    virtual MeshStatistics mesh_statistics() const = 0;

    /// Writes the fields of the last solve for ParaView, and returns the name of the file to open.
    virtual std::string write_fields(const std::filesystem::path &folder, const std::string &stem) const = 0;

    /// Adds the pictures of the last state to rank 0's summary. Only that rank has the directory.
    virtual void illustrate(RunSummary &summary, const OutputDirectory *directory) const = 0;

    /// False while an observer is shown interpolated fields, which write_fields() cannot write.
    bool has_fields() const { return !is_interpolating; }

    /// Changes whenever mesh_statistics() may have.
    int mesh_serial() const { return meshes_shown; }

    /// What has gone amiss since the last call, each after the name of its kind.
    std::vector<std::pair<std::string, std::string>> take_warnings() { return std::exchange(warnings, {}); }

    int steps() const { return steps_taken; }
    int rebuilds() const { return meshes_rebuilt; }
    const Microstructure &microstructure() const { return *metal; }

    /// That of the step which ended at this time, so the one before a jump.
    double applied_potential(double time) const { return time > 0 ? programme.before(time) : programme(0); }

  protected:
    /// A step up to its field solve.
    struct Trial
    {
      /// Sooner than was asked, at a barrier.
      double end = 0;
      StepError error = {};

      /// Why a new mesh had to be generated, if it had.
      std::string rebuilt = {};

      /// Those of the predicted front.
      std::vector<Event> events = {};

      /// Whether a pit has reached a side or gone to another resolution, of which no event tells.
      bool has_kink = false;
    };

    /// Why the fields have no past to go by: the run starts, the applied potential has jumped, or the wall
    /// has.
    enum class Cause
    {
      start,
      jump,
      event
    };

    virtual std::vector<Event> make_first_front(const SmoothingObserver &smoothing) = 0;

    /// Returns the error of its solve, for a step of no length.
    virtual StepError restore(RunState stored, const std::vector<Archive> &parts) = 0;

    /// Solves the fields on the front as it stands, and forgets their rates.
    virtual Trial solve_afresh(double applied, Cause cause) = 0;

    /// When the next pit may be born; infinite if none will.
    virtual double next_birth() const = 0;

    /// For a geometry whose cover ruptures between two steps: when it next may, and the ruptures that are
    /// due.
    virtual double next_rupture() const { return HUGE_VAL; }
    virtual std::vector<Event> rupture_cover() { return {}; }

    /// Predicts the front, and then solves the fields on it. Neither changes anything of the run, and either
    /// may throw StepFailure.
    virtual Trial predict(double until) = 0;
    virtual void solve_prediction(Trial &trial) = 0;

    /// Makes the fields that the last trial has found those of the step.
    virtual void begin_correction() = 0;

    /// The next time at which the run's own front would pause anyway, on its way to the end of the step.
    virtual double next_pause(double end) const { return end; }

    /// Advances that front. If asked, it leaves a copy behind for look_back().
    virtual std::vector<Event> correct(double until, bool leaves_copy) = 0;

    /// Advances the copy to a time that the front has passed, and shows the observer the run as it was then.
    /// Throws StepFailure, before it calls the observer, if it should solve the fields and cannot.
    virtual void look_back(double time, bool solves, const Observer &observer) = 0;

    /// Takes the fields of that trial. Their new rates are means over the step and `memory` seconds before
    /// it.
    virtual void end_step(double dt, double memory) = 0;

    /// The applied potential against the time, within a step that begins now.
    std::function<double(double)> programme_from_now() const;

    /// A state with only what this class knows.
    RunState progress() const;

    const Parameters parameters;
    const std::shared_ptr<const Microstructure> metal;
    MPI_Comm comm;
    Ledger &ledger;
    const AppliedPotential programme;

    /// As in RunState, at the start of the step.
    double rate_span = 0;
    double step_size = 0;

    /// Whether solve_afresh() has to call FieldSolver::seek_active_branch(), unless its cause is an event.
    bool wants_active_branch = false;

  private:
    /// Takes note of a solve that stands, and tells of a jump and of deaths.
    void take_findings(const StepError &error, bool has_jumped, std::vector<Event> &events);

    /// The pits that a solve has found dead, and the last did not.
    std::vector<PitId> deaths_in(const StepError &error) const;

    /// The latest end of a step from now, as far as that is known before it is tried.
    double foreseeable_limit() const;

    /// Round the first abrupt one of some events, if there is one.
    std::optional<StepControl::Bracket> first_bracket(const std::vector<Event> &events) const;

    /// Tries steps until one is good enough, and sets the size of the next.
    Trial find_step(double limit, double &next_size);

    std::vector<Event> forget_the_past(Cause cause);
    std::vector<Event> accept(const Trial &trial, double next_size, const Schedule &outputs,
                              const Observer &observer);
    void show(double time, bool solves, const Observer &observer);
    void note_rebuild(const std::string &reason, std::vector<Event> &events) const;

    StepControl control;
    int steps_taken = 0;
    int meshes_rebuilt = 0;
    int meshes_shown = 0;
    bool is_interpolating = false;
    std::vector<std::pair<std::string, std::string>> warnings;

    /// Of the last solve that stands.
    StepError last_error;

    /// Whether a wall has an active-passive law, and whether one can repassivate. Either may keep for ever
    /// what an instant has done to it.
    bool has_branches;
    bool can_die;

    /// In free corrosion: the time of the last birth, whether nothing flows, and why nothing will again.
    double last_birth = 0;
    bool idle = false;
    std::string exhausted;
  };
} // namespace pitfront
