#include <pitfront/base/errors.h>
#include <pitfront/electrolyte/transport.h>
#include <pitfront/input/alloy.h>

namespace pitfront
{
  Transport::Transport(const Parameters &parameters, Stiffness &laplacian_, PotentialSolver &solver_)
      : TransportModel(parameters, laplacian_, solver_), conductivity(parameters.electrolyte.conductivity),
        kappa(conductivity * (1 - settings.saturation_concentration / parameters.metal.solid_concentration) /
              (mean_charge(parameters.metal) * faraday_constant * settings.diffusivity)),
        linear_solver(laplacian.matrix(), "transport_", Newton::Method::exact, 1e-6 * laplacian.slack(),
                      laplacian.prolongation(), laplacian.coarse_matrix())
  {
  }

  std::vector<double> Transport::correction(const std::vector<WallPoint> &points,
                                            const std::vector<double> &current,
                                            const std::vector<double> &concentration)
  {
    std::vector<double> fluxes(points.size());
    for (std::size_t k = 0; k < points.size(); ++k)
    {
      const Phase &phase = *points[k].grain->phase;
      const double speed = current[k] / phase.charge_density;
      const double flux = speed * (phase.solid_concentration - concentration[k]) / settings.diffusivity;
      fluxes[k] = flux - kappa * current[k] / conductivity;
    }

    const petsc::Vector eta = petsc::vector_for(laplacian.matrix());
    const petsc::Vector minus_load = petsc::vector_for(laplacian.matrix());
    laplacian.set_wall_terms({}, {});
    laplacian.residual(eta, laplacian.node_values(eta), points, fluxes, minus_load);
    if (!linear_solver.solve_linear(minus_load, eta, std::exchange(stale_preconditioner, false)))
      throw StepFailure("the concentration cannot be solved for");
    petsc::check(VecScale(eta, -1));
    return laplacian.node_values(eta);
  }

  Transport::Solution Transport::solve_with(const std::vector<WallPoint> &points, const WallLaw &kinetics,
                                            const CathodeLaw &, const std::vector<double> &active, bool again)
  {
    stale_preconditioner = stale_preconditioner || !again;
    const double room = settings.saturation_concentration - settings.bulk_concentration;
    Solution solution{{}, {}, std::vector<double>(points.size()), std::vector<double>(points.size())};
    std::vector<double> eta(points.size(), 0.0);
    std::vector<double> multiplier(points.size(), 0.0);
    std::vector<double> concentration(points.size());

    const auto bound = [&](std::size_t k, double phi)
    {
      const double stiffness = conductivity / layer_at(points[k]);
      return CurrentDensity{multiplier[k] + stiffness * ((room - eta[k]) / kappa - phi), stiffness};
    };
    const auto law = [&](std::size_t k, double phi) {
      return points[k].can_dissolve() ? lesser(kinetics(k, phi), active[k], bound(k, phi)) : CurrentDensity();
    };

    for (int round = 1;; ++round)
    {
      solution.potential = solver.solve(points, law);
      const std::vector<double> on_wall = laplacian.values_at(points, solution.potential);
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        const double phi = on_wall[k];
        solution.current[k] = law(k, phi).value;
        solution.limit[k] = active[k] < 1 ? solution.current[k] : bound(k, phi).value;
        concentration[k] = settings.bulk_concentration + kappa * phi + eta[k];
      }
      solution.concentration = correction(points, solution.current, concentration);
      eta = laplacian.values_at(points, solution.concentration);
      if (is_last_round(round, points, std::exchange(multiplier, solution.current), solution))
        break;
    }
    for (std::size_t node = 0; node < solution.concentration.size(); ++node)
      solution.concentration[node] += settings.bulk_concentration + kappa * solution.potential[node];
    return solution;
  }
} // namespace pitfront
