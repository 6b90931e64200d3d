#pragma once

#include <pitfront/mesh/functional.h>
#include <pitfront/mesh/moving_level.h>
#include <pitfront/parallel/sparse_matrix.h>

#include <optional>

namespace pitfront
{
  /// For each vertex: whether its x is prescribed, and whether its y.
  using FixedComponents = std::vector<std::array<bool, 2>>;

  /**
   * The displacements of some vertices of the moving level as the unknowns of a system, while the others
   * stand still. A rank works on its own cells round them. Its unknown 2 v + c is component c of its vertex
   * v. Calls that take or give a vector are collective on the region's communicator.
   */
  class MeshRegion
  {
  public:
    /// Into `vertices`.
    using Cell = std::array<unsigned, 4>;

    /**
     * `members` lists vertices of the level in rising order. If `alone`, none of them is shared and the
     * region is this rank's affair. Otherwise the ranks agree on the shared ones, and this is collective.
     */
    MeshRegion(const MovingLevel &level, const std::vector<unsigned> &members, bool alone);

    /// Starts from a displacement of the level.
    void load(const std::vector<Vec2> &displacement, const FixedComponents &fixed);

    /// Gives the members their displacements in `solution`.
    void store(std::vector<Vec2> &displacement);

    bool is_free(std::size_t k) const { return free[k] != 0; }

    /// The unknown for entry i of a cell's gradient.
    static std::size_t unknown(const Cell &cell, std::size_t i)
    {
      return 2 * std::size_t{cell[i / 2]} + i % 2;
    }
    static double component(Vec2 v, std::size_t k) { return k % 2 == 0 ? v.x : v.y; }

    Vec2 position(std::size_t v) const { return references[v] + displacements[v]; }
    Quad quad(const Cell &cell) const
    {
      return {position(cell[0]), position(cell[1]), position(cell[2]), position(cell[3])};
    }

    /// The cell after the step -back.
    Quad quad(const Cell &cell, const std::vector<Vec2> &back) const;

    /// The entries of a vector at each of `vertices`; zero at those that stand still.
    std::vector<Vec2> values(Vec vector) const;

    /// Makes a vector the sum of what the ranks have for each free unknown.
    void sum_into(Vec vector, std::vector<double> by_unknown) const;

    /// Makes `displacements` those of x, and returns whether they have changed.
    bool move_to(Vec x);

    /// Fills the matrix from one for each cell and a diagonal for each owned vertex. A prescribed component
    /// is left with its diagonal entry alone.
    void assemble(const std::function<Functional::Hessian(std::size_t)> &cell_matrix,
                  const std::vector<double> &diagonal);

    /**
     * Shortens the step -y from `displacements` until it crushes no cell. While it crushes more than a few it
     * is shortened as a whole, which keeps it smooth; then, if `locally`, only round those cells.
     */
    void limit_step(Vec y, bool locally) const;

    MPI_Comm comm;

    /// Those of the level that the cells have: `owned` members, then the others up to `moving`, then the
    /// rest.
    std::vector<unsigned> vertices;
    std::size_t owned = 0;
    std::size_t moving = 0;

    std::vector<Vec2> displacements;
    std::vector<Cell> cells;

    std::optional<SparseMatrix> matrix;
    petsc::Vector solution;

  private:
    void collect_cells(const MovingLevel &level);

    /// The global index of each unknown that this rank reads.
    std::vector<PetscInt> number_unknowns(const MovingLevel &level) const;

    std::vector<Vec2> references;
    std::vector<char> free;
    std::optional<petsc::Gather> gather;
  };
} // namespace pitfront
