#include <pitfront/input/text/text.h>
#include <pitfront/simulation/cross_section/geometry.h>
#include <pitfront/simulation/level_set/geometry.h>
#include <pitfront/simulation/simulation.h>

namespace pitfront
{
  namespace
  {
    std::unique_ptr<Setup> set_up(const Parameters &parameters, const RunOptions &options, MPI_Comm comm)
    {
      std::unique_ptr<Setup> setup;
      mpi::together(comm, [&] { setup = std::make_unique<Setup>(parameters, options); });
      return setup;
    }

    std::unique_ptr<Geometry> make_geometry(const Parameters &parameters, Setup &setup, MPI_Comm comm,
                                            Ledger &ledger, Grading grading)
    {
      if (parameters.domain.is_3d())
        return std::make_unique<LevelSetGeometry>(setup, comm, ledger, grading);
      const CrossSection::FieldFiles files{parameters.output.fields,
                                           output_interval(parameters) < parameters.time.end_time};
      return std::make_unique<CrossSection>(setup, parameters.mesh, files, comm, ledger);
    }

    Prospect prospect_of(const Snapshot &snapshot)
    {
      return {snapshot.time, snapshot.record().measures, snapshot.facets()};
    }
  } // namespace

  Simulation::Simulation(const Parameters &parameters, const RunOptions &options, MPI_Comm comm,
                         Ledger &ledger_, Grading grading)
      : setup(set_up(parameters, options, comm)),
        geometry(make_geometry(parameters, *setup, comm, ledger_, grading)),
        stepper(*geometry, *setup,
                {parameters.time, parameters.mesh.faces_per_pit, parameters.domain.is_3d(),
                 parameters.cover.rupture_time},
                ledger_),
        ledger(ledger_), always_solves(parameters.output.fields || parameters.is_coupled()),
        stops_at_crack(parameters.stop.at_first_crack)
  {
    if (setup->loaded_metal == nullptr || !parameters.cracking.exists())
      return;
    watch.emplace(*setup->loaded_metal, comm, ledger);
    stepper.lookout = [this]
    { return watch && !has_cracked ? watch->latest_end(geometry->look_ahead()) : HUGE_VAL; };
  }

  void Simulation::look_for_crack(std::vector<Event> &events)
  {
    if (!watch || has_cracked)
      return;
    if (std::optional<Event> crack = watch->check(prospect_of(*geometry->snapshot())))
    {
      events.push_back(std::move(*crack));
      has_cracked = true;
    }
  }

  double Simulation::nearness_to_crack(const Snapshot &snapshot) const
  {
    return watch ? watch->judge(prospect_of(snapshot)).ratio : 0;
  }

  std::vector<Event> Simulation::start(const Geometry::SmoothingObserver &smoothing)
  {
    std::vector<Event> events = geometry->start(smoothing);
    for (Event &event : stepper.start())
      events.push_back(std::move(event));
    look_for_crack(events);
    return events;
  }

  void Simulation::resume(RunState state, Archive part)
  {
    const Progress progress = state;
    has_cracked = state.has_cracked;
    setup->model.tell(&Physics::load, part.numbers);
    stepper.resume(progress, geometry->restore(std::move(state), part));
    if (watch && !has_cracked)
      watch->check(prospect_of(*geometry->snapshot()));
  }

  void Simulation::save(RunState *state, Archive &part) const
  {
    if (state != nullptr)
    {
      *state = {stepper.progress(), time(), {}, {}};
      state->has_cracked = has_cracked;
    }
    geometry->save(state, part);
    setup->model.tell(&Physics::save, part.numbers);
  }

  std::vector<Event> Simulation::step(const Schedule &outputs, const Observer &observer)
  {
    double wanted = outputs.after(time());
    const auto onlooker = [&](double when, bool is_smooth)
    {
      show(when, always_solves || !is_smooth, observer);
      return wanted = outputs.after(when);
    };
    std::vector<Event> events = stepper.step(outputs.end, wanted, onlooker);
    look_for_crack(events);
    if (wanted < outputs.after(time()) || !reason_to_stop().empty())
      observer(*geometry->snapshot());
    return events;
  }

  void Simulation::show(double time, bool solves, const Observer &observer)
  {
    std::unique_ptr<Snapshot> snapshot;
    try
    {
      snapshot = geometry->look_back(time, solves);
    }
    catch (const StepFailure &failure)
    {
      if (!solves)
        throw;
      warnings.emplace_back("interpolated", "the results at t = " + rounded(time) +
                                                " s are interpolated, and have no field file, since " +
                                                failure.what() + " there.");
      snapshot = geometry->look_back(time, false);
    }
    if (snapshot && snapshot->has_fields)
      ++ledger.counts["solves for the output"];
    if (snapshot)
      observer(*snapshot);
  }

  KeyValues Simulation::take_warnings()
  {
    if (std::string unsettled = stepper.take_warning(); !unsettled.empty())
      warnings.emplace_back("unsettled", std::move(unsettled));
    return std::exchange(warnings, {});
  }
} // namespace pitfront
