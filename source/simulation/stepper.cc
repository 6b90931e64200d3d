#include <pitfront/base/errors.h>
#include <pitfront/electrolyte/estimate.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/simulation/stepper.h>

#include <set>
#include <sstream>

namespace pitfront
{
  namespace
  {
    constexpr int most_attempts = 24;

    /// The greatest speed at a few places under the surface, with no potential drop, in um/s.
    double free_speed(const Microstructure &metal, const Box &box, double applied_potential)
    {
      double speed = 1e-12;
      for (const double part : {0.1, 0.3, 0.5, 0.7, 0.9})
        speed = std::max(
            speed, metal.grain_at({box.left + part * box.width(), -1e-3}).speed(applied_potential, {0, -1}));
      return speed;
    }

    /// The pits that have had an event on the way from one front to another, or have reached a side wall.
    std::set<PitId> upset_pits(const Front &start, const Front &end, const std::vector<Event> &events)
    {
      std::set<PitId> pits;
      for (const Event &event : events)
        pits.insert(event.pit);
      if (!is_wall(start, 0))
        pits.insert(end[0].pit);
      if (!is_wall(start, start.size() - 2))
        pits.insert(end[end.size() - 2].pit);
      return pits;
    }

    /// What a drive gives the markers round some arc lengths of a front, and those markers.
    std::pair<WallFields, Front> driven_fields(const FrontManifold &wall, const Drives &drives, double from,
                                               double to)
    {
      const std::size_t first = std::max<std::size_t>(wall.face_at(from), 1) - 1;
      Front markers = wall.excerpt(first, wall.face_at(to) + 1);
      return {drive_for(markers, drives).fields(markers, wall.time(), wall.arcs()[first]),
              std::move(markers)};
    }

    /// The fields that are expected on a predicted front. Newborn pits get a concentration at which they are
    /// active.
    Electrolyte::Guess guess_on(const FrontManifold &wall, const Drives &drives,
                                const std::vector<Event> &events, double concentration)
    {
      std::set<PitId> born;
      for (const Event &event : events)
        if (event.kind == Event::Kind::birth)
          born.insert(event.pit);
      return [&wall, drives, born, concentration](double from, double to)
      {
        auto [fields, markers] = driven_fields(wall, drives, from, to);
        for (std::size_t i = 0; i + 1 < fields.concentration.value.size(); ++i)
          if (born.count(markers[i].pit) > 0)
            fields.concentration.value[i] = fields.concentration.value[i + 1] = concentration;
        return fields;
      };
    }

    /// Fields that do not change. It keeps a reference to them.
    Drives steady(const WallFields &fields, double applied_potential)
    {
      return [&fields, applied_potential](double from, double to) {
        return Drive{[applied_potential](double) { return applied_potential; }, 0, between(fields, from, to)};
      };
    }
  } // namespace

  /// A step up to its field solve. Nothing of the run has changed yet.
  struct Stepper::Trial
  {
    double end;
    std::string rebuilt;

    /// Against the labels.
    WallFields fields;
    StepError error;
  };

