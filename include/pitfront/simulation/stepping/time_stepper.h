#pragma once

#include <pitfront/base/errors.h>
#include <pitfront/simulation/stepping/setup.h>
#include <pitfront/simulation/stepping/step_control.h>
#include <pitfront/simulation/stepping/steppable.h>

namespace pitfront
{
  /// No step is possible. The run is as it was before the attempt, so it can still be stored.
  struct DeadEnd : RunError
  {
    using RunError::RunError;
  };

  /**
   * Takes a run of any geometry through time. A step predicts the front with extrapolated fields, solves the
   * fields there, and advances the front again with the fields interpolated: second order or better, for one
   * field solve. The steps never depend on the output. Every call is collective, but for those that return a
   * member.
   */
  class TimeStepper
  {
  public:
    /// Is told that the front has passed a time within a step, and whether the fields may be interpolated
    /// there. Returns the next time that it wants.
    using Onlooker = std::function<double(double time, bool is_smooth)>;

    /// Keeps all three references.
    TimeStepper(Steppable &geometry_, const Setup &setup_, const StepControl &control_, Ledger &ledger_);

    /// Solves the first fields, or goes on from those of a checkpoint.
    std::vector<Event> start() { return forget_the_past(Cause::start); }
    void resume(const Progress &stored, const Trial &solved);

    /**
     * Takes one step that ends no later than `limit`, and returns its events. A step that fails, or errs too
     * much, is dropped whole and tried again smaller. Throws DeadEnd if that does not help. A step also ends
     * just before and just after a birth, a void, a rupture or a death that matters.
     */
    std::vector<Event> step(double limit, double wanted, const Onlooker &onlooker);

    /// A barrier, or that free corrosion has ended: "all pits are dead" or "no cathode is left".
    std::string reason_to_stop() const { return exhausted.empty() ? geometry.barrier() : exhausted; }

    /// If there is one, it is asked after each prediction for the latest end of the step. A step that would
    /// end later is predicted again.
    std::function<double()> lookout;

    const Progress &progress() const { return so_far; }

    /// The last iteration that ran out of rounds in a solve that stands, since the last call; or nothing.
    std::string take_warning() { return std::exchange(unsettled, {}); }

  private:
    double time() const { return geometry.time(); }

    /// When the next pit may be born; infinite if none will.
    double next_birth() const;

    /// The latest end of a step from now, as far as that is known before it is tried.
    double foreseeable_limit() const;

    /// Tries steps until one is good enough, and sets the size of the next.
    Trial find_step(double limit, double &next_size);

    /// Advances the front again, now that the fields are known.
    std::vector<Event> correct(const Trial &trial, double wanted, const Onlooker &onlooker);

    /// Makes the fields of the trial those of the run, and adds the events that they tell of.
    void end_step(double start, const Trial &trial, double next_size, std::vector<Event> &events);

    std::vector<Event> forget_the_past(Cause cause);

    /// Takes note of a solve that stands, and tells of deaths, of a jump and of a new mesh.
    void take_findings(const Trial &solved, bool has_jumped, std::vector<Event> &events);

    /// The pits that a solve has found dead, and the last did not.
    std::vector<PitId> deaths_in(const Trial &solved) const;

    /// Round the first abrupt one of some events, if there is one.
    std::optional<StepControl::Bracket> first_bracket(const std::vector<Event> &events) const;

    Steppable &geometry;
    const Setup &setup;
    const AppliedPotential &programme;
    const StepControl control;
    Ledger &ledger;
    Progress so_far;

    /// Of solves, since the last step that was not very short.
    int failures = 0;

    /// Of the last solve that stands.
    StepError last_error;
    std::string unsettled;

    /// Whether a wall has an active-passive law, and whether one can repassivate. Either may keep for ever
    /// what an instant has done to it.
    bool has_branches;
    bool can_die;
    bool wants_active_branch;

    /// In free corrosion: whether nothing flows, and why nothing will again.
    bool idle = false;
    std::string exhausted;
  };
} // namespace pitfront
