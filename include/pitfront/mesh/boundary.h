#pragma once

#include <pitfront/mesh/corners.h>

#include <optional>
#include <vector>

namespace pitfront
{
  /// Where the chain of mesh nodes along the metal lies on the front.
  struct Boundary
  {
    struct Node
    {
      double arc = 0;
      Vec2 position;

      /// Of the face to the next node.
      Stretch stretch = Stretch::curved;

      /// Whether the MMPDE chooses its x.
      bool slides = false;

      /// As in Corner; 0 for the other nodes.
      double turn = 0;
    };

    std::vector<Node> nodes;

    /// How many times longer than the monitor asks the faces of the worst stretch of wall are.
    double load = 0;
  };

  /**
   * Places a chain of nodes on a front, near the arc lengths to which its motion has carried them. Each
   * corner takes a node. Where the faces on one side of a corner have become too long for those on the other,
   * the corner is handed over to the next node, as in the paper: this is how a growing pit takes nodes from
   * the surface, and how two pits share out their ligament and merge with no change of topology. Fails if
   * there are too few nodes.
   */
  std::optional<Boundary> place_nodes(const FrontManifold &manifold, const Demand &demand,
                                      const std::vector<Corner> &corners, const std::vector<double> &carried);
} // namespace pitfront
