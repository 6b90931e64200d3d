#pragma once

#include <pitfront/base/facet.h>

#include "box_tree.h"
#include "element.h"

#include <deal.II/base/polynomial.h>

namespace pitfront::stress
{
  /**
   * Integrates over the metal in a cell. Far enough down all is metal, and on the way up each wall takes it
   * away or brings it back. So an integral is that over the whole cell, less that over the prism above each
   * facet, with the sign of the way that it faces. No inside or outside is ever decided, and a sharp edge
   * stays sharp.
   */
  class MetalQuadrature
  {
  public:
    /// Keeps a reference to the facets.
    MetalQuadrature(int dim, const Facets &walls_);

    /// The part of a cell that is metal.
    double share(Vec3 low, Vec3 size) const;

    /// For the points of the Element: weights that integrate its polynomials over the metal in the unit cube
    /// of a cell. Some may be negative.
    std::vector<double> weights(Vec3 low, Vec3 size) const;

  private:
    /// Calls visit(a, b, c) for triangles in the cell's unit cube. What lies under it is lifted to its floor.
    template <typename Visit>
    void for_each_triangle(Vec3 low, Vec3 size, const Visit &visit) const;

    const Element &element;
    const Facets &walls;
    BoxTree tree;

    /// The Lagrange polynomials of the points along a line, and their primitives.
    std::vector<dealii::Polynomials::Polynomial<double>> lagrange, primitives;
  };
} // namespace pitfront::stress
