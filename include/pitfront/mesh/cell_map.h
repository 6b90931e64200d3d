#pragma once

#include <pitfront/mesh/boundary.h>
#include <pitfront/mesh/moving_level.h>

namespace pitfront
{
  /**
   * The exact shape of this rank's moving cells, which places the nodes of the finer ones. It is bilinear,
   * with two exceptions. A cell on the metal bends to follow the manifold, as far as it can without becoming
   * a bad cell. And the finest cells at a corner of the front may shrink towards it, which resolves the
   * singularity there without a pass of p4est, wherever the corner is handed over to.
   */
  class CellMap
  {
  public:
    /// Keeps references to all but the displacement of the level's vertices.
    CellMap(const MovingLevel &level_, std::vector<Vec2> displacement_, const Boundary &boundary_,
            const FrontManifold &manifold_);

    /// For a point of a cell's unit square, as Place has it.
    Vec2 point(std::size_t cell, Vec2 unit) const;
    Quad quad(std::size_t cell, const Place &place) const;

    /// The arc length that a point on the first edge of a cell on the metal stands for.
    double arc(std::size_t cell, double along) const;

    bool is_bilinear(std::size_t cell) const { return bend[cell] == 0 && !is_shrunk(cell); }

    /**
     * Takes cells a step back towards their bilinear shape: they shrink less, or else bend less. Returns all
     * of this rank's cells that have changed. misfit() does not count this. Collective.
     */
    std::vector<std::size_t> ease(const std::vector<std::size_t> &cells);

    /// The largest gap that remains between a face and the front, over the length of that face. Tips are not
    /// counted.
    double misfit() const { return worst_misfit; }

    /// How many levels below the moving one the cells at a node of the boundary have to be in order to
    /// shrink. Two corners must not compete for a cell.
    int shallowest_shrinking(std::size_t node) const;

    /// For each vertex: the least factor by which the cells at it can shrink and stay good. Collective.
    std::vector<double> least_factors() const;

    /// Shrinks the active cells at each vertex to a size, as far as least_factors() allow. Collective.
    void shrink(const std::vector<double> &sizes, const std::vector<double> &least);

    /// Where the corners of an active cell go in the unit square.
    Quad shrunk(std::size_t cell, const Place &place) const;

    const MovingLevel &level;
    const Boundary &boundary;
    const FrontManifold &manifold;

  private:
    /// The square of side `reach` at a vertex shrinks by `factor`, and the ring round it takes up the room.
    struct Shrinking
    {
      double reach = 0;
      double factor = 1;
    };

    static Vec2 shrunk(Vec2 unit, std::size_t corner, Shrinking shrinking);
    bool is_shrunk(std::size_t cell) const;

    std::vector<Vec2> displacement;

    /// For each cell: the part of the way from its chord to the front that its first edge goes.
    std::vector<double> bend;
    double worst_misfit = 0;

    /// For each vertex.
    std::vector<Shrinking> shrinkings;
  };
} // namespace pitfront
