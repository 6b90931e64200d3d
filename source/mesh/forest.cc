#include <pitfront/mesh/forest.h>

#include <deal.II/distributed/cell_data_transfer.templates.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/grid/grid_tools.h>

namespace pitfront
{
  namespace
  {
    /// The cells are dealt out anew when the busiest rank has this many times its share.
    constexpr double worst_balance = 1.05;

    /// What the MMPDE costs on a moving cell, where the fields cost 1 on an active one.
    constexpr unsigned moving_weight = 1;

    /// deal.II's faces, anticlockwise from the one that starts at its vertex 0.
    constexpr std::array<unsigned, 4> anticlockwise_faces = {2, 1, 3, 0};

    Forest::CellIterator descendant_at(Forest::CellIterator cell, unsigned vertex)
    {
      while (cell->has_children())
        cell = cell->child(vertex);
      return cell;
    }

    unsigned count_active(const Forest::CellIterator &cell)
    {
      unsigned count = cell->is_active() ? 1 : 0;
      for (unsigned c = 0; c < cell->n_children(); ++c)
        count += count_active(cell->child(c));
      return count;
    }

    void add_moving_cells(const Forest::MovingCell &cell, const Place &place, unsigned levels,
                          std::vector<Forest::MovingCell> &found)
    {
      if (levels == 0)
        return found.push_back(cell);
      for (unsigned c = 0; c < 4; ++c)
      {
        const Vec2 side = place.child(c)(0.5, 0.5) - place(0.5, 0.5);
        const bool on_wall = cell.wall_face != Forest::none && side.y < 0;
        add_moving_cells({cell.iterator->child(c), cell.first_edge,
                          on_wall ? 2 * cell.wall_face + (side.x > 0 ? 1 : 0) : Forest::none},
                         place.child(c), levels - 1, found);
      }
    }
  } // namespace

