#include <pitfront/mesh/mesh_region.h>

namespace pitfront
{
  namespace
  {
    constexpr unsigned absent = std::numeric_limits<unsigned>::max();

    /// The share of the cells round which a step may be shortened while the rest take it in full.
    constexpr double few_cells = 0.01;

    /// Whether a move leaves a corner with less than a third of its area. Newton's method is slow to undo
    /// worse.
    bool crushes(const Quad &before, const Quad &after)
    {
      for (std::size_t c = 0; c < 4; ++c)
        if (!(3 * corner_area(after, c) > corner_area(before, c)))
          return true;
      return false;
    }
  } // namespace

  MeshRegion::MeshRegion(CoarseMesh &mesh_, std::vector<unsigned> members_, const FixedComponents &fixed_,
                         MPI_Comm comm_)
      : comm(comm_), mesh(mesh_), members(std::move(members_)), fixed(fixed_), share(members.size(), comm)
  {
    const std::vector<PetscInt> indices = collect_cells();

    // The entries, in the order that assemble() follows.
    std::vector<SparseMatrix::Entry> entries;
    entries.reserve(2 * owned() + 64 * cells.size());
    for (unsigned k = 0; k < 2 * owned(); ++k)
      entries.push_back({k, k});
    for (const Cell &cell : cells)
      for (unsigned i = 0; i < 8; ++i)
        for (unsigned j = 0; j < 8 && cell.corners[i / 2] < owned(); ++j)
          if (cell.corners[j / 2] < moving)
            entries.push_back(
                {static_cast<unsigned>(unknown(cell, i)), static_cast<unsigned>(unknown(cell, j))});
    matrix.emplace(comm, 2 * owned(), 2, indices, entries);
    solution = petsc::vector_for(*matrix);
    gather.emplace(solution, indices);

    const petsc::View x(solution);
    for (std::size_t k = 0; k < 2 * owned(); ++k)
      x[k] = component(positions[k / 2], k);
  }

  std::vector<PetscInt> MeshRegion::collect_cells()
  {
    std::vector<unsigned> place(mesh.vertices.size(), absent);
    for (unsigned k = 0; k < members.size(); ++k)
      place[members[k]] = k;
    std::vector<Topology::Cell> touched;
    for (const Topology::Cell &cell : mesh.topology->cells)
      if (std::any_of(cell.begin(), cell.end(), [&](unsigned v) { return share.contains(place[v]); }))
        touched.push_back(cell);

    std::vector<unsigned> local(mesh.vertices.size(), absent);
    const auto enrol = [&](unsigned v)
    {
      if (local[v] != absent)
        return;
      local[v] = static_cast<unsigned>(vertices.size());
      vertices.push_back(v);
      positions.push_back(mesh.vertices[v]);
    };
    for (std::size_t k = share.begin; k < share.end; ++k)
      enrol(members[k]);
    for (const Topology::Cell &cell : touched)
      for (const unsigned v : cell)
        if (place[v] != absent)
          enrol(v);
    moving = vertices.size();
    for (const Topology::Cell &v : touched)
    {
      std::for_each(v.begin(), v.end(), enrol);
      cells.push_back({{local[v[0]], local[v[1]], local[v[2]], local[v[3]]},
                       share.contains(std::min({place[v[0]], place[v[1]], place[v[2]], place[v[3]]}))});
    }

    std::vector<PetscInt> indices(2 * moving);
    for (std::size_t k = 0; k < indices.size(); ++k)
      indices[k] = static_cast<PetscInt>(2 * std::size_t{place[vertices[k / 2]]} + k % 2);
    return indices;
  }

  Quad MeshRegion::quad(const Cell &cell) const
  {
    const auto &v = cell.corners;
    return {positions[v[0]], positions[v[1]], positions[v[2]], positions[v[3]]};
  }

  Quad MeshRegion::quad(const Cell &cell, const std::vector<Vec2> &back) const
  {
    Quad result = quad(cell);
    for (std::size_t c = 0; c < 4; ++c)
      result[c] = result[c] - back[cell.corners[c]];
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

  bool MeshRegion::move_to(Vec x)
  {
    const std::vector<Vec2> now = values(x);
    const auto end = now.begin() + static_cast<long>(moving);
    const bool changed = !std::equal(now.begin(), end, positions.begin());
    std::copy(now.begin(), end, positions.begin());
    return changed;
  }

  void MeshRegion::assemble(const std::function<Functional::Hessian(std::size_t)> &cell_matrix,
                            const std::vector<double> &diagonal)
  {
    std::vector<double> entries;
    entries.reserve(2 * owned() + 64 * cells.size());
    for (const double value : diagonal)
      entries.insert(entries.end(), 2, value);
    for (std::size_t c = 0; c < cells.size(); ++c)
    {
      const Functional::Hessian block = cell_matrix(c);
      std::array<bool, 8> free = {};
      for (std::size_t i = 0; i < 8; ++i)
        free[i] = is_free(unknown(cells[c], i));
      for (std::size_t i = 0; i < 8; ++i)
        for (std::size_t j = 0; j < 8 && cells[c].corners[i / 2] < owned(); ++j)
          if (cells[c].corners[j / 2] < moving)
            entries.push_back(free[i] && free[j] ? block[i][j] : i == j ? std::abs(block[i][j]) : 0);
    }
    matrix->set(entries);
  }

  void MeshRegion::limit_step(Vec y, bool locally) const
  {
    for (int round = 0;; ++round)
    {
      const std::vector<Vec2> back = values(y);
      std::vector<bool> held(vertices.size(), false);
      double crushed = 0;
      for (const Cell &cell : cells)
        if (crushes(quad(cell), quad(cell, back)))
        {
          ++crushed;
          for (const unsigned v : cell.corners)
            held[v] = true;
        }
      crushed = mpi::sum(crushed, comm);
      if (crushed == 0 || round > 100)
        return;

      // Holding a vertex back may crush the next cell, and so on. If that does not end, all are held back.
      const bool all = !locally || crushed > few_cells * static_cast<double>(size()) || round % 8 == 7;
      const petsc::View entries(y);
      for (std::size_t k = 0; k < 2 * owned(); ++k)
        entries[k] = round == 100 ? 0 : all || held[k / 2] ? entries[k] / 2 : entries[k];
    }
  }

  void MeshRegion::publish()
  {
    move_to(solution);
    const std::vector<Vec2> all =
        mpi::all_gather(std::vector(positions.begin(), positions.begin() + static_cast<long>(owned())), comm);
    for (std::size_t k = 0; k < members.size(); ++k)
      mesh.vertices[members[k]] = all[k];
  }
} // namespace pitfront
