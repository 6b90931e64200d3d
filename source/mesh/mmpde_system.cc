#include <pitfront/mesh/mmpde_system.h>

namespace pitfront
{
  using petsc::check;

  namespace
  {
    /// The exactness of the Hessian that is tried between the exact one and the convex one.
    constexpr double partly_exact = 0.7;

    /// Whether a move changes an edge or the area of a corner by more than a fraction of itself.
    bool strains(const Quad &before, const Quad &after, double fraction)
    {
      for (std::size_t c = 0; c < 4; ++c)
      {
        const Vec2 edge = before[(c + 1) % 4] - before[c];
        if (distance(edge, after[(c + 1) % 4] - after[c]) > fraction * norm(edge) ||
            std::abs(corner_area(after, c) - corner_area(before, c)) > fraction * corner_area(before, c))
          return true;
      }
      return false;
    }

    Functional::Hessian graph_laplacian(const Quad &quad, double shortest)
    {
      Functional::Hessian matrix = {};
      for (std::size_t u = 0; u < 4; ++u)
      {
        const std::size_t v = (u + 1) % 4;
        const double weight = 1 / std::max(dot(quad[v] - quad[u], quad[v] - quad[u]), shortest * shortest);
        for (std::size_t c = 0; c < 2; ++c)
        {
          matrix[2 * u + c][2 * u + c] += weight;
          matrix[2 * v + c][2 * v + c] += weight;
          matrix[2 * u + c][2 * v + c] -= weight;
          matrix[2 * v + c][2 * u + c] -= weight;
        }
      }
      return matrix;
    }
  } // namespace

  MmpdeSystem::MmpdeSystem(MeshRegion &region_, const MmpdeStep &step_, Ledger &ledger_)
      : region(region_), step(step_), ledger(ledger_),
        newton(*region.matrix, "mesh_", Newton::Method::rough, 1e-2), drag(region.owned, 0.0)
  {
    for (std::size_t v = 0; v < drag.size() && step.drag > 0; ++v)
      drag[v] = step.drag * step.monitor.size(region.position(v));
  }

  MmpdeSystem::~MmpdeSystem()
  {
    ledger.counts["mesh Newton steps"] += newton.iterations;
    ledger.counts["mesh linear solves"] += newton.linear_solves;
    ledger.counts["mesh linear iterations"] += newton.linear_iterations;
  }

  void MmpdeSystem::evaluate_at(Vec x)
  {
    if (!region.move_to(x) && sizes.size() == region.cells.size())
      return;
    sizes.clear();
    for (const MeshRegion::Cell &cell : region.cells)
      sizes.push_back(step.monitor.squared_size(centroid(region.quad(cell))));
  }

  double MmpdeSystem::moved(std::size_t k) const
  {
    return region.is_free(k)
               ? MeshRegion::component(region.displacements[k / 2] - step.start[region.vertices[k / 2]], k)
               : 0;
  }

  double MmpdeSystem::objective(Vec x)
  {
    evaluate_at(x);
    double sum = 0;
    for (std::size_t c = 0; c < region.cells.size(); ++c)
      sum += step.functional.energy(region.quad(region.cells[c]), sizes[c].value);
    for (std::size_t k = 0; k < 2 * region.owned; ++k)
      sum += drag[k / 2] * std::pow(moved(k), 2) / 2;
    return mpi::sum(sum, region.comm);
  }

  void MmpdeSystem::gradient(Vec x, Vec f)
  {
    evaluate_at(x);
    std::vector<double> sums(2 * region.vertices.size(), 0.0);
    for (std::size_t k = 0; k < 2 * region.owned; ++k)
      sums[k] = drag[k / 2] * moved(k);
    for (std::size_t c = 0; c < region.cells.size(); ++c)
    {
      const Functional::Gradient g = step.functional.gradient(region.quad(region.cells[c]), sizes[c]);
      for (std::size_t i = 0; i < 8; ++i)
        sums[MeshRegion::unknown(region.cells[c], i)] += g[i];
    }
    region.sum_into(f, std::move(sums));
  }