  Place Place::whole(unsigned first_edge)
  {
    constexpr Quad square = {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
    const auto image = [&](unsigned corner) { return square[(corner + 4 - first_edge) % 4]; };
    return {image(0), image(1) - image(0), image(3) - image(0)};
  }

  Forest::Forest(const GeneratedMesh &mesh, unsigned moving_level_, unsigned degree,
                 const FrontManifold &wall_)
      : comm(wall_.comm()), moving_level(moving_level_),
        triangulation(comm, dealii::Triangulation<2>::none,
                      dealii::parallel::distributed::Triangulation<2>::no_automatic_repartitioning),
        element(degree), displacement_element(element, 2), potential_dofs(triangulation),
        displacement_dofs(triangulation)
  {
    create(mesh);
    attach(wall_);
    triangulation.refine_global(moving_level);
    distribute_dofs();
  }

  void Forest::create(const GeneratedMesh &mesh)
  {
    std::vector<dealii::Point<2>> vertices;
    for (const Vec2 vertex : mesh.vertices)
      vertices.emplace_back(vertex.x, vertex.y);
    std::vector<dealii::CellData<2>> cells(mesh.cells.size());
    for (std::size_t c = 0; c < cells.size(); ++c)
      cells[c].vertices = {mesh.cells[c][0], mesh.cells[c][1], mesh.cells[c][3], mesh.cells[c][2]};
    dealii::GridTools::consistently_order_cells(cells);
    triangulation.create_triangulation(vertices, cells, dealii::SubCellData());

    auto cell = triangulation.begin();
    for (std::size_t j = 0; j + 1 < mesh.arcs.size(); ++j, ++cell)
      for (const auto &face : cell->face_iterators())
        if (std::minmax({face->vertex_index(0), face->vertex_index(1)}) ==
            std::minmax({mesh.cells[j][0], mesh.cells[j][1]}))
          face->set_manifold_id(wall_id);
  }

  const FrontManifold &Forest::wall() const
  {
    return dynamic_cast<const FrontManifold &>(triangulation.get_manifold(wall_id));
  }

  void Forest::distribute_dofs()
  {
    potential_dofs.distribute_dofs(element);
    displacement_dofs.distribute_dofs(displacement_element);
    displacement.reinit(displacement_dofs.locally_owned_dofs(),
                        dealii::DoFTools::extract_locally_active_dofs(displacement_dofs), comm);
    old_displacement.reinit(displacement);
    displacement.update_ghost_values();
    old_displacement.update_ghost_values();
  }

  std::vector<Forest::MovingCell> Forest::moving_cells() const
  {
    std::vector<MovingCell> found;
    for (const auto index : triangulation.get_p4est_tree_to_coarse_cell_permutation())
    {
      MovingCell tree{{&triangulation, 0, static_cast<int>(index)}};
      if (!descendant_at(tree.iterator, 0)->is_locally_owned())
        continue;
      for (unsigned edge = 0; edge < 4; ++edge)
        if (tree.iterator->face(anticlockwise_faces[edge])->manifold_id() == wall_id)
          tree = {tree.iterator, edge, static_cast<unsigned>(index)};
      add_moving_cells(tree, Place::whole(tree.first_edge), moving_level, found);
    }
    return found;
  }

  dealii::types::global_dof_index Forest::displacement_at(const MovingCell &cell, unsigned corner,
                                                          unsigned component) const
  {
    const unsigned vertex = cell.vertex(corner);
    return on(displacement_dofs, descendant_at(cell.iterator, vertex))->vertex_dof_index(vertex, component);
  }

  std::vector<Forest::Corners> Forest::save_corners() const
  {
    std::vector<Corners> all;
    for (const MovingCell &cell : moving_cells())
    {
      Corners &corners = all.emplace_back();
      for (unsigned k = 0; k < 8; ++k)
      {
        const auto dof = displacement_at(cell, k / 2, k % 2);
        corners[k] = displacement(dof);
        corners[8 + k] = old_displacement(dof);
      }
    }
    return all;
  }

  void Forest::load_corners(const std::vector<Corners> &corners)
  {
    auto values = corners.begin();
    for (const MovingCell &cell : moving_cells())
    {
      for (unsigned k = 0; k < 8; ++k)
        if (const auto dof = displacement_at(cell, k / 2, k % 2); displacement.in_local_range(dof))
        {
          displacement(dof) = (*values)[k];
          old_displacement(dof) = (*values)[8 + k];
        }
      ++values;
    }
    displacement.update_ghost_values();
    old_displacement.update_ghost_values();
  }

  void Forest::balance(std::vector<Corners> &corners)
  {
    // p4est cuts its curve right after a cell with weight. So the last cell of a tree bears that of all.
    std::vector<unsigned> weights(triangulation.n_active_cells(), 0);
    std::vector<Corners> by_cell(triangulation.n_active_cells());
    double load = 0;
    auto values = corners.begin();
    for (const MovingCell &cell : moving_cells())
    {
      CellIterator tree = cell.iterator;
      while (tree->level() > 0)
        tree = tree->parent();
      const unsigned weight = moving_weight + count_active(cell.iterator);
      weights[descendant_at(tree, 3)->active_cell_index()] += weight;
      load += weight;
      by_cell[descendant_at(cell.iterator, 0)->active_cell_index()] = *values++;
    }
    const auto loads = dealii::Utilities::MPI::min_max_avg(load, comm);
    if (loads.max <= worst_balance * loads.avg)
      return;

    dealii::parallel::distributed::CellDataTransfer<2, 2, std::vector<Corners>> transfer(triangulation);
    transfer.prepare_for_coarsening_and_refinement(by_cell);
    {
      const boost::signals2::scoped_connection weighing = triangulation.signals.weight.connect(
          [&](const CellIterator &cell, auto) { return weights[cell->active_cell_index()]; });
      triangulation.repartition();
    }
    by_cell.resize(triangulation.n_active_cells());
    transfer.unpack(by_cell);

    corners.clear();
    std::size_t active = 0;
    for (const MovingCell &cell : moving_cells())
    {
      corners.push_back(by_cell[descendant_at(cell.iterator, 0)->active_cell_index()]);
      active += count_active(cell.iterator);
    }
    if (active != triangulation.n_locally_owned_active_cells())
      throw std::logic_error("p4est has split a tree between two ranks.");
  }

  bool Forest::adapt(const std::function<bool()> &flag)
  {
    if (!flag())
      return false;
    std::vector<Corners> corners = save_corners();
    do
      triangulation.execute_coarsening_and_refinement();
    while (flag());
    if (mpi::size(comm) > 1)
      balance(corners);
    distribute_dofs();
    load_corners(corners);
    return true;
  }
} // namespace pitfront
