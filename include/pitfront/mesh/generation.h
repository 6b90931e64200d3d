#pragma once

#include <pitfront/mesh/front_manifold.h>
#include <pitfront/mesh/quad.h>
#include <pitfront/mesh/strips.h>

namespace pitfront
{
  /// The coarse cells of a new Forest, which p4est needs on every rank.
  struct GeneratedMesh
  {
    std::vector<Vec2> vertices;

    /// Anticlockwise. The first ones line the metal from left to right, and have their first edge on it.
    std::vector<std::array<unsigned, 4>> cells;

    /// The arc length that each vertex along the metal stands for. They lie near the front, but not yet on
    /// it.
    std::vector<double> arcs;
  };

  /**
   * Meshes the electrolyte with quadrilaterals: Gmsh works at twice the size, and each of its elements is
   * subdivided. One more layer lines the metal, so that every node there has two cells and can serve as a
   * mouth, a ridge or the tip of two facets. Fails if the size is too coarse for the front. Collective.
   */
  std::optional<GeneratedMesh> generate_mesh(const FrontManifold &manifold, const Box &box,
                                             const SizeField &size);
} // namespace pitfront
