#pragma once

#include <pitfront/front/box.h>
#include <pitfront/mesh/space.h>
#include <pitfront/parallel/petsc.h>

#include <optional>

namespace pitfront
{
  /**
   * The stiffness matrix of Laplace's equation in the electrolyte, for a field that is zero on the top,
   * weighted by Box::thickness(). Nodes on the top and hanging nodes keep a row of the identity. Every call
   * is collective.
   */
  class Laplacian
  {
  public:
    /// Lays out the matrix. Keeps a reference to the space.
    Laplacian(const Space &space_, const Box &box_);

    /// Integrates over the cells where they are now. Throws StepFailure if one is inverted.
    void assemble();

    Mat matrix() const { return stiffness; }

    /// The row of a node.
    PetscInt row(unsigned node) const { return rows[node]; }

    /// The value of a field at each node.
    std::vector<double> node_values(Vec field) const;

    /// Adds to the rows of a vector, given a value for each node that is zero at hanging nodes.
    void add_to(Vec vector, const std::vector<double> &by_node) const { gather->add_to(vector, by_node); }

    const Space &space;
    const Box box;

  private:
    /// An unknown that a node of a cell depends on.
    struct Term
    {
      unsigned shape;
      PetscInt row;
      double weight;
    };

    void expand(const Space::Cell &cell, std::vector<Term> &terms) const;

    std::vector<PetscInt> rows;

    /// For each node, its entry in Space::hanging, if it has one.
    std::vector<const Space::Hanging *> hanging;

    std::size_t identity_rows = 0;
    std::size_t entries = 0;
    petsc::Matrix stiffness;
    std::optional<petsc::Gather> gather;
  };
} // namespace pitfront