  Stepper::Stepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_,
                   MPI_Comm comm_, Ledger &ledger_)
      : parameters(parameters_), metal(std::move(metal_)), comm(comm_), ledger(ledger_),
        programme(parameters), control(parameters),
        motion(std::make_shared<FrontMotion>(parameters, metal, pit_seeds(parameters))),
        moving_mesh(parameters, free_speed(*metal, Box(parameters.domain), programme(0)), ledger),
        electrolyte(parameters, metal, comm, ledger)
  {
  }

  std::vector<Event> Stepper::start(const MovingMesh::SmoothingObserver &smoothing)
  {
    Growth first = motion->start();
    std::vector<Event> events = std::move(first.events);
    manifold.emplace(std::move(first), motion, comm);
    along_wall.concentration.append(0, parameters.transport.saturation_concentration);
    moving_mesh.start(*manifold, smoothing);
    solve_afresh();
    return events;
  }

  void Stepper::resume(RunState stored)
  {
    manifold.emplace(Growth{stored.time, std::move(stored.front), {}, stored.charge, stored.undissolved_area},
                     motion, comm);
    along_wall = std::move(stored.fields);
    rates = std::move(stored.rates);
    rate_span = stored.rate_span;
    step_size = stored.step_size;
    steps_taken = stored.steps;
    meshes_rebuilt = stored.rebuilds;
    moving_mesh.start(*manifold, [](double, double) {});
    solve(applied_potential(time()), [&](double from, double to) { return wall_fields(from, to); });
  }

  RunState Stepper::state() const
  {
    return {time(),    wall().front(),  wall_fields(0, wall().length()), rates,       rate_span,
            step_size, wall().charge(), wall().undissolved_area(),       steps_taken, meshes_rebuilt};
  }

  WallFields Stepper::wall_fields(double from, double to) const
  {
    return within_step ? driven_fields(wall(), within_step, from, to).first : between(along_wall, from, to);
  }

  WallFields Stepper::solve(double applied, const Electrolyte::Guess &guess)
  {
    moving_mesh.refine(electrolyte.sensitivity(moving_mesh.fitted().forest.wall(), applied, guess));
    return electrolyte.solve(moving_mesh.fitted(), applied, guess);
  }

  void Stepper::solve_afresh()
  {
    const double applied = programme(time());
    along_wall.potential = estimate_potential(wall().front(), Box(parameters.domain), *metal,
                                              parameters.electrolyte.conductivity, applied);
    along_wall = solve(applied, [&](double from, double to) { return wall_fields(from, to); });
    rates = {};
    rate_span = 0;
    const Drives solved = steady(along_wall, applied);
    step_size = control.first_size(StepError(wall(), *metal, solved, solved, 0));
  }

  Drives Stepper::predictor() const
  {
    return [this, start = time()](double from, double to)
    {
      const auto applied = [this, start](double when)
      { return when > start ? programme.before(when) : programme(start); };
      return Drive{applied, start, between(along_wall, from, to), between(rates, from, to)};
    };
  }

  Drives Stepper::corrector(const Trial &trial) const
  {
    // The parabola through the last three solves. It is a line on the first step, and is damped by a short
    // one.
    const double dt = trial.end - time();
    const double weight = rate_span > 0 ? 1 / (dt + rate_span) : 0;
    return [this, &trial, dt, weight, extrapolated = predictor()](double from, double to)
    {
      const WallFields rate = combined(1 / dt, between(trial.fields, from, to), -1 / dt, along_wall);
      Drive drive = extrapolated(from, to);
      drive.bend = combined(weight, rate, -weight, rates);
      drive.rate = combined(1, rate, -dt, drive.bend);
      return drive;
    };
  }

  std::vector<Event> Stepper::advance(FrontManifold &front, const Drives &drives, double until) const
  {
    const Ledger::Scope scope(ledger, "advance the front");
    return front.advance(drives, until);
  }

  Stepper::Trial Stepper::try_step(double until)
  {
    // The manifold advances the front, the MMPDE moves the mesh there, and the potential is solved on it.
    FrontManifold predicted = wall();
    const std::vector<Event> events = advance(predicted, predictor(), until);
    const double dt = predicted.time() - time();
    const std::string rebuilt = moving_mesh.follow(predicted, dt);
    const double applied = applied_potential(predicted.time());
    WallFields solved = solve(
        applied, guess_on(predicted, predictor(), events, parameters.transport.saturation_concentration));

    const StepError error(predicted, *metal, predictor(), steady(solved, applied), dt,
                          upset_pits(wall().front(), predicted.front(), events));
    return {predicted.time(), rebuilt, moved(std::move(solved), {predicted.arcs(), predicted.labels()}),
            error};
  }

  void Stepper::note_rebuild(const std::string &reason, std::vector<Event> &events)
  {
    if (!reason.empty())
      events.push_back({time(), Event::Kind::rebuild, no_pit, {}, {}, 0, reason});
  }

  std::vector<Event> Stepper::accept(Trial trial, const Schedule &outputs, const Observer &observer)
  {
    const double dt = trial.end - time();
    ++steps_taken;
    meshes_rebuilt += trial.rebuilt.empty() ? 0 : 1;

    // The manifold advances the front again, now that the fields are known, and tells of its merges.
    std::vector<Event> events;
    within_step = corrector(trial);
    bool ends_on_output = false;
    for (bool ended = false; !ended;)
    {
      const double output = outputs.after(time());
      const std::vector<Event> more =
          advance(*manifold, within_step, output < trial.end * (1 + 1e-12) ? output : trial.end);
      events.insert(events.end(), more.begin(), more.end());
      ended = time() >= trial.end || !barrier().empty();
      ends_on_output = time() == output || !barrier().empty();
      if (ends_on_output && !ended)
        observer();
    }

    // Over a step that an output time has cut very short, the difference of two solves is mostly noise.
    const double memory = std::clamp(0.2 * step_size - dt, 0.0, rate_span);
    const Profile to_arc{wall().labels(), wall().arcs()};
    WallFields at_barrier = time() < trial.end ? wall_fields(0, wall().length()) : WallFields{};
    within_step = nullptr;
    rate_span = dt + memory;
    rates =
        moved(combined(1 / rate_span, combined(1, trial.fields, -1, along_wall), memory / rate_span, rates),
              to_arc);
    along_wall = time() < trial.end ? std::move(at_barrier) : moved(std::move(trial.fields), to_arc);
    moving_mesh.accept(*manifold);
    manifold->set_out();
    if (ends_on_output)
      observer();
    note_rebuild(trial.rebuilt, events);
    return events;
  }

  std::vector<Event> Stepper::step(double limit, const Schedule &outputs, const Observer &observer)
  {
    std::vector<Event> events;
    if (programme(time()) != applied_potential(time()))
    {
      // The mesh still stands on the predicted front of the last step.
      const std::string rebuilt = moving_mesh.follow(wall(), step_size);
      meshes_rebuilt += rebuilt.empty() ? 0 : 1;
      note_rebuild(rebuilt, events);
      solve_afresh();
      moving_mesh.accept(wall());
    }
    limit = std::min(limit, programme.next_break(time()));

    // Without a pit there is nothing to estimate an error from, until one is born.
    if (wall().pits() == 0)
      limit = std::min(limit, motion->next_birth(time()));

    double size = control.fixed_step.value_or(step_size);
    std::string trouble = "its error is too large";
    for (int attempt = 0; attempt < most_attempts; ++attempt)
    {
      const double until = control.end_of_step(time(), size, limit);
      if (!(until > time()))
        break;
      std::optional<Trial> trial;
      try
      {
        trial = try_step(until);
      }
      catch (const StepFailure &failure)
      {
        trouble = failure.what();
        size = (until - time()) / 2;
        ++ledger.counts["failed steps"];
        continue;
      }

      const double dt = trial->end - time();
      if (!control.accepts(trial->error, time(), trial->end, outputs))
      {
        size = std::clamp(control.proposal(trial->error, dt, time(), outputs), dt / 8, dt * 0.8);
        ++ledger.counts["rejected steps"];
        continue;
      }

      const double most = std::max(attempt > 0 ? dt : 4 * dt, size);
      const double next_size = std::min(most, control.proposal(trial->error, dt, trial->end, outputs));
      const std::vector<Event> more = accept(std::move(*trial), outputs, observer);
      events.insert(events.end(), more.begin(), more.end());
      step_size = next_size;
      ++ledger.counts["steps"];
      return events;
    }

    std::ostringstream message;
    message << "No step is possible from t = " << time() << " s: " << trouble << ".";
    throw RunError(message.str());
  }
} // namespace pitfront
