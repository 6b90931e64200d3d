#include "system.h"

#include <pitfront/base/errors.h>
#include <pitfront/input/text/text.h>
#include <pitfront/parallel/mpi.h>

#include "physics/salt_film.h"

#include <numeric>

namespace pitfront
{
  using petsc::check;

  namespace
  {
    constexpr int most_iterations = 60;
    constexpr double linear_tolerance = 1e-3;

    /// Up to this many nodes of a cross-section, factorising each field beats multigrid.
    constexpr double most_factorised = 30000;

    /// A preconditioner is made anew once a solve has taken more iterations than this.
    constexpr int slow_iterations = 12;

    /// Of psi, in one step.
    constexpr double longest_step = 1.5;

    /// A step leaves at least this part of a concentration.
    constexpr double least_part = 0.02;

    /// The last step changes psi by no more than the first, and a concentration by no more than that part of
    /// its distance from the bulk, plus the second part of the greatest such distance. What is left is of the
    /// second order.
    constexpr double step_tolerance = 0.01;
    constexpr double range_tolerance = 1e-3;

    /// In free corrosion, of the anodic current.
    constexpr double balance_tolerance = 2e-4;

    Newton::Method method_for(const Network &network, const Medium &medium)
    {
      return !medium.domain.is_3d() && mpi::sum(double(network.rows.size()), network.comm) <= most_factorised
                 ? Newton::Method::fields_by_factors
                 : Newton::Method::fields_by_multigrid;
    }
  } // namespace

  CoupledSystem::CoupledSystem(const Problem &problem_, const Network &network_, const Mixture &mixture_,
                               const Medium &medium_)
      : balances(network_, mixture_, medium_), reactions(problem_, network_, mixture_, medium_, balances),
        problem(problem_), network(network_), mixture(mixture_), medium(medium_),
        matrix(network.make_matrix()), unknowns(network.make_vector()),
        newton(matrix,
               method_for(network, medium) == Newton::Method::fields_by_factors ? "small_coupled_"
                                                                                : "coupled_",
               method_for(network, medium), linear_tolerance)
  {
    // Under a salt film the current follows the metal, so that comes before the potential.
    std::vector<PetscInt> order(mixture.size());
    std::iota(order.begin(), order.end(), 0);
    const auto is_metal = [&](PetscInt k)
    {
      return std::any_of(mixture.metals.begin(), mixture.metals.end(),
                         [&](auto &one) { return PetscInt(one.unknown) == k; });
    };
    std::stable_partition(order.begin(), order.end(), is_metal);
    newton.order_fields(order);
  }

  void CoupledSystem::evaluate(const Storage &storage, Vec f, Mat jacobian)
  {
    std::vector<double> residual(state.unknowns.size(), 0.0);
    balances.add(state, storage, residual, jacobian);

    // The law may be a user's, and may throw on one rank.
    mpi::together(network.comm, [&] { reactions.add(state, residual, jacobian); });
    if (f == nullptr)
      return;
    for (unsigned node = 0; node < network.nodes.size(); ++node)
      for (std::size_t k = 0; k < network.width; ++k)
        if (balances.is_held(node, k))
          residual[node * network.width + k] = 0;
    check(VecSet(f, 0));
    network.add_to(f, residual);
    totals = reactions.totals();
  }

  void CoupledSystem::limit(Vec step)
  {
    const std::size_t width = network.width;
    const std::vector<double> bulk = mixture.bulk();
    const petsc::View fall(step);

    // For psi its greatest change, and for the others their greatest distance from the bulk.
    std::vector<double> ranges(width, 0.0);
    for (std::size_t r = 0; r < network.rows.size(); ++r)
      for (std::size_t k = 0; k < width; ++k)
      {
        const unsigned node = network.rows[r].node;
        if (balances.is_held(node, k))
          fall[r * width + k] = 0;
        else if (k == Mixture::psi)
          ranges[k] = std::max(ranges[k], std::abs(fall[r * width + k]));
        else
          ranges[k] = std::max(ranges[k], std::abs(state.unknowns[node * width + k] - bulk[k]));
      }
    ranges = mpi::max_each(ranges, network.comm);
    const double part = std::min(1.0, longest_step / ranges[Mixture::psi]);

    excess = 0;
    for (std::size_t r = 0; r < network.rows.size(); ++r)
      for (std::size_t k = 0; k < width; ++k)
      {
        const double value = state.unknowns[network.rows[r].node * width + k];
        double &change = fall[r * width + k];
        change *= part;
        if (k != Mixture::psi && k != mixture.acid)
          change = std::min(change, (1 - least_part) * value);
        const double allowed = k == Mixture::psi ? step_tolerance
                                                 : step_tolerance * std::abs(value - bulk[k]) +
                                                       range_tolerance * ranges[k] + 1e-10;
        if (!(std::abs(change) <= excess * allowed))
          std::tie(excess, worst) = std::pair(std::abs(change) / allowed, network.rows[r].node);
      }
  }

