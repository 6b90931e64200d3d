#include "metal_mesh.h"

#include <pitfront/parallel/deal_ii_versions.h>

#include "metal_quadrature.h"

#include <deal.II/base/partitioner.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_tools.h>
#include <deal.II/grid/grid_generator.h>

namespace pitfront::stress
{
  namespace
  {
    using dealii::types::global_dof_index;

    /// A cell with less metal than this has none, and one that lacks less is whole.
    constexpr double negligible = 1e-5;

    /// The pits are filled with this part of the metal, so that rounding cannot leave a cell without
    /// stiffness.
    constexpr double filling = 1e-6;

    /// The unknowns of one scalar element on a forest.
    template <int dim>
    struct Numbering
    {
      Numbering(const dealii::Triangulation<dim> &forest, unsigned degree, MetalMesh::Nodes &nodes,
                MPI_Comm comm)
          : dofs(forest), order(dealii::FETools::lexicographic_to_hierarchic_numbering<dim>(degree))
      {
        dofs.distribute_dofs(dealii::FE_Q<dim>(degree));
        nodes.owned = dofs.locally_owned_dofs();
        nodes.known = dealii::DoFTools::extract_locally_relevant_dofs(dofs);
        nodes.held.resize(nodes.owned.n_elements());
        places.emplace(nodes.owned, nodes.known, comm);
        reinit_constraints(constraints, nodes.owned, nodes.known);
        dealii::DoFTools::make_hanging_node_constraints(dofs, constraints);
        constraints.close();
      }

      /// This rank's indices of the nodes of a cell, along x, then y, then z.
      std::vector<unsigned> of(const typename dealii::Triangulation<dim>::cell_iterator &cell) const
      {
        std::vector<global_dof_index> numbers(order.size());
        typename dealii::DoFHandler<dim>::cell_iterator(&cell->get_triangulation(), cell->level(),
                                                        cell->index(), &dofs)
            ->get_dof_indices(numbers);
        std::vector<unsigned> local;
        for (const unsigned n : order)
          local.push_back(places->global_to_local(numbers[n]));
        return local;
      }

      /// Adds a weight times the value at a node to a row, in terms of nodes that do not hang.
      void add(Combinations &rows, unsigned node, double weight) const
      {
        const auto *masters = constraints.get_constraint_entries(places->local_to_global(node));
        if (masters == nullptr)
          return rows.add(node, weight);
        for (const auto &[master, part] : *masters)
          rows.add(places->global_to_local(master), part * weight);
      }

      dealii::DoFHandler<dim> dofs;
      std::vector<unsigned> order;
      std::optional<dealii::Utilities::MPI::Partitioner> places;
      dealii::AffineConstraints<double> constraints;
    };

    template <int dim>
    class Builder
    {
    public:
      Builder(MetalMesh &mesh_, const Facets &walls, const Grading &grading)
          : mesh(mesh_), plate(mesh.plate), element(mesh.element), forest(mesh.comm)
      {
        grow_forest(grading);
        nodes.emplace(forest, 2, mesh.nodes, mesh.comm);
        vertices.emplace(forest, 1, mesh.vertices, mesh.comm);

        const MetalQuadrature quadrature(dim, walls);
        shares.resize(forest.n_active_cells());
        for (const auto &cell : forest.active_cell_iterators())
          if (!cell->is_artificial())
            shares[cell->active_cell_index()] = quadrature.share(frame(cell).low, frame(cell).size);
        for (const auto &cell : forest.active_cell_iterators())
          if (cell->is_locally_owned() && has_metal(cell))
          {
            add_cell(cell, quadrature);
            add_jumps(cell);
          }
        describe_nodes();
      }

    private:
      using Iterator = typename dealii::Triangulation<dim>::cell_iterator;

      static Vec3 vector_of(const dealii::Point<dim> &point, double z)
      {
        return {point[0], point[1], dim == 3 ? point[dim - 1] : z};
      }

      static MetalMesh::Cell frame(const Iterator &cell)
      {
        const Vec3 low = vector_of(cell->vertex(0), 0);
        return {low, vector_of(cell->vertex((1 << dim) - 1), 1) - low, cell->level()};
      }

