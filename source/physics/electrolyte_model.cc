#include <pitfront/parallel/mpi.h>
#include <pitfront/physics/electrolyte_model.h>
#include <pitfront/physics/fixed_current.h>

#include "anode.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The total anodic and cathodic current.
    std::vector<double> totals(const Problem &problem, const Solution &solution)
    {
      std::vector<double> sums(2, 0.0);
      for (std::size_t k = 0; k < problem.points.size(); ++k)
      {
        sums[0] += solution.current[k] * problem.points[k].area;
        sums[1] += solution.cathodic.empty() ? 0 : solution.cathodic[k] * problem.points[k].area;
      }
      return mpi::sum_each(sums, problem.stiffness.comm());
    }
  } // namespace

  double ElectrolyteModel::potential_of(double unknown) const
  {
    return medium.chemistry.speciation ? medium.chemistry.drop(unknown) : unknown;
  }

  double ElectrolyteModel::unknown_of(double potential) const
  {
    const Speciation &table = medium.chemistry.speciation.value();
    return std::min(table.w_of_metal(medium.chemistry.settings.saturation_concentration),
                    table.w_of_potential(potential));
  }

  PotentialSolver &ElectrolyteModel::prepared_solver(const Problem &problem) const
  {
    const bool migrates = medium.chemistry.speciation.has_value();
    auto &solver = problem.workspace.keep<PotentialSolver>(
        problem.stiffness, migrates ? 1 : medium.chemistry.fixed_conductivity, problem.ledger);
    if (const DomainSettings &box = medium.domain; medium.control.is_free())
    {
      const double width = box.is_3d() ? std::max(box.width, box.z_extent()) : box.width;
      solver.let_float(1e-6 * (width * width / box.height + width + box.height));
    }
    if (migrates)
      solver.measure_steps_by([this](double w) { return potential_of(w); });

    const auto convert = [&](Vec values, double (ElectrolyteModel::*map)(double) const)
    {
      PetscInt size = 0;
      petsc::check(VecGetLocalSize(values, &size));
      const petsc::View entries(values);
      for (std::size_t i = 0; i < static_cast<std::size_t>(size); ++i)
        entries[i] = (this->*map)(entries[i]);
    };
    solver.guess(
        [&](Vec values)
        {
          if (migrates)
            convert(values, &ElectrolyteModel::potential_of);
          problem.guess(values);
          if (migrates)
            convert(values, &ElectrolyteModel::unknown_of);
        });
    return solver;
  }

  void ElectrolyteModel::solve_at(const Task &task, Solution &solution) const
  {
    const std::vector<WallPoint> &points = task.problem.points;
    WallLaw cathode;
    if (medium.cathode.exists())
      cathode = [&](std::size_t k, double phi) { return task.cathode(k, phi, points[k].passive ? 0 : 1); };
    solution.at_nodes[slot::potential] = task.solver.solve(points, task.kinetics, cathode);
    solution.current.clear();
    solution.cathodic.clear();
    for (const double phi : task.problem.stiffness.values_at(points, solution.at_nodes[slot::potential]))
    {
      const std::size_t k = solution.current.size();
      solution.current.push_back(task.kinetics(k, phi - task.solver.level).value);
      if (cathode)
        solution.cathodic.push_back(cathode(k, phi - task.solver.level).value);
    }
  }

  void ElectrolyteModel::solve(const Problem &problem, Solution &solution)
  {
    const ControlSettings &control = medium.control;
    const std::vector<WallPoint> &points = problem.points;
    const double applied = problem.applied_potential, offset = std::exchange(solution.offset, 0);
    const ByField<std::vector<double>> expected = solution.on_wall;
    PotentialSolver &solver = prepared_solver(problem);
    const auto any_point = [&](const auto &test)
    { return mpi::any(std::any_of(points.begin(), points.end(), test), problem.stiffness.comm()); };
    const auto solve_with = [&](double metal_potential, bool held_at_peak = false)
    {
      const auto cathode = [&](std::size_t k, double phi, double activity)
      {
        return medium.cathode.current_density(metal_potential - phi, *points[k].grain, activity,
                                              points[k].backing);
      };
      solve_at({problem, solver, expected, anode_law(problem, metal_potential, held_at_peak), cathode},
               solution);
    };
    const auto electrode_potentials = [&](double metal_potential)
    {
      std::vector<double> values = solver.values_at(points);
      for (double &value : values)
        value = metal_potential - potential_of(value);
      return values;
    };

    const bool has_peak = pitfront::has_peak(problem);
    const std::vector<double> before =
        has_peak ? electrode_potentials(applied + offset) : std::vector<double>();
    solver.level = control.is_free() ? offset : 0;

    // A law that never falls gives more drop than any state of the true one, which then comes down to the
    // nearest.
    if (problem.seeks_active_branch && has_peak)
    {
      solve_with(applied + (control.is_free() ? 0 : offset), true);
      solver.take_care();
    }

    const auto current_at = [&](double metal_potential)
    {
      // This is at its target when the anodic current less the cathodic is, and stays positive.
      solve_with(metal_potential);
      const std::vector<double> sums = totals(problem, solution);
      return sums[0] / (1 + sums[1] / *control.current);
    };
    if (control.current && any_point([](auto &point) { return !point.passive; }))
      solution.offset =
          potential_for_current(current_at, *control.current, applied + offset, problem.stiffness.slack()) -
          applied;
    else
      solve_with(applied);
    if (control.is_free())
      solution.offset = solver.level;
    if (solver.idle)
      for (std::vector<double> *currents : {&solution.current, &solution.cathodic})
        std::fill(currents->begin(), currents->end(), 0.0);

    solution.on_wall[slot::potential] =
        problem.stiffness.values_at(points, solution.at_nodes[slot::potential]);
    solution.findings.current = totals(problem, solution)[0];
    solution.findings.idle = solver.idle;
    if (has_peak)
      find_branches(points, before, electrode_potentials(applied + solution.offset), problem.stiffness.comm(),
                    solution.findings);
  }
} // namespace pitfront
