#pragma once

#include <pitfront/front/box.h>
#include <pitfront/mesh/space.h>
#include <pitfront/parallel/sparse_matrix.h>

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
    /// A matrix over the nodes of a face, row by row.
    using FaceMatrix = std::array<double, 9>;

    /// Lays out the matrix. Keeps a reference to the space, which has been moved at least once.
    Laplacian(const Space &space_, const Box &box_);

    /// Integrates over the cells where they are now. Throws StepFailure if one is inverted.
    void assemble();

    /// Makes matrix() the stiffness plus a term for each of Space::faces, or for none.
    void set_face_terms(const std::vector<FaceMatrix> &terms);

    Mat matrix() const { return *stiffness; }

    /// From the values at the vertices to Q2, for multigrid; null for Q1.
    Mat prolongation() const { return from_vertices; }

    /// f = K x - load, with K the stiffness alone. `x_by_node` is node_values(x).
    void residual(Vec x, const std::vector<double> &x_by_node, std::vector<double> load, Vec f) const;

    /// The row of a node.
    PetscInt row(unsigned node) const { return rows[node]; }

    /// The value of a field at each node.
    std::vector<double> node_values(Vec field) const;

    const Space &space;
    const Box box;

  private:
    /// An unknown that a node of a cell depends on.
    struct Term
    {
      unsigned shape;
      unsigned node;
      double weight;
    };

    void make_prolongation();
    void expand(const Space::Cell &cell, std::vector<Term> &terms) const;

    std::vector<PetscInt> rows;

    /// For each node, its entry in Space::hanging, if it has one.
    std::vector<const Space::Hanging *> hanging;

    /// The owned nodes that keep a row of the identity.
    std::size_t bound_nodes = 0;

    std::vector<FaceMatrix> face_terms;

    std::optional<SparseMatrix> stiffness;
    std::optional<petsc::Gather> gather;
    petsc::Matrix from_vertices;
  };
} // namespace pitfront