      bool has_metal(const Iterator &cell) const { return shares[cell->active_cell_index()] > negligible; }
      bool is_whole(const Iterator &cell) const { return shares[cell->active_cell_index()] > 1 - negligible; }

      void grow_forest(const Grading &grading)
      {
        dealii::Point<dim> low, high;
        for (int axis = 0; axis < dim; ++axis)
          std::tie(low[axis], high[axis]) = std::pair(plate.low[axis], plate.high[axis]);
        dealii::GridGenerator::subdivided_hyper_rectangle(
            forest, std::vector<unsigned>(grading.roots.begin(), grading.roots.begin() + dim), low, high);
        for (int level = 0; level < grading.levels(); ++level)
        {
          for (const auto &cell : forest.active_cell_iterators())
            if (cell->is_locally_owned() && cell->level() == level &&
                grading.splits(level, vector_of(cell->center(), 0)))
              cell->set_refine_flag();
          forest.execute_coarsening_and_refinement();
        }
      }

      void add_cell(const Iterator &cell, const MetalQuadrature &quadrature)
      {
        MetalMesh::Cell &added = mesh.cells.emplace_back(frame(cell));
        const std::vector<unsigned> its_nodes = nodes->of(cell);
        std::copy(its_nodes.begin(), its_nodes.end(), added.nodes.begin());
        if (!is_whole(cell))
          added.weights = quadrature.weights(added.low, added.size);
        for (std::size_t q = 0; q < added.weights.size(); ++q)
          added.weights[q] += filling * element.weights[q];
        for (const unsigned corner : vertices->of(cell))
        {
          vertices->add(mesh.corner_values, corner, 1);
          mesh.corner_values.end_row();
        }
      }

      /// A side belongs to the smaller of its cells, or else to the first.
      void add_jumps(const Iterator &cell)
      {
        for (const unsigned side : cell->face_indices())
          if (!cell->at_boundary(side))
            if (const Iterator other = cell->neighbor(side);
                other->is_active() && (other->level() < cell->level() || side % 2 == 1) && has_metal(other) &&
                !(is_whole(cell) && is_whole(other)))
              add_side({cell, other}, int(side / 2), side % 2 == 1 ? 2 : 0);
      }

      /// At the nodes of the first cell that have an index along an axis.
      void add_side(const std::array<Iterator, 2> &cells, int axis, std::size_t index)
      {
        const std::array frames = {frame(cells[0]), frame(cells[1])};
        const std::array numbers = {nodes->of(cells[0]), nodes->of(cells[1])};
        const double width = frames[0].size[axis];
        for (std::size_t node = 0; node < element.nodes; ++node)
          for (int derivative = 1; derivative <= 2 && Element::index(node, axis) == index; ++derivative)
          {
            // Simpson's rule on the side, of the square of the difference of the two polynomials in the cell.
            double weight = plate.metric(frames[0].point({0.5, 0.5, 0.5}).x) / (derivative == 1 ? 3 : 20);
            for (int along = 0; along < dim; ++along)
              weight *= frames[0].size[along] * (along == axis                      ? 1
                                                 : Element::index(node, along) == 1 ? 4.0 / 6
                                                                                    : 1.0 / 6);
            const Vec3 point = frames[0].point(Element::place_of(node));
            for (const std::size_t c : {0, 1})
              add_derivative(frames[c], numbers[c], point, axis, derivative,
                             (c == 0 ? 1 : -1) * std::sqrt(weight) *
                                 std::pow(width / frames[c].size[axis], derivative));
            mesh.jumps.end_row();
            mesh.jump_widths.push_back(width);
          }
      }

      void add_derivative(const MetalMesh::Cell &cell, const std::vector<unsigned> &numbers, Vec3 point,
                          int axis, int derivative, double factor)
      {
        std::array<std::array<double, 3>, dim> lines = {};
        for (int along = 0; along < dim; ++along)
          lines[along] = Element::along_line(std::round(4 * (point - cell.low)[along] / cell.size[along]) / 4,
                                             along == axis ? derivative : 0);
        for (std::size_t a = 0; a < element.nodes; ++a)
        {
          double weight = factor;
          for (int along = 0; along < dim; ++along)
            weight *= lines[along][Element::index(a, along)];
          if (weight != 0)
            mesh.jumps.add(numbers[a], weight);
        }
      }

