#include "electrode.h"

#include <pitfront/base/errors.h>
#include <pitfront/input/text/text.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/physics/fixed_current.h>

#include "physics/salt_film.h"

namespace pitfront
{
  namespace
  {
    /// The rounds of the salt film end when one changes this part of the current.
    constexpr double film_tolerance = 0.01;
    constexpr int most_openings = 3;

    /// The way to a steady state takes no more steps in time than this.
    constexpr int most_creeping_steps = 60;
  } // namespace

  Electrode::Electrode(const Problem &problem_, const Network &network_, Mixture &mixture_,
                       const Medium &medium_, const Solution &expected, std::optional<Slot> margin)
      : system(problem_, network_, mixture_, medium_), offset(medium_.control.current ? expected.offset : 0),
        problem(problem_), network(network_), mixture(mixture_), medium(medium_), reactions(system.reactions),
        applied(problem.applied_potential)
  {
    if (margin)
      margins = expected.on_wall[*margin];
    apply_margins();
    reactions.metal_potential = applied + offset;
    for (std::size_t k = 0; k < problem.points.size() && medium.chemistry.settings.enabled; ++k)
    {
      const WallPoint &point = problem.points[k];
      const double limit = 1e-6 * expected.on_wall[slot::speed_limit][k] * point.grain->phase->charge_density;
      const double potential = applied + expected.offset - expected.on_wall[slot::potential][k];
      reactions.films.push_back(
          {point.can_dissolve() ? std::clamp(limit, 0.0, problem.current_density(k, potential).value) : 0});
    }
    if (medium.chemistry.settings.enabled)
      smooth_multipliers();
  }

  void Electrode::smooth_multipliers()
  {
    // For each node: its area of wall, and the current of that.
    std::vector<double> sums(network.nodes.size() * network.width, 0.0);
    for (std::size_t k = 0; k < problem.points.size(); ++k)
      if (problem.points[k].can_dissolve())
        network.for_each_contact(k,
                                 [&](unsigned node, double weight)
                                 {
                                   sums[node * network.width] += weight * problem.points[k].area;
                                   sums[node * network.width + 1] +=
                                       weight * problem.points[k].area * reactions.films[k].multiplier;
                                 });
    const petsc::Vector total = network.make_vector();
    network.add_to(total, sums);
    sums = network.values_of(total);
    for (std::size_t k = 0; k < problem.points.size(); ++k)
    {
      double &multiplier = reactions.films[k].multiplier = 0;
      if (problem.points[k].can_dissolve())
        network.for_each_contact(k,
                                 [&](unsigned node, double weight) {
                                   multiplier += weight * sums[node * network.width + 1] /
                                                 (sums[node * network.width] + 1e-300);
                                 });
    }
  }

  void Electrode::start_from_bulk(const std::vector<double> &expected_potential)
  {
    std::vector<double> bulk = mixture.bulk(), &unknowns = system.state.unknowns;
    if (medium.control.is_free() && !reactions.is_idle())
      bulk[Mixture::psi] = reactions.rough_level().value_or(0);
    unknowns.clear();
    for (std::size_t node = 0; node < network.nodes.size(); ++node)
      unknowns.insert(unknowns.end(), bulk.begin(), bulk.end());

    // Only the wall is not linear in the potential, unless there are ions to drift.
    if (medium.control.is_free() || mixture.has_ions())
      return;
    for (std::size_t k = 0; k < problem.points.size(); ++k)
      if (problem.points[k].can_dissolve())
        network.for_each_contact(
            k, [&](unsigned node, double)
            { unknowns[node * network.width] = expected_potential[k] / mixture.thermal_voltage(); });
    unknowns = network.shared(unknowns);
  }

  void Electrode::start_from(const std::vector<double> &amounts)
  {
    system.state.unknowns.resize(amounts.size());
    for (std::size_t at = 0; at < amounts.size(); at += network.width)
      mixture.unknowns_of(&amounts[at], &system.state.unknowns[at]);
  }

  std::vector<double> Electrode::amounts() const
  {
    std::vector<double> held(system.state.unknowns.size());
    for (std::size_t at = 0; at < held.size(); at += network.width)
      mixture.amounts_of(&system.state.unknowns[at], &held[at]);
    return held;
  }

  std::vector<double> Electrode::contents() const
  {
    std::vector<double> held = amounts();
    for (std::size_t at = 0; at < held.size(); ++at)
      held[at] *= system.balances.volume(unsigned(at / network.width));
    return held;
  }