  void MmpdeSystem::extend()
  {
    // As in a Newton step, the move is -y. A vertex outside the region stays, wherever its target is.
    const auto target = [&](std::size_t k)
    { return MeshRegion::component(step.targets[region.vertices[k / 2]], k); };
    std::vector<double> prescribed(2 * region.vertices.size(), 0.0);
    for (std::size_t k = 0; k < 2 * region.moving; ++k)
      if (!region.is_free(k))
        prescribed[k] = MeshRegion::component(region.displacements[k / 2], k) - target(k);

    // An edge may collapse on the way to a front that the mesh cannot reach. Its weight would push a pivot
    // below the rounding, and PETSc would shift the factorisation for ever.
    constexpr double shortest_in_sizes = 1e-4;

    std::vector<double> pull(prescribed.size(), 0.0);
    const auto cell_matrix = [&](std::size_t c)
    {
      const MeshRegion::Cell &cell = region.cells[c];
      const Quad quad = region.quad(cell);
      const Functional::Hessian laplacian =
          graph_laplacian(quad, shortest_in_sizes * step.monitor.size(centroid(quad)));
      for (std::size_t i = 0; i < 8; ++i)
        for (std::size_t j = i % 2; j < 8; j += 2)
          pull[MeshRegion::unknown(cell, i)] -= laplacian[i][j] * prescribed[MeshRegion::unknown(cell, j)];
      return laplacian;
    };
    region.assemble(cell_matrix, std::vector<double>(region.owned, 0.0));
    const petsc::Vector load = petsc::vector_for(*region.matrix);
    const petsc::Vector y = petsc::vector_for(*region.matrix);
    region.sum_into(load, std::move(pull));
    if (!newton.solve_linear(load, y))
      check(VecZeroEntries(y));
    {
      const petsc::View entries(y);
      for (std::size_t k = 0; k < 2 * region.owned; ++k)
        entries[k] = region.is_free(k) ? entries[k] : prescribed[k];
    }
    region.limit_step(y, true);

    // What has not been held back lands on its target exactly.
    const petsc::View x(region.solution);
    const petsc::View back(y);
    for (std::size_t k = 0; k < 2 * region.owned; ++k)
      x[k] = !region.is_free(k) && back[k] == prescribed[k] ? target(k) : x[k] - back[k];
  }

  std::vector<unsigned> MmpdeSystem::strained_by(Vec y, double tolerance) const
  {
    const std::vector<Vec2> back = region.values(y);
    std::vector<unsigned> found;
    for (const MeshRegion::Cell &cell : region.cells)
      if (strains(region.quad(cell), region.quad(cell, back), tolerance))
        for (const unsigned v : cell)
          if (v < region.moving)
            found.push_back(region.vertices[v]);
    return found;
  }

  std::vector<unsigned> MmpdeSystem::minimise(int max_iterations, double tolerance)
  {
    std::vector<unsigned> unsettled(region.vertices.begin(),
                                    region.vertices.begin() + static_cast<long>(region.moving));
    NonlinearProblem problem;
    problem.objective = [&](Vec x) { return objective(x); };
    problem.residual = [&](Vec x, Vec f) { gradient(x, f); };
    problem.jacobian = [&](Vec x)
    {
      evaluate_at(x);
      region.assemble([&](std::size_t c)
                      { return step.functional.hessian(region.quad(region.cells[c]), sizes[c], exactness); },
                      drag);
      return true;
    };
    problem.limit_step = [&](Vec, Vec y)
    {
      // A preconditioner may leave a trace of the correction in the rows of prescribed components.
      {
        const petsc::View entries(y);
        for (std::size_t k = 0; k < 2 * region.owned; ++k)
          entries[k] = region.is_free(k) ? entries[k] : 0;
      }
      unsettled = strained_by(y, tolerance);

      // Shortened in places, a step may no longer lead downhill. The last resort has to.
      region.limit_step(y, exactness > 0);
    };
    problem.converged = [&](Vec, bool) { return !mpi::any(!unsettled.empty(), region.comm); };

    while (newton.solve(problem, region.solution, max_iterations) == Newton::Outcome::stuck &&
           exactness > 0 && !problem.converged(region.solution, false))
    {
      exactness = exactness == 1 ? partly_exact : 0;
      ++ledger.counts["mesh Hessians made convex"];
    }
    return unsettled;
  }
} // namespace pitfront
