#include "cell_operator.h"

namespace pitfront::stress
{
  namespace
  {
    /// Of the ghost penalty. A larger one stiffens the metal at the wall, and a smaller one takes more
    /// iterations.
    constexpr double penalty = 0.02;

    /// Whole cells are multiplied so many at a time.
    constexpr std::size_t batch_cells = 32;
  } // namespace

  CellOperator::CellOperator(const MetalMesh &mesh_, Form form_) : mesh(mesh_), form(std::move(form_))
  {
    const dealii::IndexSet components = dealii::complete_index_set(form.components);
    partitioner = std::make_shared<dealii::Utilities::MPI::Partitioner>(
        mesh.nodes.owned.tensor_product(components), mesh.nodes.known.tensor_product(components), mesh.comm);
    expanded = vector();
    const std::size_t size = form.components * mesh.element.nodes;
    batch.reinit(size, batch_cells);
    batch_product.reinit(size, batch_cells);
    single.reinit(size);
    single_product.reinit(size);

    std::map<int, Group *> whole;
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
    {
      const MetalMesh::Cell &cell = mesh.cells[c];
      Group *own = nullptr, *&group = cell.is_cut() || mesh.plate.is_axisymmetric ? own : whole[cell.level];
      if (group == nullptr)
        group = &groups.emplace_back(Group{form.matrix(cell, mesh.weights(cell)), {}});
      group->cells.push_back(c);
    }
    for (const double width : mesh.jump_widths)
      penalties.push_back(penalty * form.stiffness(width));
    find_diagonal();
  }

  void CellOperator::find_diagonal()
  {
    const unsigned width = form.components;
    Vector &diagonal = inverse_diagonal = vector();
    double *sums = diagonal.begin();
    for (const Group &group : groups)
      for (const std::size_t c : group.cells)
        for (unsigned n = 0; n < group.matrix.m(); ++n)
          sums[width * mesh.cells[c].nodes[n / width] + n % width] += group.matrix(n, n);
    for (std::size_t row = 0; row < mesh.jumps.size(); ++row)
      for (const auto [node, weight] : mesh.jumps[row])
        for (const auto [other, other_weight] : mesh.jumps[row])
          for (unsigned c = 0; c < width && node == other; ++c)
            sums[width * node + c] += penalties[row] * weight * other_weight;
    diagonal.compress(dealii::VectorOperation::add);

    for (std::size_t row = 0; row < mesh.hanging.size(); ++row)
      for (unsigned c = 0; c < width; ++c)
      {
        const double own = std::exchange(sums[width * mesh.hanging[row] + c], 0);
        for (const auto [master, weight] : mesh.hanging_values[row])
          sums[width * master + c] += weight * weight * own;
      }
    diagonal.compress(dealii::VectorOperation::add);
    for (std::size_t n = 0; n < diagonal.locally_owned_size(); ++n)
      sums[n] =
          sums[n] > 0 && (width == 1 || (mesh.nodes.held[n / width] >> n % width & 1) == 0) ? 1 / sums[n] : 0;
  }

  void CellOperator::expand(Vector &values) const
  {
    // Only its owner is sure to know what a node hangs on.
    const unsigned width = form.components;
    double *at = values.begin();
    values.update_ghost_values();
    for (std::size_t row = 0; row < mesh.hanging.size(); ++row)
      for (const auto [master, weight] : mesh.hanging_values[row])
        for (unsigned c = 0; c < width; ++c)
          at[width * mesh.hanging[row] + c] += weight * at[width * master + c];
    values.update_ghost_values();
  }

  void CellOperator::condense(Vector &sums) const
  {
    const unsigned width = form.components;
    double *at = sums.begin();
    sums.compress(dealii::VectorOperation::add);
    for (std::size_t row = 0; row < mesh.hanging.size(); ++row)
      for (const auto [master, weight] : mesh.hanging_values[row])
        for (unsigned c = 0; c < width; ++c)
          at[width * master + c] += weight * at[width * mesh.hanging[row] + c];
    sums.compress(dealii::VectorOperation::add);
    for (std::size_t n = 0; n < sums.locally_owned_size(); ++n)
      at[n] = inverse_diagonal.begin()[n] > 0 ? at[n] : 0;
  }

  void CellOperator::add_cells(const Group &group, double *sums, const double *values) const
  {
    const std::size_t width = form.components, nodes = mesh.element.nodes;
    for (std::size_t first = 0; first < group.cells.size(); first += batch_cells)
    {
      const std::size_t count = std::min(batch_cells, group.cells.size() - first);
      double *in = count == 1 ? single.begin() : &batch(0, 0);
      for (std::size_t c = first; c < first + count; ++c)
        for (std::size_t a = 0; a < nodes; ++a)
          for (std::size_t n = 0; n < width; ++n)
            *in++ = values[width * mesh.cells[group.cells[c]].nodes[a] + n];
      if (count == 1)
        group.matrix.vmult(single_product, single);
      else
        group.matrix.mmult(batch_product, batch);
      const double *out = count == 1 ? single_product.begin() : &batch_product(0, 0);
      for (std::size_t c = first; c < first + count; ++c)
        for (std::size_t a = 0; a < nodes; ++a)
          for (std::size_t n = 0; n < width; ++n)
            sums[width * mesh.cells[group.cells[c]].nodes[a] + n] += *out++;
    }
  }

  template <unsigned components>
  void CellOperator::add_penalty(double *sums, const double *values) const
  {
    for (std::size_t row = 0; row < mesh.jumps.size(); ++row)
    {
      std::array<double, components> jump = {};
      for (const auto [node, weight] : mesh.jumps[row])
        for (unsigned c = 0; c < components; ++c)
          jump[c] += weight * values[components * node + c];
      for (double &one : jump)
        one *= penalties[row];
      for (const auto [node, weight] : mesh.jumps[row])
        for (unsigned c = 0; c < components; ++c)
          sums[components * node + c] += weight * jump[c];
    }
  }

  void CellOperator::vmult(Vector &result, const Vector &source) const
  {
    expanded.copy_locally_owned_data_from(source);
    expand(expanded);
    result = 0;
    for (const Group &group : groups)
      add_cells(group, result.begin(), expanded.begin());
    const std::array by_components = {&CellOperator::add_penalty<1>, &CellOperator::add_penalty<2>,
                                      &CellOperator::add_penalty<3>};
    (this->*by_components[form.components - 1])(result.begin(), expanded.begin());
    condense(result);
  }
} // namespace pitfront::stress
