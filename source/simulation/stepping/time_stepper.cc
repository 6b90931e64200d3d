#include <pitfront/base/errors.h>
#include <pitfront/input/text/text.h>
#include <pitfront/simulation/stepping/time_stepper.h>

#include <sstream>

namespace pitfront
{
  namespace
  {
    constexpr int most_attempts = 24;

    /// A history may creep up to a time that it cannot pass. It is given up after so many failures among
    /// steps that are shorter than this part of the time.
    constexpr int most_failures = 12;
    constexpr double creeping = 1e-3;

    /// In V: how far the applied potential may move in a step, under an active-passive law.
    constexpr double branch_stride = 0.01;

    /// Among more pits than this, one merge is lost in the total current, and the step's error says so.
    constexpr std::size_t few_pits = 64;

    constexpr double kink_penalty = 3;

    /// Of Findings::charge_error, so that a solution with a history holds the metal that the front has lost.
    /// A coarse run gets half of its own tolerance.
    constexpr double charge_tolerance = 1e-3;

    void append(std::vector<Event> &events, const std::vector<Event> &more)
    {
      events.insert(events.end(), more.begin(), more.end());
    }

    /// Of those up to a time.
    std::ptrdiff_t count_abrupt(const std::vector<Event> &events, double until = HUGE_VAL)
    {
      return std::count_if(events.begin(), events.end(),
                           [&](const Event &event) { return event.is_abrupt() && event.time <= until; });
    }

    /// Whether a wall has leapt to another branch of its law, with no event to account for it.
    bool has_jump(const Trial &trial)
    {
      return count_abrupt(trial.events) == 0 &&
             (trial.findings.jumped_to_active || trial.findings.jumped_to_passive);
    }
  } // namespace

  TimeStepper::TimeStepper(Steppable &geometry_, const Setup &setup_, const StepControl &control_,
                           Ledger &ledger_)
      : geometry(geometry_), setup(setup_), programme(setup.model.programme), control(control_),
        ledger(ledger_),
        has_branches(
            setup.metal->grain_at({0, -setup.growth.cover.thickness - 1e-3}).phase->peak.has_value()),
        can_die(setup.growth.repassivates), wants_active_branch(setup.starts_active)
  {
  }

  void TimeStepper::resume(const Progress &stored, const Trial &solved)
  {
    so_far = stored;
    std::vector<Event> known;
    take_findings(solved, false, known);
  }

  std::vector<Event> TimeStepper::step(double limit, double wanted, const Onlooker &onlooker)
  {
    std::vector<Event> events = geometry.rupture_cover();
    if (const bool jumps = programme(time()) != setup.applied_potential(time()) ||
                           setup.model.medium.weather.jumps_at(time());
        jumps || !events.empty())
      append(events, forget_the_past(jumps ? Cause::jump : Cause::event));

    // Predict the front, move the mesh there and solve the fields; then advance the front with them.
    const double start = time();
    double next_size = 0;
    const Trial trial = find_step(std::min(limit, foreseeable_limit()), next_size);
    std::vector<Event> met = correct(trial, wanted, onlooker);
    end_step(start, trial, next_size, met);
    append(events, met);
    return events;
  }

  std::vector<Event> TimeStepper::forget_the_past(Cause cause)
  {
    const double applied = cause == Cause::jump ? programme(time()) : setup.applied_potential(time());
    const Trial solved = geometry.solve_afresh(
        {time(), applied, false, cause != Cause::event && wants_active_branch}, cause, so_far);
    setup.model.tell(&Physics::accept);
    so_far.rate_span = 0;
    so_far.step_size = control.first_size(solved.error);
    if (cause == Cause::start)
      so_far.step_size = std::min(so_far.step_size, solved.findings.first_step);
    so_far.rebuilds += solved.rebuilt.empty() ? 0 : 1;
    std::vector<Event> events;
    take_findings(solved, cause != Cause::start && solved.findings.active != wants_active_branch, events);
    return events;
  }

  double TimeStepper::next_birth() const
  {
    return pitfront::next_birth(setup.growth.seeds, time());
  }

  std::vector<PitId> TimeStepper::deaths_in(const Trial &solved) const
  {
    const StepError &error = solved.error;
    std::vector<PitId> deaths;
    if (can_die && !solved.findings.dry)
      std::set_difference(error.still.begin(), error.still.end(), last_error.still.begin(),
                          last_error.still.end(), std::back_inserter(deaths));
    return deaths;
  }

