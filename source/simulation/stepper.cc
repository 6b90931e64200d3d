#include <pitfront/base/errors.h>
#include <pitfront/electrolyte/estimate.h>
#include <pitfront/input/population.h>
#include <pitfront/simulation/step_error.h>
#include <pitfront/simulation/stepper.h>

#include <sstream>

namespace pitfront
{
  namespace
  {
    /// The first step moves the fastest wall by this fraction of the smallest pit, and no step by more than
    /// the second fraction of the largest.
    constexpr double first_move = 0.05;
    constexpr double longest_move = 0.5;

    /// A step aims at the tolerance, and is dropped when it errs this many times more.
    constexpr double rejection = 2;

    /// The current between two solves may err this many times the tolerance.
    constexpr double current_allowance = 3;

    constexpr int most_attempts = 24;

    std::vector<double> labels_of(const Front &front)
    {
      std::vector<double> labels;
      for (const Marker &marker : front)
        labels.push_back(std::max(marker.label, labels.empty() ? 0 : labels.back()));
      return labels;
    }

    /// Where each place on the front at the start of a step has gone.
    Profile label_to_arc(const Front &front)
    {
      return {labels_of(front), arc_lengths(front)};
    }

    /// The same function, with its abscissae taken through a map.
    Profile moved(const Profile &profile, const Profile &map)
    {
      return {map(profile.at), profile.value};
    }

    /// The speed of a wall at the top of the metal with no potential drop, in um/s.
    double free_speed(const Microstructure &metal, double applied_potential)
    {
      return std::max(1e-12, metal.grain_at({0, -1e-3}).speed(applied_potential, {0, -1}));
    }
  } // namespace

  /// A step up to its field solve. Nothing of the run has changed yet.
  struct Stepper::Trial
  {
    double end;
    FittedMesh fitted;
    std::string rebuilt;

    /// Against the labels.
    Profile potential;
    Profile rate;
    StepError error;
  };

