#include <pitfront/electrolyte/migration.h>
#include <pitfront/parallel/mpi.h>

namespace pitfront
{
  Migration::Migration(const Parameters &parameters, Stiffness &laplacian_, PotentialSolver &solver_)
      : TransportModel(parameters, laplacian_, solver_), table(chemistry.speciation.value()),
        saturated(table.w_of_metal(settings.saturation_concentration))
  {
    solver.measure_steps_by([this](double w) { return potential_of(w); });
  }

  Migration::Solution Migration::solve_with(const std::vector<WallPoint> &points, const WallLaw &kinetics,
                                            const CathodeLaw &, const std::vector<double> &active, bool)
  {
    Solution solution{{}, {}, std::vector<double>(points.size()), std::vector<double>(points.size())};
    std::vector<double> multiplier(points.size(), 0.0);
    const auto bound = [&](std::size_t k, double w)
    {
      const double stiffness = 1 / layer_at(points[k]);
      return CurrentDensity{multiplier[k] + stiffness * (saturated - w), stiffness};
    };
    const auto law = [&](std::size_t k, double w)
    {
      if (!points[k].can_dissolve())
        return CurrentDensity();
      const auto [phi, rise] = table.potential(w);
      const CurrentDensity free = kinetics(k, phi);
      return lesser({free.value, rise * free.slope}, active[k], bound(k, w));
    };

    // An iterative solve would leave a trace of metal in a dead pit, which shows in the pH.
    bool is_alive = false;
    for (std::size_t k = 0; k < points.size(); ++k)
      is_alive = is_alive || (points[k].can_dissolve() && active[k] > 0);
    if (!mpi::any(is_alive, laplacian.comm()))
      solver.guess([](Vec values) { petsc::check(VecZeroEntries(values)); });

    std::vector<double> by_node, on_wall;
    for (int round = 1;; ++round)
    {
      by_node = solver.solve(points, law);
      on_wall = laplacian.values_at(points, by_node);
      bool filmed = false;
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        solution.current[k] = law(k, on_wall[k]).value;
        filmed = filmed || solution.current[k] == bound(k, on_wall[k]).value;
      }
      filmed = mpi::any(filmed, laplacian.comm());
      for (std::size_t k = 0; k < points.size(); ++k)
        solution.limit[k] = active[k] < 1 ? solution.current[k] : bound(k, on_wall[k]).value;
      if (!filmed || is_last_round(round, points, std::exchange(multiplier, solution.current), solution))
        break;
    }
    for (const double w : by_node)
      solution.potential.push_back(potential_of(w));
    solution.concentration = table.metal(by_node);
    return solution;
  }
} // namespace pitfront
