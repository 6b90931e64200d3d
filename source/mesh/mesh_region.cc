#include <pitfront/mesh/mesh_region.h>

namespace pitfront
{
  namespace
  {
    /// The share of the cells round which a step may be shortened while the rest take it in full.
    constexpr double few_cells = 0.01;

    /// Rounding leaves a node's place less certain than this part of its coordinates.
    constexpr double resolution = 1e-12;

    /**
     * Whether a move leaves a corner with less than a third of its area, since Newton's method is slow to
     * undo worse. Stages towards a target that is out of reach would take that on until rounding made the
     * area zero and a matrix infinite, so it must not fall to what coordinates of this `magnitude` cannot
     * resolve.
     */
    bool crushes(const Quad &before, const Quad &after, double magnitude)
    {
      const double unresolved = resolution * magnitude * extent(before);
      for (std::size_t c = 0; c < 4; ++c)
      {
        const double area_before = corner_area(before, c);
        const double area_after = corner_area(after, c);
        if (!(3 * area_after > area_before) || area_after < std::min(area_before, unresolved))
          return true;
      }
      return false;
    }
  } // namespace

  MeshRegion::MeshRegion(const MovingLevel &level, const std::vector<unsigned> &members, bool alone)
      : comm(alone ? MPI_COMM_SELF : level.comm), vertices(members),
        owned(static_cast<std::size_t>(std::lower_bound(members.begin(), members.end(), level.owned) -
                                       members.begin())),
        moving(members.size())
  {
    collect_cells(level);
    const std::vector<PetscInt> indices = number_unknowns(level);

    // The entries, in the order that assemble() follows.
    std::vector<SparseMatrix::Entry> entries;
    entries.reserve(2 * owned + 64 * cells.size());
    for (unsigned k = 0; k < 2 * owned; ++k)
      entries.push_back({k, k});
    for (const Cell &cell : cells)
      for (unsigned i = 0; i < 8; ++i)
        for (unsigned j = 0; j < 8 && cell[i / 2] < moving; ++j)
          if (cell[j / 2] < moving)
            entries.push_back(
                {static_cast<unsigned>(unknown(cell, i)), static_cast<unsigned>(unknown(cell, j))});
    matrix.emplace(comm, 2 * owned, 2, indices, entries);
    solution = petsc::vector_for(*matrix);
    gather.emplace(solution, indices);
  }

  void MeshRegion::collect_cells(const MovingLevel &level)
  {
    std::vector<unsigned> local(level.vertices.size(), Forest::none);
    for (unsigned v = 0; v < moving; ++v)
      local[vertices[v]] = v;
    for (const MovingLevel::Cell &cell : level.cells)
    {
      if (std::none_of(cell.corners.begin(), cell.corners.end(),
                       [&](unsigned v) { return local[v] < moving; }))
        continue;
      Cell &corners = cells.emplace_back();
      for (std::size_t c = 0; c < 4; ++c)
      {
        const unsigned v = cell.corners[c];
        if (local[v] == Forest::none)
        {
          local[v] = static_cast<unsigned>(vertices.size());
          vertices.push_back(v);
        }
        corners[c] = local[v];
      }
    }
    for (const unsigned v : vertices)
      references.push_back(level.vertices[v].reference);
  }

  std::vector<PetscInt> MeshRegion::number_unknowns(const MovingLevel &level) const
  {
    const std::size_t first = mpi::sum_before(owned, comm);
    std::vector<double> numbers(level.vertices.size(), 0.0);
    for (std::size_t v = 0; v < owned; ++v)
      numbers[vertices[v]] = static_cast<double>(first + v);
    if (mpi::size(comm) > 1)
      level.take_greatest(numbers);

    std::vector<PetscInt> indices(2 * moving);
    for (std::size_t k = 0; k < indices.size(); ++k)
      indices[k] = 2 * static_cast<PetscInt>(numbers[vertices[k / 2]]) + static_cast<PetscInt>(k % 2);
    return indices;
  }

