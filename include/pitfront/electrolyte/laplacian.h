#pragma once

#include <pitfront/electrolyte/wall.h>
#include <pitfront/front/box.h>
#include <pitfront/mesh/space.h>
#include <pitfront/parallel/sparse_matrix.h>
#include <pitfront/physics/stiffness.h>

#include <optional>

namespace pitfront
{
  /**
   * The stiffness matrix of Laplace's equation in the electrolyte,
   * weighted by Box::thickness(). Nodes on a grounded top and hanging nodes keep a row of the identity. Every
   * call is collective.
   */
  class Laplacian final : public Stiffness
  {
  public:
    /// A matrix over the nodes of a face, row by row.
    using FaceMatrix = std::array<double, 9>;

    enum class Top
    {
      grounded,
      insulating
    };

    /// Lays out the matrix. Keeps a reference to the space, which has been moved at least once.
    Laplacian(const Space &space_, const Box &box_, Top top_ = Top::grounded);

    /// Integrates over the cells where they are now. Throws StepFailure if one is inverted.
    void assemble();

    /// Makes matrix() the stiffness plus a term for each of Space::faces, or for none.
    void set_face_terms(std::vector<FaceMatrix> terms);

    /// f = K x - load, with K the stiffness alone. `by_node` is node_values(x).
    void residual(Vec x, const std::vector<double> &by_node, std::vector<double> load, Vec f) const;

    /// The row of a node.
    PetscInt row(unsigned node) const { return rows[node]; }

    /// Sets a field's values on the front to these, which are against arc length.
    void set_on_front(const Profile &values, Vec field) const;

    MPI_Comm comm() const override { return space.comm(); }
    Mat matrix() const override { return *stiffness; }

    /// From the values at the vertices to Q2; null for Q1.
    Mat prolongation() const override { return from_vertices; }

    std::vector<double> node_values(Vec field) const override;
    std::vector<double> values_at(const std::vector<WallPoint> &points,
                                  const std::vector<double> &by_node) const override;
    void set_wall_terms(const std::vector<WallPoint> &points, const std::vector<double> &slopes) override;
    void residual(Vec x, const std::vector<double> &by_node, const std::vector<WallPoint> &points,
                  const std::vector<double> &fluxes, Vec f) const override;
    double mean_on_top(const std::vector<double> &by_node) const override;

    /// From its first call on, assemble() keeps that one up to date too.
    Stiffness &grounded() override;
    Network::Builder network(const std::vector<WallPoint> &points) const override;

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

    bool is_held(std::size_t node) const { return top == Top::grounded && space.on_top[node]; }
    void make_prolongation();
    void expand(const Space::Cell &cell, std::vector<Term> &terms) const;

    Top top;
    std::unique_ptr<Laplacian> grounded_twin;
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