  void TimeStepper::take_findings(const Trial &solved, bool has_jumped, std::vector<Event> &events)
  {
    for (const PitId pit : deaths_in(solved))
      events.push_back({time(), Event::Kind::death, pit, {}, {NAN, NAN}, NAN});
    last_error = solved.error;

    const Findings &found = solved.findings;
    if (!found.unsettled.empty())
      unsettled = "at t = " + rounded(time()) + " s " + found.unsettled + ".";
    if (has_jumped)
    {
      const bool to_active = found.active != wants_active_branch ? found.active : found.jumped_to_active;
      const char *detail = to_active ? "to the active branch" : "to the passive branch";
      events.push_back({time(), Event::Kind::jump, no_pit, {}, {}, 0, detail});
    }
    if (!solved.rebuilt.empty())
      events.push_back({time(), Event::Kind::rebuild, no_pit, {}, {}, 0, solved.rebuilt});
    wants_active_branch = found.active;
    idle = found.idle;
    if (!idle || found.dry)
      return;

    // The fields were solved on the predicted front, so ask the true one.
    const FrontMeasures measures = geometry.measures();
    const bool dead = std::all_of(measures.pits.begin(), measures.pits.end(),
                                  [](auto &pit) { return pit.state() == PitState::dead; });

    // A birth brings a new anode, but no cathode.
    if (measures.current == 0 && !(dead && std::isfinite(next_birth())))
      exhausted = dead ? "all pits are dead" : "no cathode is left";
  }

  std::optional<StepControl::Bracket> TimeStepper::first_bracket(const std::vector<Event> &events) const
  {
    const Event *first = nullptr;
    for (const Event &event : events)
      if (event.is_abrupt() && (first == nullptr || event.time < first->time))
        first = &event;
    return first != nullptr ? std::optional(control.bracket(*first, last_error)) : std::nullopt;
  }

  std::vector<Event> TimeStepper::correct(const Trial &trial, double wanted, const Onlooker &onlooker)
  {
    ++so_far.steps;
    ++ledger.counts["steps"];
    so_far.rebuilds += trial.rebuilt.empty() ? 0 : 1;

    // After a kink in the fields, their rates are no guide, and the next step may hit its mark by chance.
    const bool are_few = last_error.pits <= few_pits;
    const auto upsets = [&](const std::vector<Event> &some)
    { return count_abrupt(some) > 0 || (!some.empty() && are_few); };
    const bool is_smooth = deaths_in(trial).empty() && !has_jump(trial) && trial.findings.idle == idle &&
                           control.may_interpolate(trial.error) && control.may_interpolate(last_error) &&
                           !(trial.has_kink && are_few) && !upsets(trial.events);

    std::vector<Event> events;
    for (bool is_over = false; !is_over;)
    {
      append(events, geometry.correct(so_far, wanted));
      is_over = time() >= trial.end || !geometry.barrier().empty();
      while (wanted < time() * (is_over ? 1 - 1e-9 : 1))
        wanted = onlooker(wanted, is_smooth && !upsets(events));
    }
    return events;
  }

  void TimeStepper::end_step(double start, const Trial &trial, double next_size, std::vector<Event> &events)
  {
    // Over a step that was cut very short, the difference of two solves is mostly noise. Across a jump it is
    // no rate at all, and the old one stays.
    const double dt = trial.end - start;
    const bool is_sliver = dt < 0.01 * std::min(so_far.step_size, next_size);
    const double memory = std::clamp(0.2 * so_far.step_size - dt, 0.0, so_far.rate_span);
    geometry.end_step(dt, has_jump(trial) || is_sliver ? 1e6 * dt : memory);
    setup.model.tell(&Physics::accept);
    so_far.rate_span = has_jump(trial) ? 0 : is_sliver ? so_far.rate_span : dt + memory;
    so_far.step_size = next_size;

    // The fields are stale, too, if the true front has met an event that the predicted one has not.
    const std::optional<StepControl::Bracket> bracket = first_bracket(trial.events);
    const bool starts_anew = !deaths_in(trial).empty() || (bracket && bracket->is_at_hand(start)) ||
                             count_abrupt(events) != count_abrupt(trial.events);
    take_findings(trial, has_jump(trial), events);
    if (starts_anew && exhausted.empty())
      append(events, forget_the_past(Cause::event));
  }

