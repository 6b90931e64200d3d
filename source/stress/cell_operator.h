#pragma once

#include "forms.h"

#include <deal.II/lac/la_parallel_vector.h>

#include <deque>

namespace pitfront::stress
{
  using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

  /**
   * The matrix of a Form with its ghost penalty, applied cell by cell. Whole cells of one size share their
   * matrix, so only the cut ones take memory. An unknown that hangs, is held or has no metal is zero in every
   * vector. Every call is collective.
   */
  class CellOperator
  {
  public:
    /// Keeps a reference to the mesh.
    CellOperator(const MetalMesh &mesh_, Form form_);

    /// All zeros, with room for the nodes of other ranks.
    Vector vector() const { return Vector(partitioner); }

    void vmult(Vector &result, const Vector &source) const;

    /// The value at every node that this rank knows, of those that hang too.
    void expand(Vector &values) const;

    /// The reverse: hands what has been added at any known node to the unknowns.
    void condense(Vector &sums) const;

    /// Cells that have the same matrix.
    struct Group
    {
      CellMatrix matrix;
      std::vector<std::size_t> cells;
    };

    const MetalMesh &mesh;
    const Form form;
    std::deque<Group> groups;

    /// Zero where there is no unknown. It is only rough beside a hanging node.
    Vector inverse_diagonal;

  private:
    void find_diagonal();
    void add_cells(const Group &group, double *sums, const double *values) const;

    template <unsigned components>
    void add_penalty(double *sums, const double *values) const;

    std::shared_ptr<const dealii::Utilities::MPI::Partitioner> partitioner;
    std::vector<double> penalties;

    mutable Vector expanded;
    mutable CellMatrix batch, batch_product;
    mutable dealii::Vector<double> single, single_product;
  };
} // namespace pitfront::stress
