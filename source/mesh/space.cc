#include <pitfront/mesh/space.h>
#include <pitfront/parallel/deal_ii_versions.h>
#include <pitfront/parallel/mpi.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>

#include <set>

namespace pitfront
{
  namespace
  {
    /// The least scaled Jacobian of a cell that is bent, and its least Jacobian at a Gauss point over the
    /// mean.
    constexpr double worst_bent_corner = 0.22;
    constexpr double worst_bent_interior = 0.1;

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
  } // namespace

  Space::Space(const Forest &forest_, unsigned degree)
      : forest(forest_), element(degree), gauss_points(tabulate(element)), dof_handler(forest.triangulation)
  {
    dof_handler.distribute_dofs(element);
    relevant = dealii::DoFTools::extract_locally_relevant_dofs(dof_handler);
    const auto node_of = [&](dealii::types::global_dof_index dof)
    { return static_cast<unsigned>(relevant.index_within_set(dof)); };

    std::vector<dealii::types::global_dof_index> dofs(element.n_dofs_per_cell());
    std::vector<std::pair<Forest::Place, Cell>> ghosts;
    for (const auto &cell : dof_handler.active_cell_iterators())
    {
      if (cell->is_artificial())
        continue;
      cell->get_dof_indices(dofs);
      Cell nodes = {};
      std::transform(dofs.begin(), dofs.end(), nodes.begin(), node_of);
      (cell->is_locally_owned() ? placed : ghosts).emplace_back(Forest::Place(cell, *forest.topology), nodes);
      if (cell->is_locally_owned())
        cells.push_back(nodes);
    }
    placed.insert(placed.end(), ghosts.begin(), ghosts.end());

    // A node is on the top if all the coarse vertices that have weight there are.
    positions.resize(relevant.n_elements());
    on_top.resize(relevant.n_elements(), false);
    for (const auto &[place, nodes] : placed)
    {
      const Topology::Cell &vertices = forest.topology->cells[place.coarse_cell];
      const auto is_top = [&](unsigned v) { return forest.topology->on_box[v][1]; };
      for (unsigned i = 0; i < dofs.size() && std::any_of(vertices.begin(), vertices.end(), is_top); ++i)
      {
        const CellMap::Weights weights = place.weights(element.unit_support_point(i));
        double below = 0;
        for (std::size_t c = 0; c < 4; ++c)
          below += is_top(vertices[c]) ? 0 : weights[c];
        on_top[nodes[i]] = below == 0;
      }
    }

    dealii::AffineConstraints<double> constraints;
    reinit_constraints(constraints, dof_handler.locally_owned_dofs(), relevant);
    dealii::DoFTools::make_hanging_node_constraints(dof_handler, constraints);
    constraints.close();
    for (const auto &line : constraints.get_lines())
    {
      hanging.push_back({node_of(line.index), {}});
      for (const auto &[master, weight] : line.entries)
        hanging.back().masters.emplace_back(node_of(master), weight);
    }
  }

  void Space::move(CellMap map)
  {
    for (;;)
    {
      place_nodes(map);
      const std::vector<std::size_t> overbent = mpi::all_gather(overbent_cells(map), comm());
      if (overbent.empty())
        return;
      for (const std::size_t cell : std::set(overbent.begin(), overbent.end()))
        map.straighten(cell);
    }
  }

  std::vector<std::size_t> Space::overbent_cells(const CellMap &map) const
  {
    std::vector<std::size_t> found;
    for (std::size_t c = 0; c < cells.size(); ++c)
    {
      if (!map.is_bent(placed[c].first.coarse_cell))
        continue;
      const Quad corners = quad(cells[c]);
      const double mean = cross(corners[2] - corners[0], corners[3] - corners[1]) / 2;
      const auto is_crushed = [&](const GaussPoint &point)
      {
        Vec2 along_u;
        Vec2 along_v;
        for (unsigned i = 0; i < element.n_dofs_per_cell(); ++i)
        {
          along_u = along_u + point.gradient[i].x * (positions[cells[c][i]] - corners[0]);
          along_v = along_v + point.gradient[i].y * (positions[cells[c][i]] - corners[0]);
        }
        return cross(along_u, along_v) < worst_bent_interior * mean;
      };
      if (scaled_jacobian(corners) < worst_bent_corner ||
          std::any_of(gauss_points.begin(), gauss_points.end(), is_crushed))
        found.push_back(placed[c].first.coarse_cell);
    }
    return found;
  }

  void Space::place_nodes(const CellMap &map)
  {
    const std::vector<dealii::Point<2>> &unit_points = element.get_unit_support_points();
    faces.clear();
    for (std::size_t c = 0; c < placed.size(); ++c)
    {
      const auto &[place, nodes] = placed[c];
      const bool lines_metal = c < cells.size() && place.coarse_cell + 1 < map.boundary.nodes.size();
      std::array<std::pair<double, unsigned>, 3> on_metal;
      std::size_t found = 0;
      for (std::size_t i = 0; i < unit_points.size(); ++i)
      {
        const CellMap::Weights weights = place.weights(unit_points[i]);
        positions[nodes[i]] = map.point(place.coarse_cell, weights);
        if (lines_metal && weights[2] == 0 && weights[3] == 0)
          on_metal[found++] = {map.arc(place.coarse_cell, weights), nodes[i]};
      }

      // The element numbers its vertices first.
      if (found == 0)
        continue;
      const auto [left, right] = std::minmax(on_metal[0], on_metal[1]);
      faces.push_back({{left.second, right.second, on_metal[found - 1].second}, {left.first, right.first}});
    }

    for (const Hanging &node : hanging)
    {
      Vec2 sum;
      for (const auto &[master, weight] : node.masters)
        sum = sum + weight * positions[master];
      positions[node.node] = sum;
    }
  }

  double Space::min_scaled_jacobian() const
  {
    double least = 1;
    for (const Cell &cell : cells)
      least = std::min(least, scaled_jacobian(quad(cell)));
    return mpi::min(least, comm());
  }

  std::array<double, 3> Space::face_shape(double t) const
  {
    if (element.degree == 1)
      return {1 - t, t, 0};
    return {(1 - t) * (1 - 2 * t), t * (2 * t - 1), 4 * t * (1 - t)};
  }
} // namespace pitfront
