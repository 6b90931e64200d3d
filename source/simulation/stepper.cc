#include <pitfront/base/errors.h>
#include <pitfront/electrolyte/estimate.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/simulation/shared_motion.h>
#include <pitfront/simulation/stepper.h>

#include <set>
#include <sstream>

namespace pitfront
{
  namespace
  {
    constexpr int most_attempts = 24;

    /// Where each place on the front at the start of a step has gone.
    Profile label_to_arc(const Front &front)
    {
      Profile map{{}, arc_lengths(front)};
      for (const Marker &marker : front)
        map.at.push_back(std::max(marker.label, map.at.empty() ? 0 : map.at.back()));
      return map;
    }

    /// The greatest speed at a few places under the surface, with no potential drop, in um/s.
    double free_speed(const Microstructure &metal, const Box &box, double applied_potential)
    {
      double speed = 1e-12;
      for (const double part : {0.1, 0.3, 0.5, 0.7, 0.9})
        speed = std::max(
            speed, metal.grain_at({box.left + part * box.width(), -1e-3}).speed(applied_potential, {0, -1}));
      return speed;
    }

    /// The pits that have had an event on the way from a front, or have reached a side wall.
    std::set<PitId> upset_pits(const Front &start, const Growth &growth)
    {
      std::set<PitId> pits;
      for (const Event &event : growth.events)
        pits.insert(event.pit);
      if (!is_wall(start, 0))
        pits.insert(growth.front[0].pit);
      if (!is_wall(start, start.size() - 2))
        pits.insert(growth.front[growth.front.size() - 2].pit);
      return pits;
    }

    /// Gives the pits that were born on the way a concentration at which they are active.
    void wake_newborn_pits(const Growth &growth, double concentration, WallFields &fields)
    {
      std::set<PitId> born;
      for (const Event &event : growth.events)
        if (event.kind == Event::Kind::birth)
          born.insert(event.pit);
      for (std::size_t i = 0; i + 1 < fields.concentration.value.size(); ++i)
        if (born.count(growth.front[i].pit) > 0)
          fields.concentration.value[i] = fields.concentration.value[i + 1] = concentration;
    }
  } // namespace

  /// A step up to its field solve. Nothing of the run has changed yet.
  struct Stepper::Trial
  {
    double end;
    FittedMesh fitted;
    std::string rebuilt;

    /// Against the labels.
    WallFields fields;
    StepError error;
  };

