#include <pitfront/base/errors.h>
#include <pitfront/electrolyte/estimate.h>
#include <pitfront/front/bare_surface.h>
#include <pitfront/input/case.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/simulation/stepper.h>

#include <set>

namespace pitfront
{
  namespace
  {
    /// The greatest speed at a few places under the surface, with no potential drop, in um/s.
    double free_speed(const Microstructure &metal, const Parameters &parameters, double applied_potential)
    {
      const Box box(parameters.domain);
      double speed = 1e-12;
      for (const double part : {0.1, 0.3, 0.5, 0.7, 0.9})
        speed = std::max(speed,
                         metal.grain_at({box.left + part * box.width(), -1e-3 - parameters.cover.thickness})
                             .speed(applied_potential, {0, -1}));
      return speed;
    }

    /// The pits that have reached a side of the box on the way from one front to another.
    std::set<PitId> newly_at_a_side(const Front &start, const Front &end)
    {
      std::set<PitId> pits;
      if (!is_wall(start, 0) && is_wall(end, 0))
        pits.insert(end[0].pit);
      if (!is_wall(start, start.size() - 2) && is_wall(end, end.size() - 2))
        pits.insert(end[end.size() - 2].pit);
      return pits;
    }

    /// What a drive gives the markers round some arc lengths of a front, and those markers. A
    /// cathode needs more of them on the passive surface.
    std::pair<WallFields, Front> driven_fields(const FrontManifold &wall, const Drives &drives, double from,
                                               double to, bool has_cathode)
    {
      const std::size_t first = std::max<std::size_t>(wall.face_at(from), 1) - 1;
      Front markers = wall.excerpt(first, wall.face_at(to) + 1);
      const Drive drive = drive_for(markers, drives);
      if (has_cathode)
        sample_passive_faces(markers, drive.value.potential.at, {});
      return {drive.fields(markers, wall.time(), wall.arcs()[first]), std::move(markers)};
    }

