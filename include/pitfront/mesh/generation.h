#pragma once

#include <pitfront/mesh/coarse_mesh.h>
#include <pitfront/mesh/front_manifold.h>
#include <pitfront/mesh/strips.h>

namespace pitfront
{
  struct GeneratedMesh
  {
    CoarseMesh mesh;

    /// The arc length that each front node stands for. The nodes lie near the front, but not yet on it.
    std::vector<double> arcs;
  };

  /**
   * Meshes the electrolyte with quadrilaterals: Gmsh works at twice the size, and each of its elements is
   * subdivided. One more layer lines the metal, so that every node there has two cells and can serve as a
   * mouth, a ridge or the tip of two facets. Fails if the size is too coarse for the front. Collective.
   */
  std::optional<GeneratedMesh> generate_mesh(const FrontManifold &manifold, const Box &box,
                                             const SizeField &size, MPI_Comm comm);
} // namespace pitfront
