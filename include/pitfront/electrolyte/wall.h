#pragma once

#include <pitfront/base/profile.h>
#include <pitfront/front/box.h>
#include <pitfront/material/cathode.h>
#include <pitfront/mesh/space.h>
#include <pitfront/physics/wall_point.h>

namespace pitfront
{
  /**
   * The points on the faces of this rank. The current is integrated over the front itself, not over the faces
   * that approximate it, so none is lost at a tip that the mesh cuts off or on a facet that it does not
   * resolve. `by_halves` suits fields that have a kink at the middle of each face. Not collective.
   */
  std::vector<WallPoint> wall_points(const Space &space, const FrontManifold &manifold, const Box &box,
                                     const Microstructure &metal, bool by_halves = false);

  /// Adds the points of the passive surface. No rule reaches across one of the junctions. Not collective.
  void add_passive_points(const Space &space, const FrontManifold &manifold, const Box &box,
                          const Microstructure &metal, const std::vector<Junction> &junctions,
                          std::vector<WallPoint> &points, bool by_halves = false);

  /// At each node on the metal, a mean of the values at the points round it; zero elsewhere. Not collective.
  std::vector<double> spread_to_nodes(const Space &space, const std::vector<WallPoint> &points,
                                      const std::vector<double> &values);

  /// The value at a wall point of a field that is given at the nodes.
  inline double value_at(const WallPoint &point, const Space &space, const std::vector<double> &by_node)
  {
    const std::array<unsigned, 3> &nodes = space.faces[point.face].nodes;
    return point.shape[0] * by_node[nodes[0]] + point.shape[1] * by_node[nodes[1]] +
           point.shape[2] * by_node[nodes[2]];
  }

  /// Adds what a flux through a wall point gives to the load at each node.
  inline void add_load(const WallPoint &point, const Space &space, double flux, std::vector<double> &load)
  {
    for (std::size_t a = 0; a < 3; ++a)
      load[space.faces[point.face].nodes[a]] += point.shape[a] * point.area * flux;
  }

  /// Values at the wall points of all ranks that can dissolve, against arc length. Collective.
  Profile trace(const std::vector<WallPoint> &points, const std::vector<double> &values, MPI_Comm comm);

  /// A field along the whole front against arc length, sampled at the markers and at the ends of faces,
  /// which on the passive surface count as so many pieces. It is linear between the nodes, or follows the
  /// element. Collective.
  Profile trace(const Space &space, const FrontManifold &manifold, const std::vector<double> &by_node,
                int passive_pieces = 1, bool is_linear = false);

  /// Holds the first and the last sample of each wall out to its mouths, so that no pit takes anything from
  /// its neighbour. Not collective.
  Profile held_to_mouths(const Profile &samples, const FrontManifold &manifold);
} // namespace pitfront
