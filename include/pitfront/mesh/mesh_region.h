#pragma once

#include <pitfront/mesh/functional.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/parallel/sparse_matrix.h>

#include <optional>

namespace pitfront
{
  /// For each vertex: whether its x is prescribed, and whether its y.
  using FixedComponents = std::vector<std::array<bool, 2>>;

  /**
   * Some vertices of the coarse mesh as distributed unknowns, while the others stand still. Each rank owns an
   * even share of them, and works on the cells round those. Unknown 2 v + c of a rank is component c of its
   * vertex v. Calls that take or give a vector are collective.
   */
  class MeshRegion
  {
  public:
    struct Cell
    {
      /// Into `vertices`.
      std::array<unsigned, 4> corners;

      /// Whether this rank is the one that counts it in a sum over the cells.
      bool counted;
    };

    /// `members` lists vertices in rising order. Keeps references to the mesh and to `fixed`. Collective.
    MeshRegion(CoarseMesh &mesh_, std::vector<unsigned> members_, const FixedComponents &fixed_,
               MPI_Comm comm_);

    std::size_t size() const { return members.size(); }
    std::size_t owned() const { return share.size(); }

    /// For unknown k of this rank, or a later one that it only reads.
    bool is_free(std::size_t k) const { return k < 2 * moving && !fixed[vertices[k / 2]][k % 2]; }

    /// The same for entry i of a cell's gradient.
    static std::size_t unknown(const Cell &cell, std::size_t i)
    {
      return 2 * std::size_t{cell.corners[i / 2]} + i % 2;
    }
    static double component(Vec2 v, std::size_t k) { return k % 2 == 0 ? v.x : v.y; }

    Quad quad(const Cell &cell) const;

    /// The cell after the step -back.
    Quad quad(const Cell &cell, const std::vector<Vec2> &back) const;

    /// The entries of a vector at each of `vertices`; zero at those that stand still.
    std::vector<Vec2> values(Vec vector) const;

    /// Makes `positions` those of x, and returns whether they have changed.
    bool move_to(Vec x);

    /// Fills the matrix from one for each cell and a diagonal for each owned vertex. A prescribed component
    /// is left with its diagonal entry alone.
    void assemble(const std::function<Functional::Hessian(std::size_t)> &cell_matrix,
                  const std::vector<double> &diagonal);

    /**
     * Shortens the step -y from `positions` until it crushes no cell. While it crushes more than a few it is
     * shortened as a whole, which keeps it smooth; then, if `locally`, only round those cells.
     */
    void limit_step(Vec y, bool locally) const;

    /// Moves the mesh to `solution` on every rank.
    void publish();

    MPI_Comm comm;

    /// Those of this rank's cells: its own, then the region's others, then those that stand still.
    std::vector<unsigned> vertices;
    std::vector<Vec2> positions;
    std::vector<Cell> cells;

    std::optional<SparseMatrix> matrix;
    petsc::Vector solution;

  private:
    /// Fills `vertices`, `positions` and `cells`, and returns the global index of each unknown that this rank
    /// reads.
    std::vector<PetscInt> collect_cells();

    CoarseMesh &mesh;
    const std::vector<unsigned> members;
    const FixedComponents &fixed;
    mpi::Share share;

    /// How many of `vertices` belong to the region.
    std::size_t moving = 0;
    std::optional<petsc::Gather> gather;
  };

  /// Twice the area of the triangle at corner c.
  inline double corner_area(const Quad &quad, std::size_t c)
  {
    return cross(quad[(c + 1) % 4] - quad[c], quad[(c + 3) % 4] - quad[c]);
  }
} // namespace pitfront
