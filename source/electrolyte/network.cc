#include <pitfront/electrolyte/laplacian.h>

// The cells of a cross-section as finite volumes: linear triangles between all of their nodes.
namespace pitfront
{
  namespace
  {
    /// The quadrilaterals between the nodes of a cell, each in order round it.
    using Quarter = std::array<unsigned, 4>;
    const std::vector<Quarter> whole = {{0, 1, 3, 2}};
    const std::vector<Quarter> quarters = {{0, 6, 8, 4}, {6, 1, 5, 8}, {4, 8, 7, 2}, {8, 5, 3, 7}};

    /// Of the angle at the first corner.
    double cotangent(Vec2 corner, Vec2 a, Vec2 b)
    {
      return dot(a - corner, b - corner) / std::abs(cross(a - corner, b - corner));
    }

    void add_quarter(const std::array<Network::Blend, 4> &blends, const Quad &at, const Box &box,
                     Network::Builder &network)
    {
      // Delaunay's diagonal has no negative conductance.
      const unsigned first = cotangent(at[1], at[0], at[2]) + cotangent(at[3], at[0], at[2]) >= 0 ? 0 : 1;
      const Vec2 middle = 0.25 * (at[0] + at[1] + at[2] + at[3]);
      for (const unsigned start : {first, first + 2})
        for (unsigned k = 0; k < 3; ++k)
        {
          const unsigned a = (start + k) % 4, b = (start + (k + 1) % 3) % 4, c = (start + (k + 2) % 3) % 4;
          network.link(blends[a], blends[b],
                       cotangent(at[c], at[a], at[b]) / 2 * box.thickness((at[a].x + at[b].x + at[c].x) / 3));
        }
      for (unsigned v = 0; v < 4; ++v)
        network.add_volume(blends[v], 0.25e-12 *
                                          std::abs(cross(middle - at[v], at[(v + 1) % 4] - at[(v + 3) % 4])) *
                                          box.thickness((middle.x + at[v].x) / 2));
    }
  } // namespace

  Network::Builder Laplacian::network(const std::vector<WallPoint> &points) const
  {
    Network::Builder network(comm(), rows, space.owned);

    // A node that hangs lies midway between the two masters that have positive weights.
    const auto blend_of = [&](unsigned node)
    {
      Network::Blend blend;
      if (hanging[node] == nullptr)
        blend.push_back(node);
      else
        for (const auto &[master, weight] : hanging[node]->masters)
          if (weight > 0.1)
            blend.push_back(master);
      return blend;
    };
    for (const Space::Hanging &node : space.hanging)
      network.hang(node.node, blend_of(node.node));

    // The passive surface lies at y = 0 but for rounding.
    for (unsigned node = 0; node < space.used; ++node)
    {
      const auto [x, y] = space.positions[node];
      const bool is_below = y < -1e-12 * box.width();
      network.place(node, {x, is_below ? y : std::max(y, 0.0), 0}, is_below);
    }

    for (const Space::Cell &cell : space.cells)
      for (const Quarter &quarter : space.element.degree == 2 ? quarters : whole)
      {
        std::array<Network::Blend, 4> blends;
        Quad at;
        for (unsigned v = 0; v < 4; ++v)
          std::tie(blends[v], at[v]) =
              std::pair(blend_of(cell[quarter[v]]), space.positions[cell[quarter[v]]]);
        add_quarter(blends, at, box, network);
        for (unsigned a = 0, b = 3; a < 4; b = a++)
          if (space.on_top[cell[quarter[a]]] && space.on_top[cell[quarter[b]]])
            for (const auto &[near, far] : {std::pair(a, b), std::pair(b, a)})
              network.add_top(blends[near], 0.5e-6 * std::abs(at[a].x - at[b].x) *
                                                box.thickness((2 * at[near].x + at[far].x) / 3));
      }

    for (const WallPoint &point : points)
    {
      const std::array<unsigned, 3> &nodes = space.faces[point.face].nodes;
      const auto [from, to, part] = space.linear_piece(point.shape[1] + point.shape[2] / 2);
      network.add_point(3 * point.face + from, {{nodes[from]}, {nodes[to]}}, {1 - part, part});
    }
    return network;
  }
} // namespace pitfront
