#include <pitfront/mesh/moving_level.h>

namespace pitfront
{
  MovingLevel::MovingLevel(const Forest &forest)
      : comm(forest.comm),
        all_cells(std::size_t{forest.triangulation.n_cells(0)} << (2 * forest.moving_level))
  {
    for (const Forest::MovingCell &cell : forest.moving_cells())
      cells.push_back({cell});
    enrol_vertices(forest);
    connect(forest);

    std::vector<double> ranks(vertices.size(), 1.0);
    combine(ranks, dealii::VectorOperation::add);
    for (std::size_t v = 0; v < vertices.size(); ++v)
      vertices[v].shared = ranks[v] > 1;
  }

  void MovingLevel::enrol_vertices(const Forest &forest)
  {
    const dealii::Utilities::MPI::Partitioner &layout = *forest.displacement.get_partitioner();
    std::vector<unsigned> number(forest.triangulation.n_vertices(), Forest::none);
    std::vector<std::pair<Vertex, unsigned>> found;
    for (const Cell &cell : cells)
      for (unsigned c = 0; c < 4; ++c)
        if (const unsigned index = cell.iterator->vertex_index(cell.vertex(c));
            std::exchange(number[index], 0) != 0)
        {
          const dealii::Point<2> &point = cell.iterator->vertex(cell.vertex(c));
          found.emplace_back(Vertex{{point[0], point[1]},
                                    {layout.global_to_local(forest.displacement_at(cell, c, 0)),
                                     layout.global_to_local(forest.displacement_at(cell, c, 1))}},
                             index);
        }

    // From left to right, which suits an incomplete factorisation.
    const auto is_owned = [&](const auto &entry)
    { return entry.first.entries[0] < layout.locally_owned_size(); };
    const auto ghosts = std::stable_partition(found.begin(), found.end(), is_owned);
    std::stable_sort(found.begin(), ghosts,
                     [](const auto &a, const auto &b) { return a.first.reference.x < b.first.reference.x; });
    owned = static_cast<std::size_t>(ghosts - found.begin());
    for (const auto &[vertex, index] : found)
    {
      number[index] = static_cast<unsigned>(vertices.size());
      vertices.push_back(vertex);
    }
    for (Cell &cell : cells)
      for (unsigned c = 0; c < 4; ++c)
        cell.corners[c] = number[cell.iterator->vertex_index(cell.vertex(c))];
    for (const Cell &cell : cells)
      for (unsigned c = 0; c < 2 && cell.wall_face != Forest::none; ++c)
        vertices[cell.corners[c]].wall_node = cell.wall_face + c;
  }

  void MovingLevel::connect(const Forest &forest)
  {
    // The owners number their vertices, and tell the others through a vector like the displacement.
    const std::size_t first = mpi::sum_before(owned, comm);
    all_vertices = static_cast<std::size_t>(mpi::sum(static_cast<double>(owned), comm));
    Forest::Vector numbers(forest.displacement.get_partitioner());
    for (std::size_t v = 0; v < owned; ++v)
      numbers.local_element(vertices[v].entries[0]) = static_cast<double>(first + v);
    numbers.update_ghost_values();
    const auto number = [&](std::size_t v)
    { return static_cast<dealii::types::global_dof_index>(numbers.local_element(vertices[v].entries[0])); };

    dealii::IndexSet mine(all_vertices);
    dealii::IndexSet ghosts(all_vertices);
    mine.add_range(first, first + owned);
    for (std::size_t v = owned; v < vertices.size(); ++v)
      ghosts.add_index(number(v));
    buffer.reinit(mine, ghosts, comm);
    for (std::size_t v = owned; v < vertices.size(); ++v)
      ghost_entries.push_back(buffer.get_partitioner()->global_to_local(number(v)));
  }

  void MovingLevel::combine(std::vector<double> &values, dealii::VectorOperation::values operation) const
  {
    if (mpi::size(comm) == 1)
      return;
    const auto entry = [&](std::size_t v) -> double &
    { return buffer.local_element(v < owned ? v : ghost_entries[v - owned]); };
    buffer.zero_out_ghost_values();
    for (std::size_t v = 0; v < values.size(); ++v)
      entry(v) = values[v];
    buffer.compress(operation);
    buffer.update_ghost_values();
    for (std::size_t v = 0; v < values.size(); ++v)
      values[v] = entry(v);
  }

  std::vector<Vec2> MovingLevel::read(const Forest::Vector &displacement) const
  {
    std::vector<Vec2> values;
    values.reserve(vertices.size());
    for (const Vertex &vertex : vertices)
      values.push_back(
          {displacement.local_element(vertex.entries[0]), displacement.local_element(vertex.entries[1])});
    return values;
  }

  void MovingLevel::write(const std::vector<Vec2> &values, Forest::Vector &displacement) const
  {
    for (std::size_t v = 0; v < owned; ++v)
    {
      displacement.local_element(vertices[v].entries[0]) = values[v].x;
      displacement.local_element(vertices[v].entries[1]) = values[v].y;
    }
    displacement.update_ghost_values();
  }
} // namespace pitfront
