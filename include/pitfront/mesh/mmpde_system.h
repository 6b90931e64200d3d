#pragma once

#include <pitfront/base/ledger.h>
#include <pitfront/mesh/functional.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/parallel/newton.h>
#include <pitfront/parallel/sparse_matrix.h>

#include <optional>

namespace pitfront
{
  /// For each vertex: whether its x is prescribed, and whether its y.
  using FixedComponents = std::vector<std::array<bool, 2>>;

  /**
   * One backward Euler step of the gradient flow dx/dt = -(P / tau) dI/dx, with P = sqrt(M). The step
   * minimises the sum of G over the cells, plus drag h |x - start|^2 / 2 over the vertices, since 1 / P ~ h.
   */
  struct MmpdeStep
  {
    const Functional &functional;
    const Monitor &monitor;
    const FixedComponents &fixed;
    const std::vector<Vec2> &start;
    double drag = 0;

    /// If not, the vertices only make way for the prescribed move.
    bool relax = true;
  };

  /**
   * The equations of an MMPDE step for a region of the coarse mesh, outside which the vertices stand still.
   * Each rank owns an even share of the region's vertices, and works on the cells round them. Every call is
   * collective, and leaves the same mesh on all ranks, with no cell inverted.
   */
  class MmpdeSystem
  {
  public:
    /// `region` lists vertices in rising order.
    MmpdeSystem(CoarseMesh &mesh_, std::vector<unsigned> region_, const MmpdeStep &step_, MPI_Comm comm_,
                Ledger &ledger_);
    ~MmpdeSystem();

    /**
     * Moves the prescribed components to their targets, and the rest along with them by a graph Laplacian
     * with weights 1 / length^2. Vertices are held back wherever a cell would be crushed.
     */
    void extend(const std::vector<Vec2> &targets);

    /// Takes Newton steps. Returns the vertices at which the last one strained an edge by more than
    /// `tolerance`.
    std::vector<unsigned> minimise(int max_iterations, double tolerance);

    std::size_t size() const { return region.size(); }

  private:
    struct Cell
    {
      /// Into `local`.
      std::array<unsigned, 4> vertices;

      /// Whether this rank is the one that adds its energy.
      bool counted;
    };

    Quad quad(const Cell &cell) const;
    bool is_owned(unsigned vertex) const { return vertex < share.size(); }
    bool is_free(unsigned vertex, unsigned component) const;

    /// The entries of a vector for the vertices in `local` that belong to the region, and zero for the
    /// others.
    std::vector<Vec2> local_values(Vec vector) const;

    /// Makes `positions` and `sizes` those of x.
    void evaluate_at(Vec x);
    double objective(Vec x);
    void gradient(Vec x, Vec f);
    void assemble(const std::function<Functional::Hessian(std::size_t)> &cell_matrix, bool with_drag);

    /**
     * Shortens the step -y from `positions` until it crushes no cell. While it crushes more than the given
     * share of the cells it is shortened as a whole, which keeps it smooth; then only round those cells.
     */
    void limit_step(Vec y, double local_share) const;
    void publish();

    CoarseMesh &mesh;
    const std::vector<unsigned> region;
    const MmpdeStep &step;
    MPI_Comm comm;
    Ledger &ledger;
    mpi::Share share;

    /// The vertices of this rank's cells: its own, then the region's others, then those that stand still.
    std::vector<unsigned> local;
    std::size_t moving = 0;
    std::vector<Cell> cells;

    std::vector<Vec2> positions;
    std::vector<Jet> sizes;

    /// For each owned vertex.
    std::vector<double> drag;

    std::optional<SparseMatrix> matrix;
    petsc::Vector solution;
    std::optional<petsc::Gather> gather;
    std::optional<Newton> newton;

    /// Of the Hessian; lowered for a while when it proves indefinite.
    double exactness = 1;
    int stages_since_stuck = 0;
  };
} // namespace pitfront
