#include <pitfront/base/errors.h>
#include <pitfront/input/parameters.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/physics/coupled_model.h>

#include "electrode.h"
#include "physics/anode.h"

namespace pitfront
{
  namespace
  {
    /// As parts of the end time: the step that finds the first currents, and the first true one.
    constexpr double first_instant = 1e-10;
    constexpr double first_step = 1e-6;

    /// The charge of a step is measured against all so far, and at least against this part of what the run
    /// would have if the current fell as Cottrell's does.
    constexpr double least_charge = 0.2;

    /// A jump of the current by this part upsets the solution.
    constexpr double least_upset = 0.05;

    const std::string cloud_column = "solution.points", state_column = "solution.state";
  } // namespace

  CoupledModel::CoupledModel(const Medium &medium_, const Parameters &parameters)
      : medium(medium_), mixture(parameters.metal, parameters.transport, medium.weather),
        has_history(parameters.has_history()), porous_path(parameters.cover.porous_path),
        end_time(parameters.time.end_time > 0 ? parameters.time.end_time : 1)
  {
  }

  const CoupledModel::Memory *CoupledModel::origin_of(const Occasion &occasion) const
  {
    if (occasion.is_aside && aside && aside->time <= occasion.time)
      return &*aside;
    if (trial && !has_history)
      return &*trial;
    return accepted ? &*accepted : nullptr;
  }

  std::vector<double> CoupledModel::carried(const Memory &origin, const Problem &problem,
                                            const Network &network) const
  {
    // No wall moves farther than this in a step.
    double reach = 0;
    for (const WallPoint &point : problem.points)
      reach = std::max(reach, point.passive ? 0 : 0.75 * point.scale);
    return origin.amounts.values_on(network, mpi::max(reach, network.comm));
  }

  double CoupledModel::go_on(const Problem &problem, const Memory &origin, Electrode &electrode, Memory &next)
  {
    const double dt = problem.time - origin.time;
    const double area_factor = next.area > 0 && origin.area > 0 ? origin.area / next.area : 1;
    const double charge = electrode.advance({origin.upset, origin.time, problem.time,
                                             origin.upset > 0 ? 0 : first_step * end_time / 2, area_factor,
                                             electrode.surplus_over(origin.totals)});
    next.charge += charge;
    next.instant = 1e-3 * dt;

    // The front sees the current at the ends of a step alone.
    const double current = electrode.system.totals.anodic;
    const double scale = std::max(next.charge, least_charge * current * std::sqrt(problem.time * end_time));
    return scale > 0 ? std::abs(charge - dt * (origin.current + current) / 2) / scale : 0;
  }

  void CoupledModel::solve(const Problem &problem, Solution &solution)
  {
    const std::vector<WallPoint> &points = problem.points;
    if (is_resuming)
      resume(problem.stiffness.comm());
    Network network(problem.stiffness.network(points), mixture.size());
    std::vector<bool> is_wall;
    double area = 0;
    for (const WallPoint &point : points)
    {
      is_wall.push_back(!point.passive);
      area += point.can_dissolve() ? point.area : 0;
    }
    if (porous_path > 0)
      network.cover(porous_path, is_wall);

    // A solve that takes no time starts the run, or follows a jump.
    const Memory *origin = origin_of(problem);
    const bool is_afresh = !problem.is_aside && (!accepted || problem.time <= accepted->time);
    const Ambient ambient = is_afresh ? medium.weather(problem.time) : medium.weather.before(problem.time);
    mixture.expose(origin != nullptr ? origin->ambient : ambient);
    Electrode electrode(problem, network, mixture, medium, solution, margin);
    electrode.system.reactions.recedes = !has_history && !mixture.has_ions();
    if (origin != nullptr)
      electrode.start_from(carried(*origin, problem, network));
    else
      electrode.start_from_bulk(solution.on_wall[slot::potential]);

    Memory next{problem.time, problem.time, first_instant * end_time, mpi::sum(area, network.comm)};
    if (origin != nullptr)
      next = {next.time, origin->upset, origin->instant, next.area, 0, origin->charge};
    const bool advances = has_history && ambient.is_wet && origin != nullptr && problem.time > origin->time;
    if (has_history && !advances && origin != nullptr)
      electrode.remove(electrode.surplus_over(origin->totals));
    if (!advances)
      electrode.change_weather(ambient, has_history);

    solution.findings = {};
    solution.findings.first_step = has_history ? first_step * end_time : HUGE_VAL;
    const bool has_branches = has_peak(problem);
    const std::vector<double> expected =
        has_branches ? electrode_potentials(problem, solution) : std::vector<double>();
    const auto find_currents = [&](bool held_at_peak)
    {
      electrode.system.reactions.held_at_peak = held_at_peak;
      has_history ? electrode.find_currents(next.instant) : electrode.find_steady_state();
    };
    if (advances)
      solution.findings.charge_error = go_on(problem, *origin, electrode, next);
    else if (!ambient.is_wet)
      electrode.dry_out();
    else
    {
      if (problem.seeks_active_branch && has_branches)
        find_currents(true);
      find_currents(false);
    }

    next.current = electrode.system.totals.anodic;
    if (origin != nullptr && is_afresh &&
        std::abs(next.current - origin->current) > least_upset * origin->current)
      next.upset = next.time;
    next.totals = electrode.totals();
    next.amounts = Cloud(network, electrode.amounts());
    next.ambient = ambient;

    report_fields(problem, network, electrode, solution);
    report_totals(next, electrode, solution.findings);
    if (has_branches)
      find_branches(points, expected, electrode_potentials(problem, solution), network.comm,
                    solution.findings);

    // A run that resumes without a history has nothing else to go on from.
    (!problem.is_aside ? trial : accepted ? aside : accepted) = std::move(next);
  }

  void CoupledModel::accept()
  {
    if (trial)
      accepted = std::exchange(trial, std::nullopt);
    aside.reset();
  }

  void CoupledModel::save(History &history) const
  {
    if (!has_history || !accepted)
      return;
    const Memory &m = *accepted;
    history[cloud_column] = m.amounts.numbers;
    std::vector<double> &state = history[state_column];
    state = {m.time, m.upset, m.instant, m.area, m.current, m.charge};
    state.insert(state.end(), m.totals.begin(), m.totals.end());
  }

  void CoupledModel::load(const History &history)
  {
    if (const auto points = history.find(cloud_column); points != history.end())
      stored = {points->second, history.at(state_column)};
    is_resuming = has_history;
  }

  void CoupledModel::resume(MPI_Comm comm)
  {
    // Each part has the state, but a rank may have got no part.
    constexpr std::size_t scalars = 6;
    const std::vector<double> state = mpi::all_gather(stored.second, comm);
    if (state.size() < scalars + mixture.size())
      throw RunError("The checkpoint lacks the history of the solution.");
    accepted = {state[0], state[1], state[2], state[3], state[4], state[5]};
    accepted->totals.assign(state.begin() + scalars,
                            state.begin() + std::ptrdiff_t(scalars + mixture.size()));
    accepted->amounts.numbers = std::exchange(stored, {}).first;
    accepted->ambient = medium.weather.before(accepted->time);
    is_resuming = false;
  }
} // namespace pitfront
