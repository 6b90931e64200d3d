#pragma once

#include <pitfront/mesh/forest.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/lac/affine_constraints.h>

namespace pitfront
{
  /**
   * The continuous Q1 or Q2 functions on the active cells, with the displacement field that carries those
   * cells to where they are now, in the same space. Both are laid out in plain arrays, for kernels that run
   * many times. A node is the place of a degree of freedom among those that are relevant to this rank.
   */
  class Space
  {
  public:
    static constexpr unsigned max_nodes_per_cell = 9;

    /// The nodes of an owned cell, in the order of the finite element.
    using Cell = std::array<unsigned, max_nodes_per_cell>;

    /// A face of an owned cell that lies on the metal.
    struct Face
    {
      /// Left end, right end, and for Q2 the middle.
      std::array<unsigned, 3> nodes = {};
      std::array<double, 2> arcs = {};
    };

    /// The shape functions at a Gauss point of the unit square.
    struct GaussPoint
    {
      double weight = 0;
      std::array<double, max_nodes_per_cell> value = {};
      std::array<Vec2, max_nodes_per_cell> gradient = {};
    };

    /// A node whose value follows from that of others.
    struct Hanging
    {
      unsigned node = 0;
      std::vector<std::pair<unsigned, double>> masters;
    };

    /// Numbers the unknowns of a forest, which must outlive this and not change. Collective.
    Space(const Forest &forest_, unsigned degree);

    /**
     * Moves the nodes to where the map says. Beside a kink, the polynomial of a cell and its hanging nodes
     * may follow the map badly; the coarse cell is then straightened until they are good. Collective.
     */
    void move(CellMap map);

    /// Of the worst active cell. Collective.
    double min_scaled_jacobian() const;

    Quad quad(const Cell &cell) const
    {
      return {positions[cell[0]], positions[cell[1]], positions[cell[3]], positions[cell[2]]};
    }

    /// The values of the shape functions of a face, in the order of its nodes, a fraction of the way along
    /// it.
    std::array<double, 3> face_shape(double t) const;

    MPI_Comm comm() const { return forest.triangulation.get_communicator(); }

    const Forest &forest;
    const dealii::FE_Q<2> element;
    const std::vector<GaussPoint> gauss_points;
    dealii::DoFHandler<2> dof_handler;
    dealii::IndexSet relevant;

    std::vector<Cell> cells;
    std::vector<Face> faces;
    std::vector<Hanging> hanging;

    /// For each node.
    std::vector<Vec2> positions;
    std::vector<bool> on_top;

  private:
    void place_nodes(const CellMap &map);

    /// The bent coarse cells that hold a bad cell of this rank, with repeats.
    std::vector<std::size_t> overbent_cells(const CellMap &map) const;

    /// The cells that place the nodes: the owned ones, in the order of `cells`, and then the ghosts.
    std::vector<std::pair<Forest::Place, Cell>> placed;
  };
} // namespace pitfront
