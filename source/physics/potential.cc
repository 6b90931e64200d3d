#include <pitfront/base/errors.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/physics/potential.h>

namespace pitfront
{
  using petsc::check;

  namespace
  {
    /// Newton's method stops when the wall's current is this close to its own linearisation, everywhere.
    constexpr double current_tolerance = 2e-5;
    constexpr double mean_tolerance = 1e-4;

    /// Where the cells are coarse, it also stops when the current is that close in the mean: after three
    /// steps, or sooner if no point is farther than this.
    constexpr double mild_defect = 0.1;
    constexpr double linear_tolerance = 1e-6;
    constexpr int most_iterations = 50;

    /// A current density below this part of the greatest is measured against that part.
    constexpr double negligible_current = 1e-2;

    /// In V.
    constexpr double cautious_step = 0.03;
    constexpr int most_cautious_iterations = 400;

    /// Under an insulating top, no law bounds the first step, and the whole drop is a volt or two.
    constexpr double floating_step = 0.3;

    /// There, the Jacobian is all but singular if the walls hardly feel the potential. They get this part of
    /// the electrolyte's conductance, which is too little to slow Newton's method.
    constexpr double least_conductance = 1e-6;

    /// How far the currents of one reaction are from their linearisation, after a rise of phi at each point.
    double defect_of(const std::vector<CurrentDensity> &old, const std::vector<CurrentDensity> &now,
                     const std::vector<double> &rise, MPI_Comm comm)
    {
      double least_scale = 0;
      for (const CurrentDensity &current : now)
        least_scale = std::max(least_scale, negligible_current * current.value);
      least_scale = mpi::max(least_scale, comm) + std::numeric_limits<double>::min();
      double defect = 0;
      for (std::size_t k = 0; k < now.size(); ++k)
      {
        const double expected = old[k].value - old[k].slope * rise[k];
        const double scale = std::max({old[k].value, now[k].value, least_scale});
        defect = std::max(defect, std::abs(now[k].value - expected) / scale);
      }
      return mpi::max(defect, comm);
    }

    /// The same over the whole wall, as a part of its current.
    double mean_defect_of(const std::vector<WallPoint> &points, const std::vector<CurrentDensity> &old,
                          const std::vector<CurrentDensity> &now, const std::vector<double> &rise,
                          MPI_Comm comm)
    {
      std::vector<double> sums(2, 0.0);
      for (std::size_t k = 0; k < now.size(); ++k)
      {
        sums[0] += points[k].area * std::abs(now[k].value - old[k].value + old[k].slope * rise[k]);
        sums[1] += points[k].area * std::abs(now[k].value);
      }
      sums = mpi::sum_each(sums, comm);
      return sums[0] / sums[1];
    }
  } // namespace

  Currents summed(const Currents &own, MPI_Comm comm)
  {
    const std::vector<double> sums =
        mpi::sum_each({own.anodic.value, own.anodic.slope, own.cathodic.value, own.cathodic.slope}, comm);
    return {{sums[0], sums[1]}, {sums[2], sums[3]}};
  }

  /// At each wall point: the potential that the laws see, and what they give. There may be no cathode.
  struct PotentialSolver::WallState
  {
    std::vector<double> phi;
    std::vector<CurrentDensity> anodic;
    std::vector<CurrentDensity> cathodic;

    CurrentDensity net(std::size_t k) const
    {
      return cathodic.empty()
                 ? anodic[k]
                 : CurrentDensity{anodic[k].value - cathodic[k].value, anodic[k].slope - cathodic[k].slope};
    }
  };

  PotentialSolver::PotentialSolver(Stiffness &stiffness_, double conductivity_, Ledger &ledger_)
      : stiffness(stiffness_), conductivity(conductivity_), ledger(ledger_),
        solution(petsc::vector_for(stiffness.matrix())),
        newton(stiffness.matrix(), "potential_", Newton::Method::exact, linear_tolerance * stiffness.slack(),
               stiffness.prolongation(), stiffness.coarse_matrix())
  {
    newton.iterate_tolerance *= stiffness.slack();
  }

  void PotentialSolver::guess(const std::function<void(Vec)> &set)
  {
    set(solution);
    stale_preconditioner = true;
  }

  std::vector<double> PotentialSolver::values_at(const std::vector<WallPoint> &points) const
  {
    return stiffness.values_at(points, stiffness.node_values(solution));
  }

  bool PotentialSolver::evaluate(const std::vector<WallPoint> &points, const WallLaw &law,
                                 const WallLaw &cathode, const std::vector<double> &phi, WallState &state)
  {
    state.phi.resize(points.size());
    state.anodic.resize(points.size());
    state.cathodic.resize(cathode ? points.size() : 0);
    const auto fill = [&](double at_level)
    {
      // The law may be a user's, and may throw on one rank.
      mpi::together(stiffness.comm(),
                    [&]
                    {
                      for (std::size_t k = 0; k < points.size(); ++k)
                      {
                        state.phi[k] = phi[k] - at_level;
                        state.anodic[k] = law(k, state.phi[k]);
                        if (cathode)
                          state.cathodic[k] = cathode(k, state.phi[k]);
                      }
                    });
    };
    if (!floating_length)
    {
      fill(0);
      return true;
    }

    const auto totals = [&](double at_level)
    {
      fill(at_level);
      Currents sums;
      for (std::size_t k = 0; k < state.cathodic.size(); ++k)
      {
        sums.anodic.add(points[k].area, state.anodic[k]);
        sums.cathodic.add(points[k].area, state.cathodic[k]);
      }
      return summed(sums, stiffness.comm());
    };
    const std::optional<double> balanced = mixed_potential(totals, level);
    level = balanced.value_or(level);
    return balanced.has_value();
  }

