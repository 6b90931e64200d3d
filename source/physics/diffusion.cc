#include <pitfront/base/errors.h>
#include <pitfront/input/alloy.h>
#include <pitfront/physics/diffusion.h>

namespace pitfront
{
  namespace
  {
    /// What a round takes from the one before, even if the activities have changed in between.
    struct Lagged
    {
      std::vector<double> eta;
      std::vector<double> multiplier;
    };
  } // namespace

  Diffusion::Diffusion(const Medium &medium_, const MetalSettings &alloy)
      : TransportModel(medium_), conductivity(medium.chemistry.fixed_conductivity),
        kappa(conductivity * (1 - settings.saturation_concentration / alloy.solid_concentration) /
              (mean_charge(alloy) * faraday_constant * settings.diffusivity))
  {
  }

  std::vector<double> Diffusion::correction(const Problem &problem, const std::vector<double> &current,
                                            const std::vector<double> &concentration,
                                            bool stale_preconditioner) const
  {
    const std::vector<WallPoint> &points = problem.points;
    Stiffness &laplacian = problem.stiffness;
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
    auto &linear = problem.workspace.keep<Newton>(laplacian.matrix(), "transport_", Newton::Method::exact,
                                                  1e-6 * laplacian.slack(), laplacian.prolongation(),
                                                  laplacian.coarse_matrix());
    if (!linear.solve_linear(minus_load, eta, stale_preconditioner))
      throw StepFailure("the concentration cannot be solved for");
    petsc::check(VecScale(eta, -1));
    return laplacian.node_values(eta);
  }

  Diffusion::Ions Diffusion::solve_with(const Task &task, const std::vector<double> &active, bool again) const
  {
    const std::vector<WallPoint> &points = task.problem.points;
    const Stiffness &laplacian = task.problem.stiffness;
    const double room = settings.saturation_concentration - settings.bulk_concentration;
    Ions ions(points.size());
    auto &lagged = task.problem.workspace.keep<Lagged>();
    std::vector<double> &eta = lagged.eta, &multiplier = lagged.multiplier;
    if (!again)
    {
      eta.assign(points.size(), 0);
      multiplier.assign(points.size(), 0);
    }
    std::vector<double> concentration(points.size());

    const auto bound = [&](std::size_t k, double phi)
    {
      const double stiffness = conductivity / layer_at(points[k]);
      return CurrentDensity{multiplier[k] + stiffness * ((room - eta[k]) / kappa - phi), stiffness};
    };
    const auto law = [&](std::size_t k, double phi)
    {
      return points[k].can_dissolve() ? lesser(task.kinetics(k, phi), active[k], bound(k, phi))
                                      : CurrentDensity();
    };

    for (int round = again ? least_rounds : 1;; ++round)
    {
      ions.potential = task.solver.solve(points, law);
      const std::vector<double> on_wall = laplacian.values_at(points, ions.potential);
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        const double phi = on_wall[k];
        ions.current[k] = law(k, phi).value;
        ions.limit[k] = active[k] < 1 ? ions.current[k] : bound(k, phi).value;
        concentration[k] = settings.bulk_concentration + kappa * phi + eta[k];
      }
      ions.concentration = correction(task.problem, ions.current, concentration, round == 1);
      eta = laplacian.values_at(points, ions.concentration);
      if (is_last_round(round, task.problem, multiplier, ions))
        break;
      multiplier = ions.current;
    }
    for (std::size_t node = 0; node < ions.concentration.size(); ++node)
      ions.concentration[node] += settings.bulk_concentration + kappa * ions.potential[node];
    return ions;
  }
} // namespace pitfront
