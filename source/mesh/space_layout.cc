#include <pitfront/mesh/space.h>
#include <pitfront/parallel/deal_ii_versions.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>

// How a Space is laid out from the DoFHandlers of a forest.
namespace pitfront
{
  namespace
  {
    using Index = dealii::types::global_dof_index;

    std::vector<Space::GaussPoint> tabulate(const dealii::FE_Q<2> &element)
    {
      const dealii::QGauss<2> quadrature(element.degree + 1);
      std::vector<Space::GaussPoint> points(quadrature.size());
      for (unsigned q = 0; q < quadrature.size(); ++q)
      {
        points[q].weight = quadrature.weight(q);
        for (unsigned i = 0; i < element.n_dofs_per_cell(); ++i)
        {
          const dealii::Tensor<1, 2> gradient = element.shape_grad(i, quadrature.point(q));
          points[q].value[i] = element.shape_value(i, quadrature.point(q));
          points[q].gradient[i] = {gradient[0], gradient[1]};
        }
      }
      return points;
    }

    Vec2 reference_of(const Forest::CellIterator &cell, const dealii::Point<2> &unit)
    {
      const auto vertex = [&](unsigned v) { return Vec2{cell->vertex(v)[0], cell->vertex(v)[1]}; };
      return interpolate({vertex(0), vertex(1), vertex(3), vertex(2)}, {unit[0], unit[1]});
    }
  } // namespace

  class Space::Builder
  {
  public:
    Builder(Space &space_, const Forest &forest_)
        : space(space_), forest(forest_), mine(forest.potential_dofs.locally_owned_dofs()),
          first(mine.is_empty() ? 0 : *mine.begin()), cell_dofs(space.element.n_dofs_per_cell()),
          vector_dofs(2 * cell_dofs.size())
    {
      space.dofs.assign(mine.begin(), mine.end());
      space.references.resize(space.owned);
      space.entries.assign(space.owned, {Forest::none, Forest::none});
    }

    /// Adds the active cells within one.
    void add_cells(const Forest::CellIterator &cell, const Place &place, bool on_wall)
    {
      for (unsigned c = 0; c < cell->n_children(); ++c)
        add_cells(cell->child(c), place.child(c), on_wall);
      if (cell->has_children())
        return;

      Forest::on(forest.potential_dofs, cell)->get_dof_indices(cell_dofs);
      Forest::on(forest.displacement_dofs, cell)->get_dof_indices(vector_dofs);
      const auto entry = [&](unsigned component, unsigned i)
      {
        return forest.displacement.get_partitioner()->global_to_local(
            vector_dofs[forest.displacement_element.component_to_system_index(component, i)]);
      };
      Cell nodes = {};
      for (unsigned i = 0; i < cell_dofs.size(); ++i)
      {
        nodes[i] = node_of(cell_dofs[i]);
        space.references.resize(space.dofs.size());
        space.entries.resize(space.dofs.size(), {Forest::none, Forest::none});
        if (space.entries[nodes[i]][0] != Forest::none)
          continue;
        space.references[nodes[i]] = reference_of(cell, space.element.get_unit_support_points()[i]);
        space.entries[nodes[i]] = {entry(0, i), entry(1, i)};
      }
      if (on_wall)
        add_face(nodes, place);
      space.cells.push_back(nodes);
      space.places.push_back(place);
    }

    /// Adds the hanging nodes of the cells, and any masters that only the ghost cells have.
    void add_hanging_nodes()
    {
      dealii::AffineConstraints<double> constraints;
      reinit_constraints(constraints, mine,
                         dealii::DoFTools::extract_locally_relevant_dofs(forest.potential_dofs));
      dealii::DoFTools::make_hanging_node_constraints(forest.potential_dofs, constraints);
      constraints.close();
      for (const auto &line : constraints.get_lines())
        if (const unsigned node = find(line.index); node < space.used)
        {
          space.hanging.push_back({node, {}});
          for (const auto &[master, weight] : line.entries)
            space.hanging.back().masters.emplace_back(node_of(master), weight);
        }
    }

    void mark_top(double height)
    {
      space.on_top.assign(space.dofs.size(), false);
      for (std::size_t node = 0; node < space.used; ++node)
        space.on_top[node] = space.references[node].y == height;
      for (const auto &cell : forest.potential_dofs.active_cell_iterators())
        for (unsigned v = 0; v < 4 && space.used < space.dofs.size() && cell->is_ghost(); ++v)
          if (const unsigned node = find(cell->vertex_dof_index(v, 0)); node != Forest::none)
            space.on_top[node] = cell->vertex(v)[1] == height;
    }

  private:
    unsigned find(Index dof) const
    {
      if (first <= dof && dof < first + space.owned)
        return static_cast<unsigned>(dof - first);
      const auto ghost = ghosts.find(dof);
      return ghost == ghosts.end() ? Forest::none : ghost->second;
    }

    unsigned node_of(Index dof)
    {
      if (const unsigned node = find(dof); node != Forest::none)
        return node;
      space.dofs.push_back(dof);
      return ghosts[dof] = static_cast<unsigned>(space.dofs.size() - 1);
    }

    void add_face(const Cell &nodes, const Place &place)
    {
      // The element numbers its vertices first.
      std::array<std::pair<double, unsigned>, 3> on_metal;
      std::size_t found = 0;
      for (std::size_t i = 0; i < cell_dofs.size(); ++i)
      {
        const dealii::Point<2> &unit = space.element.get_unit_support_points()[i];
        if (const Vec2 point = place(unit[0], unit[1]); point.y == 0)
          on_metal[found++] = {point.x, nodes[i]};
      }
      if (found == 0)
        return;
      const auto [left, right] = std::minmax(on_metal[0], on_metal[1]);
      space.faces.push_back({{left.second, right.second, on_metal[found - 1].second}});
      space.face_cells.push_back(space.cells.size());
    }

    Space &space;
    const Forest &forest;
    const dealii::IndexSet &mine;
    Index first;
    std::map<Index, unsigned> ghosts;
    std::vector<Index> cell_dofs;
    std::vector<Index> vector_dofs;
  };

  Space::Space(const Forest &forest, const MovingLevel &level, double height)
      : element(forest.element), gauss_points(tabulate(element)),
        all_cells(forest.triangulation.n_global_active_cells()),
        owned(forest.potential_dofs.n_locally_owned_dofs()),
        communicator(forest.comm), first_cell{0}, first_face{0}
  {
    Builder builder(*this, forest);
    for (const MovingLevel::Cell &cell : level.cells)
    {
      builder.add_cells(cell.iterator, Place::whole(cell.first_edge), cell.wall_face != Forest::none);
      first_cell.push_back(cells.size());
      first_face.push_back(faces.size());
    }
    used = dofs.size();
    positions.resize(used);
    builder.add_hanging_nodes();
    builder.mark_top(height);
  }
} // namespace pitfront
