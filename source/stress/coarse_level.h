#pragma once

#include <pitfront/parallel/petsc.h>

#include "cell_operator.h"

#include <petscksp.h>

#include <optional>

namespace pitfront::stress
{
  /// The equation of a CellOperator on linear elements, in PETSc. A small one is factorised, and a large one
  /// gets a cycle of algebraic multigrid that knows the rigid motions. Every call is collective.
  class CoarseLevel
  {
  public:
    explicit CoarseLevel(const CellOperator &fine_);

    /// The correction that a residual calls for.
    void vmult(Vector &correction, const Vector &residual) const;

  private:
    void allocate();
    void assemble();
    void hold_sides();
    void give_rigid_motions();
    void make_solver();

    const CellOperator &fine;
    const MetalMesh &mesh;
    const unsigned width;
    petsc::Matrix matrix;
    petsc::Handle<PC, PCDestroy> solver;
    petsc::Vector load, solution;
    std::optional<petsc::Gather> known;

    /// Those of this rank's rows that are no unknown.
    std::vector<PetscInt> idle;
  };
} // namespace pitfront::stress