  bool PotentialSolver::shorten(const std::vector<WallPoint> &points, Vec x, Vec y, double most) const
  {
    // Only the walls count. The nodes of a cut cell that lie in the metal may move by volts.
    double part = 1;
    const std::vector<double> fall = stiffness.values_at(points, stiffness.node_values(y));
    if (potential_of)
    {
      const std::vector<double> from = stiffness.values_at(points, stiffness.node_values(x));
      for (std::size_t k = 0; k < points.size(); ++k)
        while (std::abs(potential_of(from[k] - part * fall[k]) - potential_of(from[k])) > most && part > 0)
          part *= 0.7;
    }
    else
      for (const double change : fall)
        part = std::min(part, most / std::abs(change));
    part = mpi::min(part, stiffness.comm());
    if (part < 1)
      check(VecScale(y, part));
    return part < 1;
  }

  Newton::Outcome PotentialSolver::iterate(const std::vector<WallPoint> &points, const WallLaw &law,
                                           const WallLaw &cathode, bool cautious)
  {
    WallState now, linearised;
    bool shortened = false, balanced = true;

    NonlinearProblem problem;
    problem.residual = [&](Vec x, Vec f)
    {
      const std::vector<double> phi = stiffness.node_values(x);
      balanced = evaluate(points, law, cathode, stiffness.values_at(points, phi), now);
      std::vector<double> fluxes(points.size());
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        if (cautious)
          now.anodic[k].slope = std::abs(now.anodic[k].slope);
        fluxes[k] = now.net(k).value / conductivity;
      }
      stiffness.residual(x, phi, points, fluxes, f);
    };

    // SNES has just evaluated the residual at the same x, here and in the test of convergence.
    problem.jacobian = [&](Vec)
    {
      linearised = now;
      std::vector<double> slopes(
          points.size(), floating_length ? least_conductance * stiffness.slack() / *floating_length : 0);
      for (std::size_t k = 0; k < points.size(); ++k)
        slopes[k] += now.net(k).slope / conductivity;
      stiffness.set_wall_terms(points, slopes);
      return stale_preconditioner;
    };

    int steps = 0;
    problem.converged = [&](Vec, bool damped)
    {
      std::vector<double> rise(points.size());
      for (std::size_t k = 0; k < points.size(); ++k)
        rise[k] = now.phi[k] - linearised.phi[k];
      double defect = defect_of(linearised.anodic, now.anodic, rise, stiffness.comm());
      if (cathode)
        defect = std::max(defect, defect_of(linearised.cathodic, now.cathodic, rise, stiffness.comm()));
      stale_preconditioner = defect > 0.1;
      bool is_close = defect < current_tolerance * std::sqrt(stiffness.slack());

      // Loose linear solves leave a few points to go to and fro across a kink of the law.
      const double allowed = std::max(mean_tolerance, linear_tolerance * stiffness.slack());
      const auto is_close_in_the_mean = [&](const auto &old, const auto &currents)
      {
        return mean_defect_of(points, old, currents, rise, stiffness.comm()) <
               (defect < mild_defect ? allowed : mean_tolerance);
      };
      if (!is_close && stiffness.slack() > 1 && (++steps >= 3 || defect < mild_defect))
        is_close = is_close_in_the_mean(linearised.anodic, now.anodic) &&
                   (!cathode || is_close_in_the_mean(linearised.cathodic, now.cathodic));
      return balanced && !damped && !shortened && is_close;
    };

    problem.line_search = !cautious;
    if (cautious || floating_length)
      problem.limit_step = [&](Vec x, Vec y)
      { shortened = shorten(points, x, y, cautious ? cautious_step : floating_step); };
    return newton.solve(problem, solution, cautious ? most_cautious_iterations : most_iterations);
  }

  std::vector<double> PotentialSolver::solve(const std::vector<WallPoint> &points, const WallLaw &law,
                                             const WallLaw &cathode)
  {
    WallState first;
    idle = floating_length && !evaluate(points, law, cathode, values_at(points), first);

    // Where nothing dissolves, iterations would leave a trace that shows in the pH, or shrink it to an
    // underflow.
    bool flows = bool(cathode);
    mpi::together(stiffness.comm(),
                  [&]
                  {
                    for (std::size_t k = 0; k < points.size() && !flows; ++k)
                      flows = law(k, 0).value != 0;
                  });
    if (idle || !mpi::any(flows, stiffness.comm()))
    {
      check(VecZeroEntries(solution));
      return stiffness.node_values(solution);
    }

    const petsc::Vector start = petsc::vector_for(stiffness.matrix());
    check(VecCopy(solution, start));
    const double first_level = level;
    Newton::Outcome outcome =
        std::exchange(careful, false) ? Newton::Outcome::stuck : iterate(points, law, cathode, false);
    if (outcome != Newton::Outcome::converged)
    {
      check(VecCopy(start, solution));
      level = first_level;
      stale_preconditioner = true;
      outcome = iterate(points, law, cathode, true);
      ++ledger.counts["cautious potential solves"];

      // Near the end of a branch it only creeps, but has come near enough.
      if (outcome == Newton::Outcome::out_of_iterations)
        outcome = iterate(points, law, cathode, false);
    }
    ledger.counts["potential Newton steps"] += std::exchange(newton.iterations, 0);
    ledger.counts["potential linear iterations"] += std::exchange(newton.linear_iterations, 0);
    if (outcome != Newton::Outcome::converged)
      throw StepFailure("Newton's method finds no potential");
    if (floating_length)
    {
      const double mean = stiffness.mean_on_top(stiffness.node_values(solution));
      check(VecShift(solution, -mean));
      level -= mean;
    }
    return stiffness.node_values(solution);
  }
} // namespace pitfront