      /// The sides keep their places, and one corner of the back keeps its height.
      unsigned char held_at(const Iterator &cell, std::size_t node) const
      {
        const auto is_on = [&](int axis, unsigned end)
        { return Element::index(node, axis) == 2 * std::size_t(end) && cell->at_boundary(2 * axis + end); };
        const bool is_pinned = is_on(0, 1) && is_on(1, 0) && (dim == 2 || is_on(2, 1));
        return (is_on(0, 0) || is_on(0, 1) ? 1 : 0) | (is_pinned ? 2 : 0) |
               (dim == 3 && (is_on(2, 0) || is_on(2, 1)) ? 4 : 0);
      }

      void describe_nodes()
      {
        // Each own node, with the corners of a cell that has it.
        std::vector<std::pair<std::size_t, std::size_t>> homes(mesh.nodes.held.size());
        std::vector<std::vector<unsigned>> corners;
        mesh.vertex_places.resize(mesh.vertices.held.size());
        for (const auto &cell : forest.active_cell_iterators())
        {
          if (!cell->is_locally_owned())
            continue;
          const std::vector<unsigned> its_nodes = nodes->of(cell),
                                      &its_corners = corners.emplace_back(vertices->of(cell));
          for (std::size_t a = 0; a < element.nodes; ++a)
            if (its_nodes[a] < homes.size())
            {
              homes[its_nodes[a]] = {corners.size() - 1, a};
              mesh.nodes.held[its_nodes[a]] |= held_at(cell, a);
            }
          for (unsigned c = 0; c < element.corners; ++c)
            if (its_corners[c] < mesh.vertex_places.size())
            {
              mesh.vertex_places[its_corners[c]] = vector_of(cell->vertex(c), 0);
              mesh.vertices.held[its_corners[c]] |=
                  held_at(cell, 2 * (c & 1) + 6 * (c >> 1 & 1) + 18 * (c >> 2));
            }
        }

        for (unsigned node = 0; node < homes.size(); ++node)
        {
          const auto [cell, a] = homes[node];
          if (nodes->constraints.is_constrained(nodes->places->local_to_global(node)))
          {
            mesh.hanging.push_back(node);
            nodes->add(mesh.hanging_values, node, 1);
            mesh.hanging_values.end_row();
          }
          else
            for (std::size_t c = 0; c < element.corners; ++c)
              if (const double weight = element.linear(a, c); weight != 0)
                vertices->add(mesh.node_values, corners[cell][c], weight);
          mesh.node_values.end_row();
        }
        for (unsigned vertex = 0; vertex < mesh.vertices.known.n_elements(); ++vertex)
          mesh.vertex_numbers.push_back(vertices->places->local_to_global(vertex));
      }

      MetalMesh &mesh;
      const Plate &plate;
      const Element &element;
      dealii::parallel::distributed::Triangulation<dim> forest;
      std::optional<Numbering<dim>> nodes, vertices;

      /// Of metal, in each active cell that this rank knows.
      std::vector<double> shares;
    };
  } // namespace

  MetalMesh::MetalMesh(const Plate &plate_, const Facets &walls, const Grading &grading, MPI_Comm comm_)
      : plate(plate_), element(Element::of(plate.dim)), comm(comm_)
  {
    if (plate.dim == 3)
      const Builder<3> builder(*this, walls, grading);
    else
      const Builder<2> builder(*this, walls, grading);
  }

  std::vector<double> MetalMesh::weights(const Cell &cell, bool as_if_whole) const
  {
    std::vector<double> all = cell.is_cut() && !as_if_whole ? cell.weights : element.weights;
    for (std::size_t q = 0; q < all.size(); ++q)
      all[q] *= cell.size.x * cell.size.y * cell.size.z * plate.metric(cell.point(element.points[q]).x);
    return all;
  }
} // namespace pitfront::stress
