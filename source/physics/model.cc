#include <pitfront/base/errors.h>
#include <pitfront/input/parameters.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/physics/coupled_model.h>
#include <pitfront/physics/diffusion.h>
#include <pitfront/physics/migration.h>
#include <pitfront/physics/model.h>
#include <pitfront/physics/split_diffusion.h>

#include "anderson.h"

namespace pitfront
{
  namespace
  {
    /// The part of the current by which the fields that the law has seen may differ from those solved.
    constexpr double agreement = 5e-4;
    constexpr int most_rounds = 50;

    std::unique_ptr<Physics> electrolyte_model(const Medium &medium, const Parameters &parameters)
    {
      if (parameters.is_coupled())
        return std::make_unique<CoupledModel>(medium, parameters);
      const TransportSettings &transport = medium.chemistry.settings;
      if (!transport.enabled)
        return std::make_unique<ElectrolyteModel>(medium);
      if (transport.migration)
        return std::make_unique<Migration>(medium);
      if (medium.cathode.exists())
        return std::make_unique<SplitDiffusion>(medium);
      return std::make_unique<Diffusion>(medium, parameters.metal);
    }

    Medium medium_of(const Parameters &p)
    {
      const Weather weather(p.weather, p.electrolyte, p.oxygen);
      const Cathode cathode(p.cathode, p.polarization, p.hydrogen);
      return {p.domain,
              p.control,
              {p.metal, weather.at_start(), p.transport},
              cathode,
              weather,
              {p.control, p.control.is_free() ? cathode.rest_potential : p.kinetics.applied_potential}};
    }

    Cathode rough_cathode_of(const Parameters &p, const Ambient &ambient)
    {
      CathodeSettings settings = p.cathode;
      if (ambient.oxygen > 0)
        settings.limiting_current_density = std::min(settings.limiting_current_density.value_or(HUGE_VAL),
                                                     oxygen_limit(ambient, p.domain.height));
      return {settings, p.polarization, p.hydrogen};
    }
  } // namespace

  Model::Model(const Parameters &parameters, std::vector<std::unique_ptr<Physics>> more)
      : medium(medium_of(parameters)), is_coupled(parameters.is_coupled()),
        rough_cathode(rough_cathode_of(parameters, medium.weather(0))), physics(std::move(more))
  {
    physics.insert(physics.begin(), electrolyte_model(medium, parameters));
    std::stable_partition(physics.begin(), physics.end(), [](const auto &one) { return one->leads(); });
    tell(&Physics::declare, fields);
  }

  std::shared_ptr<const Kinetics> Model::bind(const std::shared_ptr<const Kinetics> &law)
  {
    const auto reader = std::dynamic_pointer_cast<const FieldKinetics>(law);
    law_reads_fields = reader != nullptr || physics.front()->leads();
    return reader ? std::make_shared<BoundKinetics>(reader, fields) : law;
  }

  Solution Model::solve(Problem problem, Solution solution)
  {
    ++problem.ledger.counts["field solves"];
    solve_all(true, problem, solution);
    if (law_reads_fields)
      settle(problem, solution);
    else
      solve_all(false, problem, solution);
    return solution;
  }

  void Model::solve_all(bool leading, const Problem &problem, Solution &solution) const
  {
    for (const std::unique_ptr<Physics> &one : physics)
      if (one->leads() == leading)
        one->solve(problem, solution);
  }

  void Model::settle(Problem &problem, Solution &solution) const
  {
    const std::vector<WallPoint> &points = problem.points;
    MPI_Comm comm = problem.stiffness.comm();
    for (std::size_t k = 0; k < points.size(); ++k)
      problem.seen.push_back(solution.at(k));

    // A law that falls steeply with its own product overshoots, so the rounds are damped whenever they do.
    Anderson anderson(comm);
    double damping = 1, last_miss = HUGE_VAL;
    std::vector<double> residual(points.size());
    for (int round = 1;; ++round)
    {
      solve_all(false, problem, solution);
      problem.guess = [](Vec) {};
      problem.seeks_active_branch = false;

      // Of the miss, of the current, and of the miss times that of the round before.
      std::vector<double> sums(3, 0.0);
      const auto compare = [&]
      {
        for (std::size_t k = 0; k < points.size(); ++k)
          if (const WallValues solved = solution.at(k); points[k].can_dissolve())
          {
            const double potential = problem.applied_potential + solution.offset - solved[slot::potential];
            const double seen = problem.current_density(k, potential).value;
            const double due = points[k].current_density(potential, &solved).value;
            const double before = std::exchange(residual[k], std::sqrt(points[k].area) * (due - seen));
            sums[0] += points[k].area * std::abs(due - seen);
            sums[1] += points[k].area * seen;
            sums[2] += before * residual[k];
          }
      };
      mpi::together(comm, compare);
      sums = mpi::sum_each(sums, comm);
      if (sums[0] <= agreement * sums[1])
        return;
      if (round == most_rounds)
        throw StepFailure("the rate law and the fields that it depends on do not settle on one current");
      if (sums[0] > 0.9 * std::exchange(last_miss, sums[0]) && sums[2] < 0)
        std::tie(damping, anderson) = std::pair(damping / 2, Anderson(comm));

      std::vector<double> next;
      for (std::size_t k = 0; k < points.size(); ++k)
        for (const double value : combined(1 - damping, problem.seen[k], damping, solution.at(k)))
          next.push_back(value);
      const std::vector<double> leap = anderson.correction(next, residual);
      for (std::size_t n = 0; n < next.size(); ++n)
        problem.seen[n / slot::count][n % slot::count] = next[n] + leap[n];
    }
  }

  WallValues Model::estimate(const Grain &grain, double path, double applied_potential) const
  {
    WallValues values = fields.at_birth();
    values[slot::potential] = balanced_potential(grain, {0, -1}, applied_potential,
                                                 [&](double i) { return medium.chemistry.drop(i * path); });
    if (fields.limits_speed())
      values[slot::speed_limit] = 1e6 * medium.chemistry.greatest_speed_times_path(*grain.phase) / path;
    return values;
  }
} // namespace pitfront
