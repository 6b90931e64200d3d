#pragma once

#include "metal_mesh.h"

#include <deal.II/lac/lapack_full_matrix.h>

#include <functional>

namespace pitfront::stress
{
  using CellMatrix = dealii::LAPACKFullMatrix<double>;

  /// A symmetric and positive equation on a MetalMesh. Its unknowns go node by node.
  struct Form
  {
    /// 1 for a scalar. Otherwise they are those of the displacement, which the sides hold.
    unsigned components = 1;

    /// Of a cell, given the weights of its points.
    std::function<CellMatrix(const MetalMesh::Cell &, const std::vector<double> &)> matrix;

    /// What the matrix makes of a wave of unit height, per volume, against the width of a cell. The ghost
    /// penalty is a small part of that.
    std::function<double(double)> stiffness;
  };

  /// Lame's constants for a Young modulus of 1.
  struct Lame
  {
    explicit Lame(double poisson)
        : lambda(poisson / ((1 + poisson) * (1 - 2 * poisson))), mu(0.5 / (1 + poisson))
    {
    }
    double lambda, mu;
  };

  /**
   * The derivatives of a shape function at a place in a cell. In an axisymmetric plate, the third is the hoop
   * strain of a radial displacement of that shape.
   */
  inline Vec3 derivatives(const Plate &plate, const MetalMesh::Cell &cell, Vec3 place,
                          const Element::Shapes &shapes, std::size_t node)
  {
    const Vec3 unit = shapes.gradients[node];
    Vec3 all(unit.x / cell.size.x, unit.y / cell.size.y, unit.z / cell.size.z);
    if (const double radius = cell.point(place).x; plate.is_axisymmetric)
      all.z = radius > 0 ? shapes.values[node] / radius : all.x;
    return all;
  }

  /// Both keep a reference to the mesh. The second is a - length^2 laplacian(a), with no flux at any
  /// boundary.
  Form elastic_form(const MetalMesh &mesh, Lame lame);
  Form averaging_form(const MetalMesh &mesh, double length);
} // namespace pitfront::stress
