#include "two_levels.h"

#include <pitfront/base/errors.h>

#include <deal.II/lac/solver_cg.h>

#include <random>

namespace pitfront::stress
{
  namespace
  {
    constexpr double reduction = 1e-5;
    constexpr unsigned most_iterations = 1000;
    constexpr int smoothing_steps = 2;

    /// A few steps of Lanczos' method fall short of the greatest eigenvalue, by less than this factor.
    constexpr unsigned lanczos_steps = 12;
    constexpr double safety = 1.15;

    /// A function, as deal.II's solvers take a matrix.
    struct Mapping
    {
      void vmult(Vector &result, const Vector &source) const { apply(result, source); }
      TwoLevels::Update apply;
    };

    double greatest_eigenvalue(const CellOperator &matrix)
    {
      Vector load = matrix.vector(), solution = load;
      std::minstd_rand engine(1 + load.get_partitioner()->local_range().first);
      for (std::size_t n = 0; n < load.locally_owned_size(); ++n)
        if (const double inverse = matrix.inverse_diagonal.begin()[n]; inverse > 0)
          load.begin()[n] = std::uniform_real_distribution(-1.0, 1.0)(engine) / std::sqrt(inverse);

      double greatest = 1;
      dealii::IterationNumberControl control(lanczos_steps, 1e-10 * load.l2_norm(), false, false);
      dealii::SolverCG<Vector> solver(control);
      solver.connect_eigenvalues_slot([&](const std::vector<double> &all) { greatest = all.back(); });
      solver.solve(Mapping{[&](Vector &result, const Vector &source) { matrix.vmult(result, source); }},
                   solution, load, Mapping{[&](Vector &result, const Vector &source) {
                     (result = source).scale(matrix.inverse_diagonal);
                   }});
      return greatest;
    }
  } // namespace

  TwoLevels::TwoLevels(const CellOperator &fine_)
      : fine(fine_), coarse(fine), greatest(safety * greatest_eigenvalue(fine)), residual(fine.vector()),
        direction(residual), product(residual)
  {
  }

  void TwoLevels::smooth(Vector &correction, bool keeps_residual) const
  {
    for (int step = 0; step < smoothing_steps; ++step)
    {
      const double kept = step > 0 ? (2 * step - 1.0) / (2 * step + 3) : 0,
                   taken = (8 * step + 4.0) / (2 * step + 3) / greatest;
      for (std::size_t n = 0; n < residual.locally_owned_size(); ++n)
      {
        double &along = direction.begin()[n];
        along = kept * along + taken * fine.inverse_diagonal.begin()[n] * residual.begin()[n];
        correction.begin()[n] += along;
      }
      if (step + 1 == smoothing_steps && !keeps_residual)
        return;
      fine.vmult(product, direction);
      residual -= product;
    }
  }

  void TwoLevels::vmult(Vector &correction, const Vector &load) const
  {
    correction = 0;
    residual = load;
    smooth(correction, true);
    coarse.vmult(direction, residual);
    correction += direction;
    fine.vmult(product, direction);
    residual -= product;
    smooth(correction, false);
  }

  int TwoLevels::solve(Vector &solution, const Vector &load, double negligible, const Update &update) const
  {
    // The equation is scaled by its diagonal on both sides. That changes no iterate, but the residual then
    // counts the smallest cell as much as the largest.
    const Vector &scale = fine.inverse_diagonal;
    Vector diagonal = scale, scaled = scale, scaled_load = load;
    for (double &entry : diagonal)
      entry = entry > 0 ? 1 / entry : 0;
    scaled_load.scale(scale);
    const auto multiply = [&](Vector &result, const Vector &source)
    {
      (scaled = source).scale(scale);
      fine.vmult(result, scaled);
      if (update)
        update(result, scaled);
      result.scale(scale);
    };
    const auto precondition = [&](Vector &result, const Vector &source)
    {
      (scaled = source).scale(diagonal);
      vmult(result, scaled);
      result.scale(diagonal);
    };
    dealii::SolverControl control(most_iterations, std::max(negligible, reduction * scaled_load.l2_norm()),
                                  false, false);
    try
    {
      solution = 0;
      dealii::SolverCG<Vector>(control).solve(Mapping{multiply}, solution, scaled_load,
                                              Mapping{precondition});
      solution.scale(scale);
    }
    catch (const dealii::SolverControl::NoConvergence &)
    {
      throw StepFailure("the stress in the metal does not converge in " +
                        std::to_string(control.last_step()) + " iterations");
    }
    return static_cast<int>(control.last_step());
  }
} // namespace pitfront::stress