  void MeshRegion::load(const std::vector<Vec2> &displacement, const FixedComponents &fixed)
  {
    displacements.clear();
    for (const unsigned v : vertices)
      displacements.push_back(displacement[v]);
    free.assign(2 * vertices.size(), 0);
    for (std::size_t k = 0; k < 2 * moving; ++k)
      free[k] = fixed[vertices[k / 2]][k % 2] ? 0 : 1;

    const petsc::View x(solution);
    for (std::size_t k = 0; k < 2 * owned; ++k)
      x[k] = component(displacements[k / 2], k);
  }

  void MeshRegion::store(std::vector<Vec2> &displacement)
  {
    move_to(solution);
    for (std::size_t v = 0; v < moving; ++v)
      displacement[vertices[v]] = displacements[v];
  }

  Quad MeshRegion::quad(const Cell &cell, const std::vector<Vec2> &back) const
  {
    Quad result;
    for (std::size_t c = 0; c < 4; ++c)
      result[c] = references[cell[c]] + (displacements[cell[c]] - back[cell[c]]);
    return result;
  }

  std::vector<Vec2> MeshRegion::values(Vec vector) const
  {
    const std::vector<double> entries = (*gather)(vector);
    std::vector<Vec2> points(vertices.size());
    for (std::size_t v = 0; v < moving; ++v)
      points[v] = {entries[2 * v], entries[2 * v + 1]};
    return points;
  }

  void MeshRegion::sum_into(Vec vector, std::vector<double> by_unknown) const
  {
    for (std::size_t k = 0; k < 2 * moving; ++k)
      by_unknown[k] = is_free(k) ? by_unknown[k] : 0;
    petsc::check(VecZeroEntries(vector));
    gather->add_to(vector, by_unknown);
  }

  bool MeshRegion::move_to(Vec x)
  {
    const std::vector<Vec2> now = values(x);
    const auto end = now.begin() + static_cast<long>(moving);
    const bool changed = !std::equal(now.begin(), end, displacements.begin());
    std::copy(now.begin(), end, displacements.begin());
    return changed;
  }

  void MeshRegion::assemble(const std::function<Functional::Hessian(std::size_t)> &cell_matrix,
                            const std::vector<double> &diagonal)
  {
    matrix->assemble(
        [&](const auto &add)
        {
          for (std::size_t k = 0; k < 2 * owned; ++k)
            add(diagonal[k / 2]);
          for (std::size_t c = 0; c < cells.size(); ++c)
          {
            const Cell &cell = cells[c];
            const Functional::Hessian block = cell_matrix(c);
            std::array<bool, 8> unbound = {};
            for (std::size_t i = 0; i < 8; ++i)
              unbound[i] = is_free(unknown(cell, i));
            for (std::size_t i = 0; i < 8; ++i)
              for (std::size_t j = 0; j < 8 && cell[i / 2] < moving; ++j)
                if (cell[j / 2] < moving)
                  add(unbound[i] && unbound[j] ? block[i][j] : i == j ? std::abs(block[i][j]) : 0);
          }
        });
  }

  void MeshRegion::limit_step(Vec y, bool locally) const
  {
    PetscInt unknowns = 0;
    petsc::check(VecGetSize(y, &unknowns));
    petsc::Vector holds;
    petsc::check(VecDuplicate(y, holds.address()));
    for (int round = 0;; ++round)
    {
      const std::vector<Vec2> back = values(y);
      std::vector<double> held(2 * vertices.size(), 0.0);
      double crushed = 0;
      for (const Cell &cell : cells)
        if (crushes(quad(cell), quad(cell, back), norm(references[cell[0]]) + norm(displacements[cell[0]])))
        {
          ++crushed;
          for (std::size_t i = 0; i < 8; ++i)
            held[unknown(cell, i)] = 1;
        }
      crushed = mpi::sum(crushed, comm);
      if (crushed == 0 || round > 100)
        return;
      petsc::check(VecZeroEntries(holds));
      gather->add_to(holds, held);

      // Holding a vertex back may crush the next cell, and so on. If that does not end, all are held back.
      const bool all = !locally || crushed > few_cells * static_cast<double>(unknowns) / 2 || round % 8 == 7;
      const petsc::View entries(y);
      const petsc::View is_held(holds);
      for (std::size_t k = 0; k < 2 * owned; ++k)
        entries[k] = round == 100 ? 0 : all || is_held[k] > 0 ? entries[k] / 2 : entries[k];
    }
  }
} // namespace pitfront