  Stepper::Stepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_,
                   MPI_Comm comm_, Ledger &ledger_)
      : parameters(parameters_), metal(std::move(metal_)), comm(comm_), ledger(ledger_),
        programme(parameters), control(parameters), motion(parameters, metal, pit_seeds(parameters)),
        mover(parameters, free_speed(*metal, Box(parameters.domain), programme(0)), comm, ledger),
        electrolyte(parameters, metal, comm, ledger)
  {
  }

  std::vector<Event> Stepper::start(const MeshMover::SmoothingObserver &smoothing)
  {
    const Growth first = motion.start();
    current = {};
    current.front = first.front;
    current.undissolved_area = first.undissolved_area;
    current.fields.concentration.append(0, parameters.transport.saturation_concentration);
    fitted = mover.first_mesh(current.front, smoothing);
    mesh_to_state = {fitted.manifold->arcs(), fitted.manifold->arcs()};
    solve_afresh();
    return first.events;
  }

  void Stepper::resume(RunState state_)
  {
    current = std::move(state_);
    fitted = mover.first_mesh(current.front, [](double, double) {});
    mesh_to_state = {fitted.manifold->arcs(), fitted.manifold->arcs()};
    electrolyte.solve(fitted, applied_potential(current.time), current.fields);
  }

  void Stepper::solve_afresh()
  {
    const double applied = programme(current.time);
    WallFields guess = moved(current.fields, {mesh_to_state.value, mesh_to_state.at});
    guess.potential = estimate_potential(fitted.manifold->front(), Box(parameters.domain), *metal,
                                         parameters.electrolyte.conductivity, applied);
    current.fields = moved(electrolyte.solve(fitted, applied, guess), mesh_to_state);
    current.rates = {};
    current.rate_span = 0;
    const std::vector<Condition> conditions = conditions_on(current.front, current.fields, applied);
    current.step_size = control.first_size(StepError(current.front, *metal, conditions, conditions, 0));
  }

  Growth Stepper::set_out() const
  {
    return {current.time, labelled(current.front), {}, current.charge, current.undissolved_area};
  }

  Drive Stepper::drive_with(WallFields rate, WallFields bend) const
  {
    const auto applied = [this, start = current.time](double time)
    { return time > start ? programme.before(time) : programme(start); };
    return {applied, current.time, current.fields, std::move(rate), std::move(bend)};
  }

  void Stepper::advance(Growth &growth, const Drive &drive, double until) const
  {
    const Ledger::Scope scope(ledger, "advance the front");
    advance_in_pieces(motion, growth, drive, until, comm);
  }

  Stepper::Trial Stepper::try_step(double until)
  {
    const Drive predictor = drive_with(current.rates);
    Growth predicted = set_out();
    advance(predicted, predictor, until);
    const Front &front = predicted.front;
    const double dt = predicted.time - current.time;
    const Profile to_arc = label_to_arc(front);

    std::string rebuilt;
    FittedMesh next =
        mover.follow(fitted, front, {mesh_to_state.at, to_arc(mesh_to_state.value)}, dt, rebuilt);

    const double applied = applied_potential(predicted.time);
    WallFields guess = predictor.fields(front, predicted.time);
    wake_newborn_pits(predicted, parameters.transport.saturation_concentration, guess);
    const WallFields solved = electrolyte.solve(next, applied, guess);

    const StepError error(front, *metal, predictor.conditions(front, predicted.time),
                          conditions_on(front, solved, applied), dt, upset_pits(current.front, predicted));
    return {predicted.time, std::move(next), rebuilt, moved(solved, {to_arc.value, to_arc.at}), error};
  }

  std::vector<Event> Stepper::accept(Trial trial, const Schedule &outputs, const Observer &observer)
  {
    // The parabola through the last three solves. It is a line on the first step, and is damped by a short
    // one.
    const double dt = trial.end - current.time;
    const WallFields rate = combined(1 / dt, trial.fields, -1 / dt, current.fields);
    const double weight = current.rate_span > 0 ? 1 / (dt + current.rate_span) : 0;
    const WallFields bend = combined(weight, rate, -weight, current.rates);
    const Drive corrector = drive_with(combined(1, rate, -dt, bend), bend);

    Growth growth = set_out();
    RunState next;
    next.steps = current.steps + 1;
    next.rebuilds = current.rebuilds + (trial.rebuilt.empty() ? 0 : 1);
    fitted = std::move(trial.fitted);
    for (bool stopped = false; growth.time < trial.end && !stopped;)
    {
      const double output = outputs.after(growth.time);
      const double until = output < trial.end * (1 + 1e-12) ? output : trial.end;
      advance(growth, corrector, until);
      next.time = growth.time;
      next.front = growth.front;
      next.fields = growth.time < trial.end ? corrector.fields(growth.front, growth.time)
                                            : moved(trial.fields, label_to_arc(growth.front));
      next.charge = growth.charge;
      next.undissolved_area = growth.undissolved_area;
      stopped = !motion.barrier(growth.front).empty();
      if (growth.time == output || stopped)
        observer(next);
    }

    // Over a step that an output time has cut very short, the difference of two solves is mostly noise.
    const double memory = std::clamp(0.2 * current.step_size - dt, 0.0, current.rate_span);
    const Profile to_arc = label_to_arc(growth.front);
    next.rate_span = dt + memory;
    next.rates = moved(combined(dt / next.rate_span, rate, memory / next.rate_span, current.rates), to_arc);
    current = std::move(next);
    mesh_to_state = {fitted.manifold->arcs(), to_arc(label_to_arc(fitted.manifold->front()).at)};

    if (!trial.rebuilt.empty())
      growth.events.push_back({current.time, Event::Kind::rebuild, no_pit, {}, {}, 0, trial.rebuilt});
    return growth.events;
  }

  std::vector<Event> Stepper::step(double limit, const Schedule &outputs, const Observer &observer)
  {
    if (programme(current.time) != applied_potential(current.time))
      solve_afresh();
    limit = std::min(limit, programme.next_break(current.time));

    // Without a pit there is nothing to estimate an error from, until one is born.
    if (walls_of(current.front).empty())
      limit = std::min(limit, motion.next_birth(current.time));

    double size = control.fixed_step.value_or(current.step_size);
    std::string trouble = "its error is too large";
    for (int attempt = 0; attempt < most_attempts; ++attempt)
    {
      const double until = control.end_of_step(current.time, size, limit);
      if (!(until > current.time))
        break;
      std::optional<Trial> trial;
      try
      {
        trial = try_step(until);
      }
      catch (const StepFailure &failure)
      {
        trouble = failure.what();
        size = (until - current.time) / 2;
        ++ledger.counts["failed steps"];
        continue;
      }

      const double dt = trial->end - current.time;
      if (!control.accepts(trial->error, current.time, trial->end, outputs))
      {
        size = std::clamp(control.proposal(trial->error, dt, current.time, outputs), dt / 8, dt * 0.8);
        ++ledger.counts["rejected steps"];
        continue;
      }

      const double most = std::max(attempt > 0 ? dt : 4 * dt, size);
      const double next_size = std::min(most, control.proposal(trial->error, dt, trial->end, outputs));
      std::vector<Event> events = accept(std::move(*trial), outputs, observer);
      current.step_size = next_size;
      ++ledger.counts["steps"];
      return events;
    }

    std::ostringstream message;
    message << "No step is possible from t = " << current.time << " s: " << trouble << ".";
    throw RunError(message.str());
  }
} // namespace pitfront
