#pragma once

#include <pitfront/mesh/boundary.h>
#include <pitfront/mesh/coarse_mesh.h>

namespace pitfront
{
  /**
   * The exact shape of the coarse cells, which places the nodes of the finer ones. It is bilinear, except
   * that a cell on the metal bends to follow the front, as far as it can without becoming a bad cell.
   */
  class CellMap
  {
  public:
    /// The weight of each corner of a coarse cell at a point: the bilinear shape functions.
    using Weights = std::array<double, 4>;

    /// Keeps references to all three.
    CellMap(const CoarseMesh &mesh_, const Boundary &boundary_, const FrontManifold &manifold_);

    Vec2 point(std::size_t cell, const Weights &weights) const;

    /// The arc length that a point on the first face of a cell on the metal stands for.
    double arc(std::size_t cell, const Weights &weights) const;

    bool is_bent(std::size_t cell) const { return cell < bend.size() && bend[cell] > 0; }

    /// Takes a bent cell a step back towards its bilinear shape. misfit() does not count this.
    void straighten(std::size_t cell);

    /// The largest gap that remains between a face and the front, over the length of that face. Tips are not
    /// counted.
    double misfit() const { return worst_misfit; }

    const CoarseMesh &mesh;
    const Boundary &boundary;
    const FrontManifold &manifold;

  private:
    /// For each face on the metal: the part of the way from its chord to the front that it goes.
    std::vector<double> bend;
    double worst_misfit = 0;
  };
} // namespace pitfront
