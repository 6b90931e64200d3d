#pragma once

#include <pitfront/mesh/cell_map.h>

namespace pitfront
{
  /**
   * The continuous Q1 or Q2 functions on a forest's active cells, laid out in plain arrays for kernels that
   * run many times. A node is the place of one of the potential's unknowns among those that this rank needs,
   * with its own first. When the forest has adapted, it needs a new one.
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
      /// The columns of the Jacobian of a cell with N nodes. These may be shifted, which saves digits.
      template <std::size_t N>
      std::pair<Vec2, Vec2> tangents(const std::array<Vec2, N> &nodes) const
      {
        Vec2 along_u;
        Vec2 along_v;
        for (std::size_t i = 0; i < N; ++i)
        {
          along_u = along_u + gradient[i].x * nodes[i];
          along_v = along_v + gradient[i].y * nodes[i];
        }
        return {along_u, along_v};
      }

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

    /// The top of the box is at y = `height`.
    Space(const Forest &forest, const MovingLevel &level, double height);

    /**
     * Completes a displacement of the moving level: gives every node the place that the map has for it.
     * Beside a kink, the polynomial of a cell and its hanging nodes may follow the map badly; the moving cell
     * is then eased until they are good. Collective.
     */
    void move(CellMap &map, Forest::Vector &displacement);

    /// Of the worst active cell. Collective.
    double min_scaled_jacobian() const;

    Quad quad(const Cell &cell) const
    {
      return {positions[cell[0]], positions[cell[1]], positions[cell[3]], positions[cell[2]]};
    }

    /// The first N nodes of a cell, as seen from the first.
    template <std::size_t N>
    std::array<Vec2, N> offsets(const Cell &cell) const
    {
      std::array<Vec2, N> result;
      for (std::size_t i = 0; i < N; ++i)
        result[i] = positions[cell[i]] - positions[cell[0]];
      return result;
    }

    /// The values of the shape functions of a face, in the order of its nodes, a fraction of the way along
    /// it.
    std::array<double, 3> face_shape(double t) const;

    /// The two nodes of a face between which that place lies, and the fraction of the way from the first.
    std::tuple<unsigned, unsigned, double> linear_piece(double t) const
    {
      t = std::clamp(t, 0.0, 1.0);
      if (element.degree == 1)
        return {0, 1, t};
      return t < 0.5 ? std::tuple(0U, 2U, 2 * t) : std::tuple(2U, 1U, 2 * t - 1);
    }

    /// The least and the greatest arc length on `faces`; zero if there are none.
    std::pair<double, double> arc_range() const;

    MPI_Comm comm() const { return communicator; }

    const dealii::FE_Q<2> element;
    const std::vector<GaussPoint> gauss_points;

    std::vector<Cell> cells;
    std::vector<Face> faces;
    std::vector<Hanging> hanging;

    /// On all ranks.
    std::size_t all_cells;

    /// The first `owned` nodes are this rank's, and the first `used` are those of its cells.
    std::size_t owned;
    std::size_t used = 0;

    /// For each node.
    std::vector<dealii::types::global_dof_index> dofs;
    std::vector<bool> on_top;

    /// For each used node: its reference plus its displacement.
    std::vector<Vec2> positions;

  private:
    class Builder;

    void place_nodes(const CellMap &map, std::size_t moving_cell);
    void place_hanging_nodes();
    bool has_bad_cell(std::size_t moving_cell) const;

    MPI_Comm communicator;

    /// For each used node: where it is without displacement, and where the displacement has its components.
    std::vector<Vec2> references;
    std::vector<std::array<unsigned, 2>> entries;

    /// For each of `cells`, and for each of `faces` its cell.
    std::vector<Place> places;
    std::vector<std::size_t> face_cells;

    /// Where those of each moving cell start in `cells` and `faces`, and where the last end.
    std::vector<std::size_t> first_cell;
    std::vector<std::size_t> first_face;
  };
} // namespace pitfront
