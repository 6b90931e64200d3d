#include <pitfront/mesh/forest.h>
#include <pitfront/parallel/mpi.h>

#include <deal.II/grid/grid_tools.h>

namespace pitfront
{
  namespace
  {
    /// A cell is split when it is this many times too large, and restored when it would be well short of
    /// that.
    constexpr double refine_above = 1.5;
    constexpr double coarsen_below = 0.9;

    /**
     * A pass costs as much as a solve however few cells it changes. So it waits until this share of the cells
     * is too large, or one is too large by a further level, or the second share could be merged.
     */
    constexpr double share_to_refine = 0.004;
    constexpr double share_to_coarsen = 0.4;

    constexpr int deepest_level = 16;
  } // namespace

  Forest::Place::Place(const CellIterator &cell, const Topology &topology)
  {
    CellIterator ancestor = cell;
    for (; ancestor->level() > 0; ancestor = ancestor->parent())
    {
      const unsigned which = ancestor->parent()->child_iterator_to_index(ancestor);
      origin = (origin + dealii::GeometryInfo<2>::unit_cell_vertex(which)) / 2;
      extent /= 2;
    }
    coarse_cell = static_cast<std::size_t>(ancestor->index());
    const Topology::Cell &vertices = topology.cells[coarse_cell];
    for (unsigned v = 0; v < 4; ++v)
      corner[v] = static_cast<std::size_t>(
          std::find(vertices.begin(), vertices.end(), ancestor->vertex_index(v)) - vertices.begin());
  }

  CellMap::Weights Forest::Place::weights(const dealii::Point<2> &unit) const
  {
    const double x = origin[0] + extent * unit[0];
    const double y = origin[1] + extent * unit[1];
    CellMap::Weights result = {};
    result[corner[0]] = (1 - x) * (1 - y);
    result[corner[1]] = x * (1 - y);
    result[corner[2]] = (1 - x) * y;
    result[corner[3]] = x * y;
    return result;
  }

  Forest::Forest(const CoarseMesh &mesh, MPI_Comm comm) : topology(mesh.topology), triangulation(comm)
  {
    std::vector<dealii::Point<2>> vertices;
    for (const Vec2 vertex : mesh.vertices)
      vertices.emplace_back(vertex.x, vertex.y);
    std::vector<dealii::CellData<2>> cells(topology->cells.size());
    for (std::size_t c = 0; c < cells.size(); ++c)
    {
      const Topology::Cell &v = topology->cells[c];
      cells[c].vertices = {v[0], v[1], v[3], v[2]};
    }
    dealii::GridTools::consistently_order_cells(cells);
    triangulation.create_triangulation(vertices, cells, dealii::SubCellData());
  }

  double Forest::excess(const CellIterator &cell, const CellMap &map, const RefinementRule &rule) const
  {
    const Place place(cell, *topology);
    Quad quad;
    double wanted = std::numeric_limits<double>::infinity();
    constexpr std::array<unsigned, 4> anticlockwise = {0, 1, 3, 2};
    for (std::size_t c = 0; c < 4; ++c)
    {
      const CellMap::Weights weights =
          place.weights(dealii::GeometryInfo<2>::unit_cell_vertex(anticlockwise[c]));
      quad[c] = map.point(place.coarse_cell, weights);
      for (std::size_t k = 0; k < 4; ++k)
        if (weights[k] == 1)
          wanted = std::min(wanted, rule.size_at(topology->cells[place.coarse_cell][k]));
    }
    const double size = std::max(distance(quad[0] + quad[3], quad[1] + quad[2]),
                                 distance(quad[0] + quad[1], quad[2] + quad[3])) /
                        2;
    return size / std::min(wanted, rule.size_for(quad));
  }

  bool Forest::flag_for_refinement(const CellMap &map, const RefinementRule &rule)
  {
    double flagged = 0;
    double worst = 0;
    for (const auto &cell : triangulation.active_cell_iterators())
      if (cell->is_locally_owned() && cell->level() < deepest_level)
        if (const double ratio = excess(cell, map, rule); ratio > refine_above)
        {
          cell->set_refine_flag();
          ++flagged;
          worst = std::max(worst, ratio);
        }
    MPI_Comm comm = triangulation.get_communicator();
    return mpi::max(worst, comm) > 2 * refine_above ||
           mpi::sum(flagged, comm) >
               share_to_refine * static_cast<double>(triangulation.n_global_active_cells());
  }

  bool Forest::flag_for_coarsening(const CellMap &map, const RefinementRule &rule)
  {
    const auto is_mine = [](const auto &child) { return child->is_active() && child->is_locally_owned(); };
    const auto is_kept = [](const auto &child) { return !child->is_active() || child->refine_flag_set(); };
    double flagged = 0;
    for (const auto &parent : triangulation.cell_iterators())
    {
      if (parent->is_active())
        continue;
      const auto children = parent->child_iterators();
      if (std::none_of(children.begin(), children.end(), is_mine) ||
          std::any_of(children.begin(), children.end(), is_kept) ||
          excess(parent, map, rule) >= coarsen_below)
        continue;
      for (const auto &child : children)
        if (child->is_locally_owned())
        {
          child->set_coarsen_flag();
          ++flagged;
        }
    }
    return mpi::sum(flagged, triangulation.get_communicator()) >
           share_to_coarsen * static_cast<double>(triangulation.n_global_active_cells());
  }

  bool Forest::adapt(const CellMap &map, const RefinementRule &rule)
  {
    int pass = 0;
    for (; pass < deepest_level; ++pass)
    {
      const bool too_coarse = flag_for_refinement(map, rule);
      const bool too_fine = pass == 0 && flag_for_coarsening(map, rule);
      if (!too_coarse && !too_fine)
        break;
      triangulation.execute_coarsening_and_refinement();
    }
    for (const auto &cell : triangulation.active_cell_iterators())
    {
      cell->clear_refine_flag();
      cell->clear_coarsen_flag();
    }
    return pass > 0;
  }
} // namespace pitfront
