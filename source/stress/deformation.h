#pragma once

#include <pitfront/input/sections/load.h>

#include "cell_operator.h"

#include <deal.II/base/symmetric_tensor.h>

namespace pitfront::stress
{
  /**
   * The displacement of a loaded plate, for a Young modulus of 1. It is that of a uniform stress along the
   * surface, which keeps the sides plane, and a disturbance that does not move them. The uniform stress is
   * unknown too, since it takes more than the nominal one to carry the load past the pits.
   */
  class Deformation
  {
  public:
    using Stress = dealii::SymmetricTensor<2, 3>;

    /// Solves it, and keeps a reference to the mesh. Collective.
    Deformation(const MetalMesh &mesh_, const LoadSettings &load);

    /// At a place in a cell, given the shapes there. In a cross-section, z is along the trench or the hoop.
    Stress stress(const MetalMesh::Cell &cell, Vec3 place, const Element::Shapes &shapes) const;
    Vec3 displacement(const MetalMesh::Cell &cell, Vec3 place, const Element::Shapes &shapes) const;

    /// The stress that has the same strains along a wall, and no traction on it.
    Stress freed(const Stress &stress, Vec3 normal) const;

    /// The greatest principal stress; for a trench, the greatest in its cross-section.
    double principal(const Stress &stress) const;

    int iterations = 0;

  private:
    const MetalMesh &mesh;
    double poisson;
    Vector disturbance;

    /// Along x and along z.
    dealii::Tensor<1, 2> uniform;
  };
} // namespace pitfront::stress