  std::string CoupledSystem::worst_place() const
  {
    std::string place;
    if (!(excess < mpi::max(excess, network.comm)) && !network.rows.empty())
    {
      const Vec3 at = network.nodes[worst].position;
      place = "x = " + rounded(at.x) + ", y = " + rounded(at.y) +
              (medium.domain.is_3d() ? ", z = " + rounded(at.z) : "") + " um";
    }
    return mpi::first_of(place, network.comm);
  }

  void CoupledSystem::solve(const Storage &storage)
  {
    const std::vector<double> bulk = mixture.bulk();
    for (unsigned node = 0; node < network.nodes.size(); ++node)
      for (std::size_t k = 0; k < network.width; ++k)
        if (balances.is_held(node, k))
          state.unknowns[node * network.width + k] = bulk[k];
    const std::vector<double> start = state.unknowns;
    network.set(unknowns, start);
    balances.pins_the_level = reactions.is_idle();
    is_stale = is_stale || storage.rate > 3 * prepared_rate || prepared_rate > 3 * storage.rate;

    Reactions::Totals before;
    std::vector<double> currents_before;
    int platings = 0;
    NonlinearProblem equations;
    equations.line_search = false;
    equations.limit_step = [&](Vec, Vec step) { limit(step); };
    equations.residual = [&](Vec x, Vec f)
    {
      state.unknowns = network.values_of(x);
      state.update(mixture);
      before = totals;
      currents_before = reactions.current;
      evaluate(storage, f, nullptr);

      // One step may overshoot saturation. If the next does not come back, it would take plating to stay
      // there.
      platings = totals.anodic < 0 ? platings + 1 : 0;
      if (platings < 3)
        return;
      reactions.shut_films();
      evaluate(storage, f, nullptr);
    };

    // SNES has just evaluated the residual at the same x, here and in the test of convergence.
    equations.jacobian = [&](Vec)
    {
      check(MatZeroEntries(matrix));
      evaluate(storage, nullptr, matrix);
      check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
      check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
      prepared_rate = is_stale ? storage.rate : prepared_rate;
      return std::exchange(is_stale, false);
    };
    equations.converged = [&](Vec, bool)
    {
      const double greatest = mpi::max(std::isnan(excess) ? HUGE_VAL : excess, network.comm);
      is_stale =
          newton.last_linear_iterations() > slow_iterations || greatest > 0.5 * longest_step / step_tolerance;
      const double reduction = totals.cathodic + totals.hydrogen;

      // A salt film's current lies in small differences of the concentration.
      return greatest <= 1 &&
             salt_film::mismatch(problem, reactions.current, currents_before, medium.domain) <=
                 3 * step_tolerance &&
             std::abs(reduction - before.cathodic - before.hydrogen) <= 2 * step_tolerance * reduction &&
             (!medium.control.is_free() ||
              std::abs(totals.anodic - reduction) <= balance_tolerance * reduction);
    };

    const Newton::Outcome outcome = newton.solve(equations, unknowns, most_iterations);
    problem.ledger.counts["coupled Newton steps"] += std::exchange(newton.iterations, 0);
    problem.ledger.counts["coupled linear iterations"] += std::exchange(newton.linear_iterations, 0);
    if (outcome == Newton::Outcome::converged)
      return;
    ++problem.ledger.counts["failed coupled solves"];
    state = {start, {}, {}, {}};
    is_stale = true;
    throw StepFailure("Newton's method finds no potential and concentrations, least of all at " +
                      worst_place());
  }
} // namespace pitfront
