#include <pitfront/octree/cut_laplacian.h>

#include "cell_points.h"

// Cut cells as finite volumes: eight trilinear cells between the nodes of each, with their couplings lumped
// onto the edges.
namespace pitfront
{
  namespace
  {
    using Blends = std::array<Network::Blend, element::nodes>;
    constexpr std::array<int, 3> node_stride = {1, 3, 9}, part_stride = {1, 4, 16};

    /// A node that a leaf lists, and has no other use for, is tied to it by this part of the leaf.
    constexpr double trace = 1e-6;

    /// A node that hangs lies midway between those of its masters that have the large weights.
    Blends blends_of(const CutMesh::Cell &cell)
    {
      Blends blends;
      for (const element::Constraints::Term &term : cell.constraints->terms)
        if (term.weight > 0.1F)
          blends[term.own].push_back(cell.nodes[term.listed]);
      for (int n = 0; n < element::nodes; ++n)
        if (blends[n].empty())
          blends[n].push_back(cell.nodes[n]);
      return blends;
    }

    int offset(int corner, const std::array<int, 3> &stride)
    {
      return (corner & 1) * stride[0] + (corner >> 1 & 1) * stride[1] + (corner >> 2) * stride[2];
    }

    /// Sums over the eighths of a leaf, for each node: its wet volume, and that which conducts to the next
    /// node along each axis. Both are in units of a sixty-fourth.
    struct Lumps
    {
      explicit Lumps(const std::array<float, 64> &wet)
      {
        for (int eighth = 0; eighth < 8; ++eighth)
          for (int corner = 0; corner < 8; ++corner)
            for (int part = 0; part < 8; ++part)
            {
              // The trilinear weight of a corner is a product of 3/4 on its own side and 1/4 on the other.
              const auto along = [&](int axis) { return ((corner ^ part) >> axis & 1) != 0 ? 0.25 : 0.75; };
              const int node = offset(eighth, node_stride) + offset(corner, node_stride);
              const double amount = wet[2 * offset(eighth, part_stride) + offset(part, part_stride)];
              volumes[node] += amount * along(0) * along(1) * along(2);
              for (int axis = 0; axis < 3; ++axis)
                if ((corner >> axis & 1) == 0)
                  conducting[node][axis] += amount * along((axis + 1) % 3) * along((axis + 2) % 3);
            }
      }

      element::Values volumes = {};
      std::array<std::array<double, 3>, element::nodes> conducting = {};
    };

    void add_cell(const CutMesh &mesh, const CutMesh::Cell &cell, const Lumps &lumps,
                  Network::Builder &network)
    {
      const Blends blends = blends_of(cell);
      const Octant &octant = cell.octant;
      const auto [first, edges] = mesh.frame(octant);
      const Vec3 size = 1e-6 * Vec3(edges.x, -edges.y, edges.z);
      const double volume = size.x * size.y * size.z / 64;
      const bool is_at_top = octant.j == -mesh.lattice.layers_above(octant.level);
      for (int n = 0; n < element::nodes; ++n)
      {
        const Vec3 place = element::place_of(n);
        network.add_volume(blends[n], volume * lumps.volumes[n]);
        for (int axis = 0; axis < 3; ++axis)
          if (place[axis] < 1)
            network.link(blends[n], blends[n + node_stride[axis]],
                         4 * volume * lumps.conducting[n][axis] / (size[axis] * size[axis]));
        if (is_at_top && place.y == 0)
          network.add_top(blends[n],
                          size.x * size.z * (place.x == 0.5 ? 2 : 1) * (place.z == 0.5 ? 2 : 1) / 16);

        // What a leaf lists for a node that hangs is the same node of its parent.
        const std::vector<int> &hanging = cell.constraints->hanging_nodes;
        const bool hangs = std::find(hanging.begin(), hanging.end(), n) != hanging.end();
        const bool fills_film = octant.j < 0 && octant.level <= mesh.lattice.film_level;
        const Vec3 listed =
            !hangs ? place
                   : Vec3(2 * place.x - (octant.i & 1), fills_film ? place.y : 2 * place.y - (octant.j & 1),
                          2 * place.z - (octant.k & 1));
        network.place(cell.nodes[n], first + scaled(listed, edges), octant.j >= 0);
        if (!hangs)
          continue;
        network.add_volume({cell.nodes[n]}, trace * volume);
        network.link({cell.nodes[n]}, {blends[n].front()}, trace * size.y);
        if (is_at_top && place.y == 0)
          network.add_top({cell.nodes[n]}, trace * size.x * size.z);
      }
    }
  } // namespace

  Network::Builder CutLaplacian::network(const std::vector<WallPoint> &points) const
  {
    Network::Builder network(mesh.comm, mesh.unknowns.numbers, mesh.unknowns.owned);
    std::array<float, 64> ones = {};
    ones.fill(1);
    const Lumps whole(ones);
    for (const CutMesh::Cell &cell : mesh.cells)
      add_cell(mesh, cell, cell.cut < 0 ? whole : Lumps(mesh.cuts[cell.cut].weights()), network);

    std::vector<Network::Blend> corners;
    std::vector<double> trilinear;
    const auto add_points = [&](std::size_t cell, std::size_t first, std::size_t end)
    {
      const Blends blends = blends_of(mesh.cells[cell]);
      for (std::size_t k = first; k < end; ++k)
      {
        const Vec3 place = place_of(points[k]);
        const int eighth = int(place.x > 0.5) + 2 * int(place.y > 0.5) + 4 * int(place.z > 0.5);
        corners.clear();
        trilinear.clear();

        // Most of the passive surface is the bottom of a leaf.
        const bool is_on_bottom = points[k].passive && place.y > 1 - 1e-9;
        for (int corner = 0; corner < 8; ++corner)
          if (!is_on_bottom || (corner & 2) != 0)
          {
            corners.push_back(blends[offset(eighth, node_stride) + offset(corner, node_stride)]);
            double &weight = trilinear.emplace_back(1);
            for (int axis = 0; axis < 3; ++axis)
            {
              const double part = std::clamp(2 * place[axis] - (eighth >> axis & 1), 0.0, 1.0);
              weight *= (corner >> axis & 1) != 0 ? part : 1 - part;
            }
          }
        network.add_point(16 * cell + 2 * std::size_t(eighth) + (is_on_bottom ? 1 : 0), corners, trilinear);
      }
    };
    for_each_run(points, add_points);
    return network;
  }
} // namespace pitfront
