#pragma once

#include <pitfront/octree/cut_mesh.h>
#include <pitfront/parallel/sparse_matrix.h>
#include <pitfront/physics/stiffness.h>

namespace pitfront
{
  /**
   * Laplace's equation on cut cells. The matrix is a shell that multiplies cell by cell, where whole cells
   * share theirs, and that of trilinear elements is assembled for multigrid. Nodes on a grounded top keep a
   * row of the identity.
   */
  class CutLaplacian final : public Stiffness
  {
  public:
    /// Keeps a reference to the mesh.
    CutLaplacian(const CutMesh &mesh_, bool grounded_top_);
    CutLaplacian(const CutLaplacian &) = delete;
    CutLaplacian &operator=(const CutLaplacian &) = delete;

    MPI_Comm comm() const override { return mesh.comm; }
    Mat matrix() const override { return shell; }
    Mat prolongation() const override { return interpolation; }
    Mat coarse_matrix() const override { return *coarse; }
    double slack() const override;

    std::vector<double> node_values(Vec field) const override { return gather(field); }
    std::vector<double> values_at(const std::vector<WallPoint> &points,
                                  const std::vector<double> &by_node) const override;
    void set_wall_terms(const std::vector<WallPoint> &points, const std::vector<double> &slopes) override;
    void residual(Vec x, const std::vector<double> &by_node, const std::vector<WallPoint> &points,
                  const std::vector<double> &fluxes, Vec f) const override;

    double mean_on_top(const std::vector<double> &by_node) const override;
    Stiffness &grounded() override;
    Network::Builder network(const std::vector<WallPoint> &points) const override;

    /// Sets each node of a field to the mean of the values that cells give it, by their weights.
    void set_means(const std::vector<double> &weighted_sums, const std::vector<double> &sums_of_weights,
                   Vec field) const;

  private:
    /// Of a cell that is all electrolyte.
    element::Tensor whole_stiffness(const Octant &octant) const;
    element::Term whole_matrix(const CutMesh::Cell &cell) const;

    bool is_held(unsigned node) const { return grounded_top && mesh.unknowns.on_top[node]; }

    /// Returns the values at the held nodes, and makes them zero.
    std::vector<double> take_held(std::vector<double> &by_node) const;

    /// Puts sums over this rank's cells into y, but for the held nodes, which get their value in `held`.
    void finish(std::vector<double> &sums, const std::vector<double> &held, Vec y) const;

    void multiply(Vec x, Vec y) const;
    void diagonal(Vec y) const;
    void prolong(Vec x, Vec y) const;
    void restrict(Vec x, Vec y) const;
    void make_prolongation();

    /// Calls visit(cell, its matrix, a factor on that) for each cell, and keeps what the products need.
    template <typename Visit>
    void make_matrices(const std::vector<WallPoint> &points, const std::vector<double> &slopes,
                       const Visit &visit);

    const CutMesh &mesh;
    bool grounded_top;
    std::unique_ptr<CutLaplacian> grounded_twin;
    petsc::Matrix shell;
    petsc::Gather gather;

    /// One over the number of ranks that have each node.
    std::vector<double> shares;
    std::vector<unsigned> held_nodes;

    mutable std::map<std::pair<const element::Constraints *, int>, element::Matrix> whole_matrices;
    std::vector<element::Term> whole_cells;
    BlockList<element::Batch> other_cells;

    /// Of the magnitudes in each row, over this rank's cells.
    std::vector<double> row_sums;

    std::optional<SparseMatrix> coarse;
    std::optional<petsc::Gather> gather_corners;
    petsc::Matrix interpolation;

    /// The prolongation on this rank.
    struct Weight
    {
      unsigned node;
      unsigned corner;
      float value;
    };
    std::vector<Weight> weights;
  };
} // namespace pitfront