  void Electrode::change_weather(const Ambient &ambient, bool keeps_contents)
  {
    const double before = system.balances.stretch();
    mixture.expose(ambient);
    const double factor = before / system.balances.stretch();
    if (!keeps_contents || factor == 1)
      return;
    std::vector<double> held = amounts();
    for (std::size_t at = 0; at < held.size(); ++at)
      if (const std::size_t k = at % network.width;
          k != Mixture::psi && k != mixture.oxygen && network.nodes[at / network.width].is_in_film())
        held[at] *= factor;
    start_from(held);
  }

  void Electrode::dry_out()
  {
    reactions.stop();
    system.state.update(mixture);
  }

  void Electrode::prepare_film(double time)
  {
    const TransportSettings &settings = medium.chemistry.settings;
    const double reach = std::sqrt(mixture.metals.empty() ? 0 : mixture.metals[0].diffusivity * time);
    for (std::size_t k = 0; k < reactions.films.size(); ++k)
    {
      const WallPoint &point = problem.points[k];
      const Phase &phase = *point.grain->phase;
      const double layer = std::min(salt_film::layer_at(point, medium.domain), salt_film::layer * reach);
      reactions.films[k].stiffness =
          medium.chemistry.greatest_speed_times_path(phase) * phase.charge_density /
          (layer *
           (settings.saturation_concentration - (mixture.has_ions() ? 0 : settings.bulk_concentration)));
    }
  }

  double Electrode::limit(std::size_t point) const
  {
    const double current = std::max(0.0, reactions.current[point]);
    if (reactions.is_idle() || reactions.activities()[point] < 1)
      return current;

    // Without transport, the limit only serves to stop a wall that is dry.
    if (reactions.films.empty())
      return 100 * current;
    const double bound = reactions.bound[point];
    const double room = bound <= current ? 0 : std::max(0.0, bound - reactions.films[point].multiplier);

    // The front interpolates the limit in time. From far above the current, it would bind too late on a wall
    // that repassivates. In three dimensions it is also smoothed along the wall, so it cannot lie close.
    return current + (margins.empty() || medium.domain.is_3d() ? room : std::min(room, 0.2 * current));
  }

  void Electrode::settle_film(const Storage &storage)
  {
    std::vector<double> before(reactions.films.size());
    for (int round = 1;; ++round)
    {
      system.solve(storage);
      const std::vector<std::array<double, 2>> wall = chemistry_on_wall();
      bool is_saturated = false, opens = false;
      for (std::size_t k = 0; k < before.size(); ++k)
      {
        Reactions::Film &film = reactions.films[k];
        before[k] = std::exchange(film.multiplier, reactions.current[k]);
        is_saturated = is_saturated || (problem.points[k].can_dissolve() && !reactions.is_idle() &&
                                        reactions.bound[k] <= std::max(reactions.current[k], before[k]));

        // After a few rounds, what is shut again stays so.
        if (film.is_shut && wall[k][0] < medium.chemistry.settings.saturation_concentration &&
            round <= most_openings)
          std::tie(film.is_shut, opens) = std::pair(false, true);
      }
      if (mpi::any(opens, network.comm))
        continue;
      if (!mpi::any(is_saturated, network.comm))
        break;
      const double change = salt_film::mismatch(problem, reactions.current, before, medium.domain);
      if (change > salt_film::round_tolerance && round == salt_film::most_rounds)
        unsettled = salt_film::unsettled(change);
      if (change <= (medium.domain.is_3d() ? salt_film::round_tolerance : film_tolerance) ||
          round == salt_film::most_rounds)
        break;
    }
    for (std::size_t k = 0; k < before.size(); ++k)
      if (reactions.bound[k] > reactions.current[k])
        reactions.bound[k] += reactions.current[k] - before[k];
  }

  bool Electrode::is_all_filmed() const
  {
    bool is_any_free = false;
    for (std::size_t k = 0; k < reactions.current.size(); ++k)
      is_any_free = is_any_free || (reactions.current[k] > 0 && reactions.bound[k] > reactions.current[k]);
    return !mpi::any(is_any_free, network.comm) && system.totals.anodic > 0;
  }