  Stepper::Stepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_, MPI_Comm comm,
                   Ledger &ledger_)
      : parameters(parameters_), metal(std::move(metal_)), ledger(ledger_),
        motion(parameters, metal, pit_seeds(parameters)),
        mover(parameters, free_speed(*metal, applied_potential(0)), comm, ledger),
        electrolyte(parameters, metal, comm, ledger)
  {
  }

  double Stepper::applied_potential(double /*time*/) const
  {
    return parameters.kinetics.applied_potential;
  }

  double Stepper::tolerance() const
  {
    return parameters.time.tolerance.value_or(0.012 / parameters.mesh.faces_per_pit);
  }

  std::vector<Event> Stepper::start(const MeshMover::SmoothingObserver &smoothing)
  {
    const Growth first = motion.start();
    current = {};
    current.front = first.front;
    current.undissolved_area = first.undissolved_area;
    fitted = mover.first_mesh(current.front, smoothing);
    mesh_to_state = {fitted.manifold->arcs(), fitted.manifold->arcs()};
    current.potential =
        electrolyte.solve(fitted, applied_potential(0),
                          estimate_potential(current.front, Box(parameters.domain), *metal,
                                             parameters.electrolyte.conductivity, applied_potential(0)));

    const std::vector<double> electrode = drive_with({}).electrode_potential(set_out().front, 0);
    current.step_size =
        std::min(parameters.time.end_time,
                 first_move * StepError(current.front, *metal, electrode, electrode, 0).fast_time);
    return first.events;
  }

  void Stepper::resume(RunState state_)
  {
    current = std::move(state_);
    fitted = mover.first_mesh(current.front, [](double, double) {});
    mesh_to_state = {fitted.manifold->arcs(), fitted.manifold->arcs()};
    electrolyte.solve(fitted, applied_potential(current.time), current.potential);
  }

  Growth Stepper::set_out() const
  {
    Growth growth{current.time, current.front, {}, current.charge, current.undissolved_area};
    const std::vector<double> arcs = arc_lengths(growth.front);
    for (std::size_t i = 0; i < arcs.size(); ++i)
      growth.front[i].label = arcs[i];
    return growth;
  }

  Drive Stepper::drive_with(const Profile &rate) const
  {
    return {[this](double time) { return applied_potential(time); }, current.time, current.potential, rate};
  }

  Stepper::Trial Stepper::try_step(double until)
  {
    const Drive predictor = drive_with(current.potential_rate);
    Growth predicted = set_out();
    {
      const Ledger::Scope scope(ledger, "advance the front");
      motion.advance(predicted, predictor, until);
    }
    const Front &front = predicted.front;
    const double dt = predicted.time - current.time;
    const Profile to_arc = label_to_arc(front);

    std::string rebuilt;
    FittedMesh next =
        mover.follow(fitted, front, {mesh_to_state.at, to_arc(mesh_to_state.value)}, dt, rebuilt);
    const double applied = applied_potential(predicted.time);
    const Profile solved =
        electrolyte.solve(next, applied, {to_arc.value, predictor.wall_potential(front, predicted.time)});

    Profile potential = moved(solved, {to_arc.value, to_arc.at});
    Profile rate{potential.at, current.potential(potential.at)};
    for (std::size_t k = 0; k < rate.value.size(); ++k)
      rate.value[k] = (potential.value[k] - rate.value[k]) / dt;
    std::vector<double> electrode = solved(to_arc.value);
    for (double &value : electrode)
      value = applied - value;
    const StepError error(front, *metal, predictor.electrode_potential(front, predicted.time), electrode, dt);
    return {predicted.time, std::move(next), rebuilt, std::move(potential), std::move(rate), error};
  }

  std::vector<Event> Stepper::accept(Trial trial, const Schedule &outputs, const Observer &observer)
  {
    const Drive corrector = drive_with(trial.rate);
    Growth growth = set_out();
    const int rebuilds = current.rebuilds + (trial.rebuilt.empty() ? 0 : 1);
    fitted = std::move(trial.fitted);
    const auto state_now = [&]
    {
      RunState state;
      state.time = growth.time;
      state.front = growth.front;
      state.potential = {arc_lengths(growth.front), corrector.wall_potential(growth.front, growth.time)};
      state.charge = growth.charge;
      state.undissolved_area = growth.undissolved_area;
      state.steps = current.steps + 1;
      state.rebuilds = rebuilds;
      return state;
    };

    while (growth.time < trial.end && !motion.has_reached_stop_depth(growth.front))
    {
      const double output = outputs.after(growth.time);
      {
        const Ledger::Scope scope(ledger, "advance the front");
        motion.advance(growth, corrector, output < trial.end * (1 + 1e-12) ? output : trial.end);
      }
      if (growth.time == output || motion.has_reached_stop_depth(growth.front))
        observer(state_now());
    }

    // The difference of two solves is mostly noise over a step that an output time has cut very short.
    const double dt = trial.end - current.time;
    const double memory = std::max(0.0, 0.2 * std::min(current.step_size, trial.end) - dt);
    const std::vector<double> old_rate = current.potential_rate(trial.rate.at);
    for (std::size_t k = 0; k < old_rate.size(); ++k)
      trial.rate.value[k] = (dt * trial.rate.value[k] + memory * old_rate[k]) / (dt + memory);

    const Profile to_arc = label_to_arc(growth.front);
    RunState next = state_now();
    if (growth.time >= trial.end)
      next.potential = moved(trial.potential, to_arc);
    next.potential_rate = moved(trial.rate, to_arc);
    next.step_size = current.step_size;
    current = std::move(next);
    mesh_to_state = {fitted.manifold->arcs(), to_arc(labels_of(fitted.manifold->front()))};

    if (!trial.rebuilt.empty())
      growth.events.push_back({current.time, Event::Kind::rebuild, no_pit, {}, {}, 0, trial.rebuilt});
    return growth.events;
  }

  std::vector<Event> Stepper::step(double limit, const Schedule &outputs, const Observer &observer)
  {
    // Without a pit there is nothing to estimate an error from, until one is born.
    if (walls_of(current.front).empty())
      limit = std::min(limit, motion.next_birth(current.time));

    double size = parameters.time.step.value_or(current.step_size);
    std::string trouble = "its error is too large";
    for (int attempt = 0; attempt < most_attempts; ++attempt)
    {
      const double pieces = std::ceil((limit - current.time) / size * (1 - 1e-9));
      const double planned = parameters.time.step ? size : (limit - current.time) / pieces;
      const double until = pieces > 1 ? current.time + planned : limit;
      if (!(until > current.time))
        break;

      std::optional<Trial> trial;
      try
      {
        trial = try_step(until);
      }
      catch (const StepFailure &failure)
      {
        if (getenv("PF_STEPS"))
          printf("t %g until %g failed %s\n", current.time, until, failure.what());
        trouble = failure.what();
        size = (until - current.time) / 2;
        ++ledger.counts["failed steps"];
        continue;
      }

      // The largest steps that would meet the tolerance, with and without an output time inside them.
      const double dt = trial->end - current.time;
      const double excess = trial->error.position / tolerance();
      const double current_excess = trial->error.current / (current_allowance * tolerance());
      const double by_position =
          std::min(0.9 * dt / std::cbrt(excess), longest_move * trial->error.slow_time);
      const double by_current = 0.9 * dt / std::sqrt(current_excess);
      const auto proposal = [&](double from)
      { return std::min(by_position, std::max(by_current, outputs.after(from) - from)); };
      const bool interpolates = outputs.after(current.time) < trial->end * (1 - 1e-12);
      if (getenv("PF_STEPS"))
        printf("t %g dt %g excess %.2g current %.2g cells %lu sj %.3f load %.2f %s\n", current.time, dt,
               excess, current_excess,
               (unsigned long)electrolyte.space().forest.triangulation.n_global_active_cells(),
               trial->fitted.mesh.min_scaled_jacobian(), trial->fitted.boundary.load, trial->rebuilt.c_str());
      if (!parameters.time.step && (!(excess <= rejection) || (interpolates && current_excess > rejection)))
      {
        size = std::clamp(proposal(current.time), dt / 8, dt * 0.8);
        ++ledger.counts["rejected steps"];
        continue;
      }

      const double next_size = std::min(proposal(trial->end), std::max(attempt > 0 ? dt : 4 * dt, size));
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