    /// The fields that are expected on a predicted front. Newborn pits get a concentration at which they are
    /// active.
    Electrolyte::Guess guess_on(const FrontManifold &wall, const Drives &drives,
                                const std::vector<Event> &events, const Parameters &parameters)
    {
      const double concentration = parameters.transport.saturation_concentration;
      const bool has_cathode = parameters.cathode.exists();
      std::set<PitId> born;
      for (const Event &event : events)
        if (event.kind == Event::Kind::birth)
          born.insert(event.pit);
      return [&wall, drives, born, concentration, has_cathode](double from, double to)
      {
        auto [fields, markers] = driven_fields(wall, drives, from, to, has_cathode);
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

  Stepper::Solver::Solver(const Parameters &parameters, const std::shared_ptr<const Microstructure> &metal,
                          double applied, MPI_Comm comm, Ledger &ledger)
      : electrolyte(parameters, metal, comm, ledger),
        mesh(parameters, free_speed(*metal, parameters, applied), ledger, electrolyte.junctions)
  {
  }

  WallFields Stepper::Solver::solve(double applied, const Electrolyte::Guess &guess)
  {
    mesh.refine(electrolyte.sensitivity(mesh.fitted().forest.wall(), applied, guess));
    return electrolyte.solve(mesh.fitted(), applied, guess);
  }

  Stepper::Stepper(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_,
                   MPI_Comm comm_, Ledger &ledger_)
      : TimeStepper(parameters_, std::move(metal_), comm_, ledger_),
        motion(std::make_shared<FrontMotion>(parameters, metal, pit_seeds(parameters))),
        own(std::make_unique<Solver>(parameters, metal, programme(0), comm, ledger))
  {
  }

  std::vector<Event> Stepper::make_first_front(const SmoothingObserver &smoothing)
  {
    Growth first = motion->start();
    std::vector<Event> events = std::move(first.events);
    manifold = std::make_unique<FrontManifold>(std::move(first), motion, comm);
    along_wall.concentration.append(0, parameters.transport.saturation_concentration);
    own->mesh.start(*manifold, smoothing);

    // So that the field files show one mesh from the start.
    if (parameters.output.fields && output_interval(parameters) < parameters.time.end_time)
      start_spare(wall());
    return events;
  }

  StepError Stepper::restore(RunState stored, const std::vector<Archive> &)
  {
    manifold = std::make_unique<FrontManifold>(
        Growth{stored.time, std::move(stored.front), {}, stored.charge, stored.undissolved_area}, motion,
        comm);
    along_wall = std::move(stored.fields);
    rates = std::move(stored.rates);
    own->mesh.start(*manifold, [](double, double) {});
    own->solve(applied_potential(time()), [&](double from, double to) { return wall_fields(from, to); });
    const Drives stored_fields = steady(along_wall, applied_potential(time()));
    return {wall(), *metal, stored_fields, stored_fields, 0};
  }

  RunState Stepper::state() const
  {
    RunState state = progress();
    state.front = wall().front();
    state.fields = wall_fields(0, wall().length());
    state.rates = rates;
    state.charge = wall().charge();
    state.undissolved_area = wall().undissolved_area();
    return state;
  }

  WallFields Stepper::wall_fields(double from, double to) const
  {
    return within_step ? driven_fields(wall(), within_step, from, to, parameters.cathode.exists()).first
                       : between(along_wall, from, to);
  }

  Stepper::Trial Stepper::solve_afresh(double applied, Cause cause)
  {
    // After a step, the mesh still stands on its predicted front.
    const std::string rebuilt = cause != Cause::start ? own->mesh.follow(wall(), step_size) : "";
    const Electrolyte::Guess guess = [&](double from, double to) { return wall_fields(from, to); };
    Electrolyte &electrolyte = own->electrolyte;
    if (cause != Cause::event && parameters.control.is_free())
    {
      // Nothing tells how finely to resolve the corners until the potential of the metal is known.
      own->mesh.refine([](double) { return 0.0; });
      const WallFields rough = electrolyte.solve(own->mesh.fitted(), applied, guess);
      along_wall.potential = rough.potential;
      along_wall.offset = rough.offset;
    }
    else if (cause != Cause::event)
      along_wall.potential = estimate_potential(
          wall().front(), Box(parameters.domain), *metal,
          [&](double w) { return electrolyte.chemistry.drop(w); }, applied);
    if (cause != Cause::event && wants_active_branch)
      electrolyte.seek_active_branch();
    along_wall = own->solve(applied, guess);
    is_solved = true;
    rates = {};
    const Drives solved = steady(along_wall, applied);
    const StepError error(wall(), *metal, solved, solved, 0);
    if (cause != Cause::start)
      own->mesh.accept(wall());
    return {time(), error, rebuilt};
  }

  Drives Stepper::predictor() const
  {
    return [this, start = time(), applied = programme_from_now()](double from, double to) {
      return Drive{applied, start, between(along_wall, from, to), between(rates, from, to)};
    };
  }

  Drives Stepper::corrector() const
  {
    // The parabola through the last three solves. It is a line on the first step, and is damped by a short
    // one.
    const double dt = trial_end - time();
    const double weight = rate_span > 0 ? 1 / (dt + rate_span) : 0;
    return [this, dt, weight, extrapolated = predictor()](double from, double to)
    {
      const WallFields rate = combined(1 / dt, between(trial_fields, from, to), -1 / dt, along_wall);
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

  Stepper::Trial Stepper::predict(double until)
  {
    predicted = std::make_unique<FrontManifold>(wall());
    std::vector<Event> events = advance(*predicted, predictor(), until);
    return {predicted->time(), {}, {}, std::move(events)};
  }

  void Stepper::solve_prediction(Trial &trial)
  {
    // The MMPDE moves the mesh to where the manifold has put the front, and the potential is solved on it.
    const double dt = trial.end - time();
    trial.rebuilt = own->mesh.follow(*predicted, dt);
    const double applied = applied_potential(trial.end);
    WallFields solved = own->solve(applied, guess_on(*predicted, predictor(), trial.events, parameters));

    std::set<PitId> upset = newly_at_a_side(wall().front(), predicted->front());
    trial.has_kink = !upset.empty();
    for (const Event &event : trial.events)
      upset.insert(event.pit);
    trial.error = {*predicted, *metal, predictor(), steady(solved, applied), dt, upset};
    trial_end = trial.end;
    trial_fields = moved(std::move(solved), {predicted->arcs(), predicted->labels()});
    predicted.reset();
  }

  std::vector<Event> Stepper::correct(double until, bool leaves_copy)
  {
    earlier = leaves_copy ? std::make_unique<FrontManifold>(wall()) : nullptr;
    is_solved = false;
    return advance(*manifold, within_step, until);
  }

  void Stepper::start_spare(const FrontManifold &front)
  {
    spare.reset();
    auto solver = std::make_unique<Solver>(parameters, metal, programme(0), comm, ledger);
    solver->mesh.start(front, [](double, double) {});
    solver->mesh.keep();
    spare = std::move(solver);
    spare_time = front.time();
  }

  bool Stepper::spare_follows(const FrontManifold &front)
  {
    try
    {
      if (spare)
        spare->mesh.follow(front, front.time() - std::exchange(spare_time, front.time()));
    }
    catch (const StepFailure &)
    {
      // It has no smaller steps to fall back on.
      spare.reset();
    }
    return spare != nullptr;
  }

  WallFields Stepper::solve_aside()
  {
    if (!spare_follows(*earlier))
      start_spare(*earlier);
    WallFields solved =
        spare->solve(applied_potential(earlier->time()), guess_on(*earlier, within_step, {}, parameters));
    spare->mesh.keep();
    return solved;
  }

  void Stepper::look_back(double when, bool solves, const Observer &observer)
  {
    // The copy may meet a barrier an instant before the front has, whose own row then follows.
    if (earlier->barrier().empty())
      advance(*earlier, within_step, when);
    if (earlier->time() < when)
      return;
    WallFields solved = solves ? solve_aside() : WallFields();
    Drives none;
    const auto exchange = [&]
    {
      std::swap(manifold, earlier);
      if (!solves)
        return;
      std::swap(own, spare);
      std::swap(along_wall, solved);
      std::swap(within_step, none);
      is_solved = !is_solved;
      is_aside = !is_aside;
    };
    exchange();
    observer();
    exchange();
  }

  void Stepper::end_step(double dt, double memory)
  {
    const Profile to_arc{wall().labels(), wall().arcs()};
    WallFields at_barrier = time() < trial_end ? wall_fields(0, wall().length()) : WallFields{};
    within_step = nullptr;
    const double span = dt + memory;
    rates =
        moved(combined(1 / span, combined(1, trial_fields, -1, along_wall), memory / span, rates), to_arc);
    along_wall = time() < trial_end ? std::move(at_barrier) : moved(std::move(trial_fields), to_arc);
    is_solved = time() >= trial_end;
    own->mesh.accept(*manifold);

    // A mesh that is never rebuilt cannot leap from one output time to the next.
    if (parameters.output.fields && !mesh().may_rebuild() && spare_follows(*manifold))
      spare->mesh.keep();
    if (spare)
      spare->mesh.end_step(*manifold);
    earlier.reset();
    manifold->set_out();
  }
} // namespace pitfront