  void Electrode::meet_control(const Storage &storage)
  {
    const std::optional<double> target = medium.control.current;
    const auto current_at = [&](double metal_potential)
    {
      reactions.metal_potential = metal_potential;
      settle_film(storage);
      if (target && system.totals.anodic < *target && is_all_filmed())
        throw StepFailure("a salt film covers every wall, and no applied potential gives the fixed current; "
                          "the pits cannot carry it");
      return target ? system.totals.anodic / (1 + (system.totals.cathodic + system.totals.hydrogen) / *target)
                    : 0;
    };
    const auto is_wall = [](const WallPoint &point) { return !point.passive; };
    if (target && mpi::any(std::any_of(problem.points.begin(), problem.points.end(), is_wall), network.comm))
      offset = potential_for_current(current_at, *target, applied + offset, 100) - applied;
    else
      current_at(applied);
  }

  void Electrode::creep_to_steady_state()
  {
    // From a part of the time in which ions cross the smallest pit, to far beyond that for the whole box.
    constexpr double diffusivity = 1e-9;
    double smallest = medium.domain.height, largest = medium.domain.height + medium.domain.width;
    for (const WallPoint &point : problem.points)
      std::tie(smallest, largest) =
          std::pair(std::min(smallest, point.scale), std::max(largest, -point.position.y));
    const double longest = 10 * std::pow(1e-6 * mpi::max(largest, network.comm), 2) / diffusivity;
    double dt = 1e-2 * std::pow(1e-6 * mpi::min(smallest, network.comm), 2) / diffusivity;
    for (int count = 1; dt < longest && count <= most_creeping_steps; ++count)
      try
      {
        meet_control({1 / dt, contents()});
        dt *= 6;
      }
      catch (const StepFailure &)
      {
        if (count > most_creeping_steps / 4 && (count % 4 == 0))
          throw;
        dt /= 10;
      }
    meet_control({});
  }

  std::vector<std::array<double, 2>> Electrode::chemistry_on_wall() const
  {
    std::vector<std::array<double, 2>> wall(reactions.films.size());
    const Composition &state = system.state;
    for (std::size_t k = 0; k < wall.size(); ++k)
      network.for_each_contact(
          k,
          [&](unsigned node, double weight)
          {
            wall[k][0] += weight * mixture.metal(&state.unknowns[node * network.width]);
            if (mixture.has_ions())
              wall[k][1] += weight * mixture.ph(&state.concentrations[node * mixture.species.size()]);
          });
    return wall;
  }

  double Electrode::apply_margins()
  {
    std::vector<double> active;
    double change = 0;
    for (const WallPoint &point : problem.points)
    {
      const std::size_t k = active.size();
      active.push_back(point.passive                              ? 0
                       : margins.empty() || !point.can_dissolve() ? 1
                                                                  : Chemistry::activity_at(margins[k]));
      if (!reactions.activities().empty())
        change = std::max(change, std::abs(active[k] - reactions.activities()[k]));
    }
    reactions.set_activities(std::move(active));
    return mpi::max(change, network.comm);
  }

  double Electrode::repassivate(const std::vector<std::array<double, 2>> &wall)
  {
    for (std::size_t k = 0; k < margins.size(); ++k)
      margins[k] = medium.chemistry.margin(wall[k][0], wall[k][1]);
    return apply_margins();
  }

  void Electrode::find_steady_state()
  {
    prepare_film(HUGE_VAL);
    double change = HUGE_VAL;
    for (int sweep = 1; sweep <= salt_film::most_activity_sweeps && change > salt_film::activity_tolerance;
         ++sweep)
    {
      try
      {
        meet_control({});
      }
      catch (const StepFailure &)
      {
        creep_to_steady_state();
      }
      change = medium.chemistry.settings.repassivates() ? repassivate(chemistry_on_wall()) : 0;
    }
    if (change > salt_film::activity_tolerance)
      unsettled = salt_film::still_repassivating(change);
  }

  void Electrode::find_currents(double instant)
  {
    prepare_film(instant);
    system.state.update(mixture);
    shut_supersaturated_films(chemistry_on_wall());
    std::vector<double> &unknowns = system.state.unknowns;
    const std::vector<double> before = unknowns;
    meet_control({1 / instant, contents()});
    for (std::size_t at = 0; at < unknowns.size(); ++at)
      unknowns[at] = at % network.width == Mixture::psi ? unknowns[at] : before[at];
    system.state.update(mixture);
  }
} // namespace pitfront