  double TimeStepper::foreseeable_limit() const
  {
    double limit = std::min({programme.next_break(time()), geometry.next_rupture(),
                             setup.model.medium.weather.next_stop(time())});

    // While nothing moves, there is nothing to estimate a newborn pit's fields from.
    if (const double birth = next_birth(); std::isfinite(birth))
    {
      const StepControl::Bracket bracket = control.bracket({birth, Event::Kind::birth}, last_error);
      if (bracket.is_at_hand(time()))
        limit = std::min(limit, bracket.after);
      else if (idle || std::isinf(last_error.fast_time))
        limit = std::min(limit, bracket.before);
    }
    return limit;
  }

  Trial TimeStepper::find_step(double limit, double &next_size)
  {
    double size = control.fixed_step.value_or(so_far.step_size);

    // A step that took the potential past the end of a branch would look smooth from both of its ends.
    if (!control.fixed_step && has_branches)
      while (std::abs(programme.before(std::min(limit, time() + size)) - programme(time())) > branch_stride)
        size *= 0.7;

    // The error of a step cannot show what an event has done to a wall that remembers.
    const bool stops_at_events = control.fixed_step || has_branches || can_die;

    // A front that only notices an event at the end of a sub-step tells of it sooner each time that it is
    // stopped.
    double retreat = 0;
    const auto short_of = [&](const StepControl::Bracket &bracket)
    {
      const double end = std::max(bracket.before - retreat, (time() + bracket.before) / 2);
      return std::exchange(retreat, 4 * retreat + 3 * bracket.margin) > 0 ? end : bracket.before;
    };
    std::string trouble = "its error is too large";
    double growth = 4;
    for (int attempt = 0; attempt < most_attempts; ++attempt)
    {
      const double until = control.end_of_step(time(), size, limit);
      if (!(until > time()))
        break;
      Trial trial;
      std::optional<StepControl::Bracket> bracket;
      bool crosses = false;
      try
      {
        trial = geometry.predict(until);
        bracket = first_bracket(trial.events);
        crosses = bracket && bracket->is_at_hand(time());
        if (crosses ? !bracket->is_only_crossed(trial.end) : bracket && stops_at_events)
        {
          limit = crosses ? bracket->after : short_of(*bracket);
          continue;
        }
        if (const double latest = lookout && !crosses ? lookout() : HUGE_VAL;
            latest < trial.end && attempt < most_attempts / 3)
        {
          limit = latest;
          continue;
        }
        trial.is_last = until >= limit;
        geometry.solve(trial);
      }
      catch (const StepFailure &failure)
      {
        // A newborn pit has only a guess at its fields, which may be far out.
        trouble = failure.what();
        if (++failures > most_failures && setup.model.is_coupled && until - time() < creeping * time())
          break;
        size = (until - time()) / 2;
        growth = 1;
        if (const double birth = next_birth(); birth < until)
          limit =
              std::max(control.bracket({birth, Event::Kind::birth}, last_error).before, time() + size / 1e3);
        ++ledger.counts["failed steps"];
        setup.model.tell(&Physics::reject);
        continue;
      }

      // When the last cathode drops out, the walls stop, though the fields do not show it.
      const double dt = trial.end - time();
      if (trial.findings.idle && !idle)
        trial.error.position = std::max(trial.error.position, dt / trial.error.fast_time / 6);

      // The fields have a kink where a pit meets another or a side, and the front then errs more than it
      // seems to.
      if (last_error.pits <= few_pits && control.may_interpolate(last_error) &&
          !control.may_interpolate(trial.error))
        trial.error.position *= kink_penalty;
      trial.error.position =
          std::max(trial.error.position, control.tolerance * trial.findings.charge_error /
                                             std::max(charge_tolerance, control.tolerance / 2));
      const double proposal = control.proposal(trial.error, dt);
      const bool hides_a_death =
          !deaths_in(trial).empty() && dt > control.longest_step_with_death(last_error);
      if (crosses || (!hides_a_death && control.accepts(trial.error, dt, bracket.has_value())))
      {
        failures = dt < creeping * time() ? failures : 0;
        next_size = std::min(std::max(growth * dt, size), proposal);
        return trial;
      }

      // If a smaller step would hold one event at most, the error is put down to that.
      const double smaller = hides_a_death ? dt / 2 : std::clamp(proposal, dt / 8, dt * 0.8);
      if (bracket && count_abrupt(trial.events, time() + smaller) <= 1)
        limit = short_of(*bracket);
      else
        std::tie(size, growth) = std::pair(smaller, 1);
      ++ledger.counts["rejected steps"];
      setup.model.tell(&Physics::reject);
    }

    std::ostringstream message;
    message << "No step is possible from t = " << time() << " s: " << trouble << ".";
    throw DeadEnd(message.str());
  }
} // namespace pitfront
