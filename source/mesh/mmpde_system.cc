#include <pitfront/mesh/mmpde_system.h>

namespace pitfront
{
  using petsc::check;

  namespace
  {
    constexpr unsigned absent = std::numeric_limits<unsigned>::max();

    /// The share of the cells round which a step may be shortened while the rest take it in full.
    constexpr double few_cells = 0.01;

    double component(Vec2 v, unsigned c)
    {
      return c == 0 ? v.x : v.y;
    }

    /// Whether a move leaves a corner inverted, or with less than a fifth of its scaled Jacobian.
    bool crushes(const Quad &before, const Quad &after)
    {
      return !(scaled_jacobian(after) > 0.2 * scaled_jacobian(before));
    }

    Functional::Hessian graph_laplacian(const Quad &quad)
    {
      Functional::Hessian matrix = {};
      for (std::size_t u = 0; u < 4; ++u)
      {
        const std::size_t v = (u + 1) % 4;
        const double weight = 1 / dot(quad[v] - quad[u], quad[v] - quad[u]);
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

  MmpdeSystem::MmpdeSystem(CoarseMesh &mesh_, std::vector<unsigned> region_, const MmpdeStep &step_,
                           MPI_Comm comm_, Ledger &ledger_)
      : mesh(mesh_), region(std::move(region_)), step(step_), comm(comm_), ledger(ledger_),
        share(region.size(), comm)
  {
    std::vector<unsigned> unknown(mesh.vertices.size(), absent);
    for (unsigned k = 0; k < region.size(); ++k)
      unknown[region[k]] = k;
    std::vector<Topology::Cell> touched;
    for (const Topology::Cell &cell : mesh.topology->cells)
      if (std::any_of(cell.begin(), cell.end(), [&](unsigned v) { return share.contains(unknown[v]); }))
        touched.push_back(cell);

    std::vector<unsigned> local_index(mesh.vertices.size(), absent);
    const auto enrol = [&](unsigned v)
    {
      if (local_index[v] != absent)
        return;
      local_index[v] = static_cast<unsigned>(local.size());
      local.push_back(v);
      positions.push_back(mesh.vertices[v]);
    };
    for (std::size_t k = share.begin; k < share.end; ++k)
    {
      enrol(region[k]);
      drag.push_back(step.drag > 0 ? step.drag * step.monitor.size(mesh.vertices[region[k]]) : 0);
    }
    for (const Topology::Cell &cell : touched)
      for (const unsigned v : cell)
        if (unknown[v] != absent)
          enrol(v);
    moving = local.size();
    for (const Topology::Cell &v : touched)
    {
      std::for_each(v.begin(), v.end(), enrol);
      cells.push_back(
          {{local_index[v[0]], local_index[v[1]], local_index[v[2]], local_index[v[3]]},
           share.contains(std::min({unknown[v[0]], unknown[v[1]], unknown[v[2]], unknown[v[3]]}))});
    }

    // The entries, in the order that assemble() follows.
    std::vector<PetscInt> indices;
    for (std::size_t k = 0; k < 2 * moving; ++k)
      indices.push_back(static_cast<PetscInt>(2 * std::size_t{unknown[local[k / 2]]} + k % 2));
    std::vector<SparseMatrix::Entry> entries;
    for (unsigned k = 0; k < 2 * share.size(); ++k)
      entries.push_back({k, k});
    for (const Cell &cell : cells)
      for (unsigned i = 0; i < 8; ++i)
        for (unsigned j = 0; j < 8 && is_owned(cell.vertices[i / 2]); ++j)
          if (cell.vertices[j / 2] < moving)
            entries.push_back({2 * cell.vertices[i / 2] + i % 2, 2 * cell.vertices[j / 2] + j % 2});
    matrix.emplace(comm, 2 * share.size(), 2, indices, entries);
    solution = petsc::vector_for(*matrix);
    gather.emplace(solution, indices);
    newton.emplace(*matrix, "mesh_", Newton::Method::rough, 1e-2);

    const petsc::View x(solution);
    for (unsigned k = 0; k < 2 * share.size(); ++k)
      x[k] = component(positions[k / 2], k % 2);
  }

  MmpdeSystem::~MmpdeSystem()
  {
    ledger.counts["mesh Newton steps"] += newton->iterations;
    ledger.counts["mesh linear solves"] += newton->linear_solves;
    ledger.counts["mesh linear iterations"] += newton->linear_iterations;
  }

  Quad MmpdeSystem::quad(const Cell &cell) const
  {
    const auto &v = cell.vertices;
    return {positions[v[0]], positions[v[1]], positions[v[2]], positions[v[3]]};
  }

  bool MmpdeSystem::is_free(unsigned vertex, unsigned c) const
  {
    return !step.fixed[local[vertex]][c];
  }

  std::vector<Vec2> MmpdeSystem::local_values(Vec vector) const
  {
    const std::vector<double> values = (*gather)(vector);
    std::vector<Vec2> points(local.size());
    for (std::size_t k = 0; k < moving; ++k)
      points[k] = {values[2 * k], values[2 * k + 1]};
    return points;
  }

  void MmpdeSystem::evaluate_at(Vec x)
  {
    const std::vector<Vec2> now = local_values(x);
    const auto end = now.begin() + static_cast<long>(moving);
    if (sizes.size() == cells.size() && std::equal(now.begin(), end, positions.begin()))
      return;
    std::copy(now.begin(), end, positions.begin());
    sizes.clear();
    for (const Cell &cell : cells)
      sizes.push_back(step.monitor.squared_size(centroid(quad(cell))));
  }

  double MmpdeSystem::objective(Vec x)
  {
    evaluate_at(x);
    double sum = 0;
    for (std::size_t c = 0; c < cells.size(); ++c)
      if (cells[c].counted)
        sum += step.functional.energy(quad(cells[c]), sizes[c].value);
    for (unsigned k = 0; k < 2 * share.size(); ++k)
      if (is_free(k / 2, k % 2))
        sum += drag[k / 2] * std::pow(component(positions[k / 2] - step.start[local[k / 2]], k % 2), 2) / 2;
    return mpi::sum(sum, comm);
  }

  void MmpdeSystem::gradient(Vec x, Vec f)
  {
    evaluate_at(x);
    const petsc::View out(f);
    for (unsigned k = 0; k < 2 * share.size(); ++k)
      out[k] = is_free(k / 2, k % 2)
                   ? drag[k / 2] * component(positions[k / 2] - step.start[local[k / 2]], k % 2)
                   : 0;
    for (std::size_t c = 0; c < cells.size(); ++c)
    {
      const Functional::Gradient g = step.functional.gradient(quad(cells[c]), sizes[c]);
      for (unsigned i = 0; i < 8; ++i)
        if (const unsigned v = cells[c].vertices[i / 2]; is_owned(v) && is_free(v, i % 2))
          out[2 * v + i % 2] += g[i];
    }
  }

  void MmpdeSystem::assemble(const std::function<Functional::Hessian(std::size_t)> &cell_matrix,
                             bool with_drag)
  {
    // A prescribed component keeps its diagonal entry, and nothing else.
    std::vector<double> values;
    values.reserve(2 * share.size() + 64 * cells.size());
    for (unsigned k = 0; k < 2 * share.size(); ++k)
      values.push_back(with_drag ? drag[k / 2] : 0);
    for (std::size_t c = 0; c < cells.size(); ++c)
    {
      const auto &v = cells[c].vertices;
      const Functional::Hessian entries = cell_matrix(c);
      std::array<bool, 8> free = {};
      for (unsigned i = 0; i < 8; ++i)
        free[i] = is_free(v[i / 2], i % 2);
      for (unsigned i = 0; i < 8; ++i)
        for (unsigned j = 0; j < 8 && is_owned(v[i / 2]); ++j)
          if (v[j / 2] < moving)
            values.push_back(free[i] && free[j] ? entries[i][j] : i == j ? std::abs(entries[i][j]) : 0);
    }
    matrix->set(values);
  }

  void MmpdeSystem::limit_step(Vec y, double local_share) const
  {
    for (int round = 0;; ++round)
    {
      const std::vector<Vec2> back = local_values(y);
      std::vector<bool> held(share.size(), false);
      double crushed = 0;
      for (const Cell &cell : cells)
      {
        const Quad before = quad(cell);
        Quad after = before;
        for (std::size_t c = 0; c < 4; ++c)
          after[c] = after[c] - back[cell.vertices[c]];
        if (!crushes(before, after))
          continue;
        ++crushed;
        for (const unsigned v : cell.vertices)
          if (is_owned(v))
            held[v] = true;
      }
      crushed = mpi::sum(crushed, comm);
      if (crushed == 0)
        return;
      const bool all = crushed > local_share * static_cast<double>(region.size()) || round % 8 == 7;

      // Holding a vertex back may crush the next cell, and so on. If that does not end, all are held back.
      const petsc::View entries(y);
      for (unsigned k = 0; k < 2 * share.size(); ++k)
        if (held[k / 2] || all)
          entries[k] = round < 100 ? entries[k] / 2 : 0;
    }
  }

  void MmpdeSystem::publish()
  {
    std::vector<Vec2> mine = local_values(solution);
    mine.resize(share.size());
    const std::vector<Vec2> all = mpi::all_gather(mine, comm);
    for (std::size_t k = 0; k < region.size(); ++k)
      mesh.vertices[region[k]] = all[k];
  }

  void MmpdeSystem::extend(const std::vector<Vec2> &targets)
  {
    // As in a Newton step, the move is -y.
    const auto prescribed = [&](unsigned v, unsigned c)
    { return v < moving && !is_free(v, c) ? component(positions[v] - targets[local[v]], c) : 0; };
    for (std::size_t k = 0; k < moving; ++k)
      positions[k] = mesh.vertices[local[k]];
    sizes.clear();

    const petsc::Vector load = petsc::vector_for(*matrix);
    const petsc::Vector y = petsc::vector_for(*matrix);
    check(VecZeroEntries(load));
    {
      const petsc::View entries(load);
      const auto cell_matrix = [&](std::size_t c)
      {
        const auto &v = cells[c].vertices;
        const Functional::Hessian laplacian = graph_laplacian(quad(cells[c]));
        for (unsigned i = 0; i < 8; ++i)
          for (unsigned j = i % 2; j < 8 && is_owned(v[i / 2]) && is_free(v[i / 2], i % 2); j += 2)
            entries[2 * v[i / 2] + i % 2] -= laplacian[i][j] * prescribed(v[j / 2], j % 2);
        return laplacian;
      };
      assemble(cell_matrix, false);
    }
    if (!newton->solve_linear(load, y))
      check(VecZeroEntries(y));
    {
      const petsc::View entries(y);
      for (unsigned k = 0; k < 2 * share.size(); ++k)
        if (!is_free(k / 2, k % 2))
          entries[k] = prescribed(k / 2, k % 2);
    }

    limit_step(y, few_cells);
    {
      const petsc::View x(solution);
      const petsc::View back(y);
      for (unsigned k = 0; k < 2 * share.size(); ++k)
      {
        const bool arrives = !is_free(k / 2, k % 2) && back[k] == prescribed(k / 2, k % 2);
        x[k] = arrives ? component(targets[local[k / 2]], k % 2) : x[k] - back[k];
      }
    }
    publish();
  }

  std::vector<unsigned> MmpdeSystem::minimise(int max_iterations, double tolerance)
  {
    std::vector<unsigned> unsettled(local.begin(), local.begin() + static_cast<long>(share.size()));
    NonlinearProblem problem;
    problem.objective = [&](Vec x) { return objective(x); };
    problem.residual = [&](Vec x, Vec f) { gradient(x, f); };
    problem.jacobian = [&](Vec x)
    {
      evaluate_at(x);
      assemble([&](std::size_t c) { return step.functional.hessian(quad(cells[c]), sizes[c], exactness); },
               true);
      return true;
    };
    problem.limit_step = [&](Vec, Vec y)
    {
      // A preconditioner may leave a trace of the correction in the rows of prescribed components.
      {
        const petsc::View entries(y);
        for (unsigned k = 0; k < 2 * share.size(); ++k)
          entries[k] = is_free(k / 2, k % 2) ? entries[k] : 0;
      }
      const std::vector<Vec2> back = local_values(y);
      std::vector<bool> far(local.size(), false);
      for (const Cell &cell : cells)
        for (std::size_t c = 0; c < 4; ++c)
        {
          const unsigned u = cell.vertices[c];
          const unsigned v = cell.vertices[(c + 1) % 4];
          if (distance(back[u], back[v]) > tolerance * distance(positions[u], positions[v]))
            far[u] = far[v] = true;
        }
      unsettled.clear();
      for (unsigned v = 0; v < share.size(); ++v)
        if (far[v])
          unsettled.push_back(local[v]);

      // Shortened in places, a step may no longer lead downhill. The last resort has to.
      limit_step(y, exactness > 0 ? few_cells : 0);
    };
    problem.converged = [&](Vec, bool) { return !mpi::any(!unsettled.empty(), comm); };

    if (stages_since_stuck++ > 1)
      exactness = exactness == 0 ? 0.7 : 1;
    while (newton->solve(problem, solution, max_iterations) == Newton::Outcome::stuck && exactness > 0 &&
           !problem.converged(solution, false))
    {
      exactness = exactness == 1 ? 0.7 : 0;
      stages_since_stuck = 0;
      ++ledger.counts["mesh Hessians made convex"];
    }
    publish();
    return mpi::all_gather(unsettled, comm);
  }
} // namespace pitfront
