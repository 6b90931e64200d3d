#pragma once

#include <pitfront/stress/stress_field.h>

#include "box_tree.h"
#include "deformation.h"

namespace pitfront::stress
{
  /// The stress of a Deformation, averaged over the length of the load.
  class AveragedStress
  {
  public:
    /// That of a facet. The normal points out of the metal.
    struct Plane
    {
      Vec3 centre, normal;
    };

    /// Solves it, and keeps the first two references. Collective.
    AveragedStress(const MetalMesh &mesh_, const Deformation &deformation_, const Facets &walls,
                   const LoadSettings &load);

    /// At a place in a cell.
    WallStress inside(const MetalMesh::Cell &cell, const Element::Shapes &shapes) const;

    /// The same at a place on the surface. A cell errs most there, but that the surface is free shows its
    /// error.
    WallStress on_wall(const MetalMesh::Cell &cell, Vec3 place) const;

    /// There has to be a facet.
    const Plane &plane_near(Vec3 point) const { return planes[centres.nearest(point)]; }

  private:
    /// The integrals of the principal and perhaps the hydrostatic stress, times each shape function.
    std::vector<Vector> sources_for(const CellOperator &averaging, std::size_t count) const;

    /// About the part of a cell's error at a wall that the averaging leaves.
    double roughness(const MetalMesh::Cell &cell) const;
    double value(const std::vector<double> &field, const MetalMesh::Cell &cell,
                 const Element::Shapes &shapes) const;

    const MetalMesh &mesh;
    const Deformation &deformation;
    double length;
    std::vector<Plane> planes;
    BoxTree centres;

    /// As in WallStress, at all known nodes.
    std::vector<std::vector<double>> averaged;

    /// The continuous field that is nearest to the principal stress, if any wall is rough.
    std::vector<double> unaveraged;
  };
} // namespace pitfront::stress
