#include <pitfront/base/errors.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/input/text/text.h>
#include <pitfront/simulation/time_stepper.h>

#include <sstream>

namespace pitfront
{
  namespace
  {
    constexpr int most_attempts = 24;

    /// In V: how far the applied potential may move in a step, under an active-passive law.
    constexpr double branch_stride = 0.01;

    /// Among more pits than this, one merge is lost in the total current, and the step's error says so.
    constexpr std::size_t few_pits = 64;

    constexpr double kink_penalty = 3;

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
  } // namespace

  TimeStepper::TimeStepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_,
                           MPI_Comm comm_, Ledger &ledger_)
      : parameters(parameters_), metal(std::move(metal_)), comm(comm_), ledger(ledger_),
        programme(parameters), control(parameters),
        has_branches(metal->grain_at({0, -parameters.cover.thickness - 1e-3}).phase->peak.has_value()),
        can_die(parameters.transport.repassivates())
  {
    wants_active_branch = parameters.kinetics.starting_branch == Parameters::Kinetics::Branch::active;
    if (parameters.control.is_free())
      for (const PitSeed &seed : pit_seeds(parameters))
        last_birth = std::max(last_birth, seed.birth_time);
  }

  std::vector<Event> TimeStepper::start(const SmoothingObserver &smoothing)
  {
    std::vector<Event> events = make_first_front(smoothing);
    append(events, forget_the_past(Cause::start));
    return events;
  }

  void TimeStepper::resume(RunState stored, const std::vector<Archive> &parts)
  {
    rate_span = stored.rate_span;
    step_size = stored.step_size;
    steps_taken = stored.steps;
    meshes_rebuilt = stored.rebuilds;
    std::vector<Event> known;
    take_findings(restore(std::move(stored), parts), false, known);
  }

  RunState TimeStepper::progress() const
  {
    RunState state;
    state.time = time();
    state.rate_span = rate_span;
    state.step_size = step_size;
    state.steps = steps_taken;
    state.rebuilds = meshes_rebuilt;
    return state;
  }

  std::function<double(double)> TimeStepper::programme_from_now() const
  {
    return [this, start = time()](double when)
    { return when > start ? programme.before(when) : programme(start); };
  }

  std::vector<Event> TimeStepper::forget_the_past(Cause cause)
  {
    const Trial solved =
        solve_afresh(cause == Cause::jump ? programme(time()) : applied_potential(time()), cause);
    rate_span = 0;
    step_size = control.first_size(solved.error);
    meshes_rebuilt += solved.rebuilt.empty() ? 0 : 1;
    std::vector<Event> events;
    note_rebuild(solved.rebuilt, events);
    take_findings(solved.error, cause != Cause::start && findings().active != wants_active_branch, events);
    return events;
  }

  std::vector<PitId> TimeStepper::deaths_in(const StepError &error) const
  {
    std::vector<PitId> deaths;
    if (can_die)
      std::set_difference(error.still.begin(), error.still.end(), last_error.still.begin(),
                          last_error.still.end(), std::back_inserter(deaths));
    return deaths;
  }

  void TimeStepper::take_findings(const StepError &error, bool has_jumped, std::vector<Event> &events)
  {
    ++meshes_shown;
    for (const PitId pit : deaths_in(error))
      events.push_back({time(), Event::Kind::death, pit, {}, {NAN, NAN}, NAN});
    last_error = error;

    const Findings found = findings();
    if (!found.unsettled.empty())
      warnings.emplace_back("unsettled", "at t = " + rounded(time()) + " s " + found.unsettled + ".");
    if (has_jumped)
    {
      const bool to_active = found.active != wants_active_branch ? found.active : found.jumped_to_active;
      events.push_back({time(),
                        Event::Kind::jump,
                        no_pit,
                        {},
                        {},
                        0,
                        to_active ? "to the active branch" : "to the passive branch"});
    }
    wants_active_branch = found.active;
    idle = found.idle;
    if (!idle)
      return;

    // The fields were solved on the predicted front, so ask the true one.
    const FrontMeasures measures = share_of_record().measures;
    const bool dead = std::all_of(measures.pits.begin(), measures.pits.end(),
                                  [](auto &pit) { return pit.state() == PitState::dead; });

    // A birth brings a new anode, but no cathode.
    if (measures.current == 0 && !(dead && time() < last_birth))
      exhausted = dead ? "all pits are dead" : "no cathode is left";
  }

  void TimeStepper::note_rebuild(const std::string &reason, std::vector<Event> &events) const
  {
    if (!reason.empty())
      events.push_back({time(), Event::Kind::rebuild, no_pit, {}, {}, 0, reason});
  }

  void TimeStepper::show(double time, bool solves, const Observer &observer)
  {
    if (solves)
      try
      {
        ++meshes_shown;
        look_back(time, true, observer);
        ++meshes_shown;
        ++ledger.counts["solves for the output"];
        return;
      }
      catch (const StepFailure &failure)
      {
        warnings.emplace_back("interpolated", "the results at t = " + rounded(time) +
                                                  " s are interpolated, and have no field file, since " +
                                                  failure.what() + " there.");
      }
    is_interpolating = true;
    look_back(time, false, observer);
    is_interpolating = false;
  }

  std::optional<StepControl::Bracket> TimeStepper::first_bracket(const std::vector<Event> &events) const
  {
    const Event *first = nullptr;
    for (const Event &event : events)
      if (event.is_abrupt() && (first == nullptr || event.time < first->time))
        first = &event;
    return first != nullptr ? std::optional(control.bracket(*first, last_error)) : std::nullopt;
  }

  std::vector<Event> TimeStepper::accept(const Trial &trial, double next_size, const Schedule &outputs,
                                         const Observer &observer)
  {
    const double start = time();
    const double dt = trial.end - start;
    ++steps_taken;
    ++meshes_shown;
    meshes_rebuilt += trial.rebuilt.empty() ? 0 : 1;
    const bool has_death = !deaths_in(trial.error).empty();
    const bool has_jumped =
        count_abrupt(trial.events) == 0 && (findings().jumped_to_active || findings().jumped_to_passive);

    // After a kink in the fields, their rates are no guide, and the next step may hit its mark by chance.
    const bool is_smooth = !has_death && !has_jumped && findings().idle == idle &&
                           control.may_interpolate(trial.error) && control.may_interpolate(last_error) &&
                           !(trial.has_kink && last_error.pits <= few_pits);
    const auto upsets = [&](const std::vector<Event> &some)
    { return count_abrupt(some) > 0 || (!some.empty() && last_error.pits <= few_pits); };

    // The front advances again, now that the fields are known, and tells of its events.
    std::vector<Event> events;
    double output = outputs.after(start);
    const auto is_over = [&] { return time() >= trial.end || !barrier().empty(); };
    begin_correction();
    do
    {
      const double pause = next_pause(trial.end);
      append(events, correct(pause, output < pause));
      for (const double passed = time() * (is_over() ? 1 - 1e-9 : 1); output < passed;
           output = outputs.after(output))
        show(output, parameters.output.fields || !is_smooth || upsets(trial.events) || upsets(events),
             observer);
    } while (!is_over());

    // Over a step that was cut very short, the difference of two solves is mostly noise. Across a jump it is
    // no rate at all, and the old one stays.
    const bool is_sliver = dt < 0.01 * std::min(step_size, next_size);
    const double memory = std::clamp(0.2 * step_size - dt, 0.0, rate_span);
    end_step(dt, has_jumped || is_sliver ? 1e6 * dt : memory);
    rate_span = has_jumped ? 0 : is_sliver ? rate_span : dt + memory;
    step_size = next_size;

    // The fields are stale, too, if the true front has met an event that the predicted one has not.
    const std::optional<StepControl::Bracket> bracket = first_bracket(trial.events);
    const bool starts_anew = has_death || (bracket && bracket->is_at_hand(start)) ||
                             count_abrupt(events) != count_abrupt(trial.events);
    take_findings(trial.error, has_jumped, events);
    note_rebuild(trial.rebuilt, events);
    if (starts_anew && exhausted.empty())
      append(events, forget_the_past(Cause::event));
    if (output < outputs.after(time()) || !reason_to_stop().empty())
      observer();
    return events;
  }

  double TimeStepper::foreseeable_limit() const
  {
    double limit = std::min(programme.next_break(time()), next_rupture());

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

  TimeStepper::Trial TimeStepper::find_step(double limit, double &next_size)
  {
    double size = control.fixed_step.value_or(step_size);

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
        trial = predict(until);
        bracket = first_bracket(trial.events);
        crosses = bracket && bracket->is_at_hand(time());
        if (crosses ? !bracket->is_only_crossed(trial.end) : bracket && stops_at_events)
        {
          limit = crosses ? bracket->after : short_of(*bracket);
          continue;
        }
        solve_prediction(trial);
      }
      catch (const StepFailure &failure)
      {
        // A newborn pit has only a guess at its fields, which may be far out.
        trouble = failure.what();
        size = (until - time()) / 2;
        growth = 1;
        if (const double birth = next_birth(); birth < until)
          limit =
              std::max(control.bracket({birth, Event::Kind::birth}, last_error).before, time() + size / 1e3);
        ++ledger.counts["failed steps"];
        continue;
      }

      // When the last cathode drops out, the walls stop, though the fields do not show it.
      const double dt = trial.end - time();
      if (findings().idle && !idle)
        trial.error.position = std::max(trial.error.position, dt / trial.error.fast_time / 6);

      // The fields have a kink where a pit meets another or a side, and the front then errs more than it
      // seems to.
      if (last_error.pits <= few_pits && control.may_interpolate(last_error) &&
          !control.may_interpolate(trial.error))
        trial.error.position *= kink_penalty;
      const double proposal = control.proposal(trial.error, dt);
      const bool hides_a_death =
          !deaths_in(trial.error).empty() && dt > control.longest_step_with_death(last_error);
      if (crosses || (!hides_a_death && control.accepts(trial.error, dt, bracket.has_value())))
      {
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
    }

    std::ostringstream message;
    message << "No step is possible from t = " << time() << " s: " << trouble << ".";
    throw RunError(message.str());
  }

  std::vector<Event> TimeStepper::step(double limit, const Schedule &outputs, const Observer &observer)
  {
    std::vector<Event> events = rupture_cover();
    if (const bool jumps = programme(time()) != applied_potential(time()); jumps || !events.empty())
      append(events, forget_the_past(jumps ? Cause::jump : Cause::event));
    double next_size = 0;
    const Trial trial = find_step(std::min(limit, foreseeable_limit()), next_size);
    append(events, accept(trial, next_size, outputs, observer));
    ++ledger.counts["steps"];
    return events;
  }
} // namespace pitfront
