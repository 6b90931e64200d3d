#include <pitfront/mesh/corners.h>
#include <pitfront/mesh/generation.h>

#include <cstdint>
#include <unordered_map>

namespace pitfront
{
  namespace
  {
    /// Gmsh sees no feature finer than this fraction of its edge length. The MMPDE brings those back.
    constexpr double finest_feature = 0.2;

    /// The thickness of the lining, as a fraction of Gmsh's edges.
    constexpr double lining_thickness = 0.3;

    /// The front as a chain of Gmsh's edges.
    struct Chain
    {
      std::vector<Vec2> points;
      std::vector<double> arcs;
    };

    Chain divide_front(const FrontManifold &manifold, const SizeField &size)
    {
      const Demand demand(manifold, size);
      const std::vector<Corner> corners = find_corners(manifold, demand, finest_feature);
      Chain chain;
      for (std::size_t k = 0; k < corners.size(); ++k)
      {
        chain.points.push_back(corners[k].position);
        chain.arcs.push_back(corners[k].arc);
        if (k + 1 == corners.size() || corners[k].stretch == Stretch::tip)
          continue;
        const double first = demand.count(corners[k].arc);
        const double wanted = demand.count(corners[k + 1].arc) - first;
        const int edges = static_cast<int>(std::ceil(wanted - 0.3));
        for (int e = 1; e < edges; ++e)
        {
          chain.arcs.push_back(demand.arc(first + wanted * e / edges));
          chain.points.push_back(manifold.point(chain.arcs.back()));
        }
      }
      return chain;
    }

    /// The inner side of the lining: the chain moved into the electrolyte, along the side walls at its ends.
    std::vector<Vec2> offset(const std::vector<Vec2> &chain, double thickness, const Box &box)
    {
      const double farthest = box.is_film ? box.height / 3 : HUGE_VAL;
      std::vector<Vec2> moved(chain.size());
      for (std::size_t j = 0; j < chain.size(); ++j)
      {
        const std::size_t before = j > 0 ? j - 1 : 0;
        const std::size_t after = std::min(j, chain.size() - 2);
        const Vec2 in = chain[before + 1] - chain[before];
        const Vec2 out = chain[after + 1] - chain[after];
        const Vec2 inward = before == after ? Vec2{0, 1} : turned_left(unit(unit(in) + unit(out)));
        moved[j] = chain[j] + std::min(farthest, thickness * std::min(norm(in), norm(out))) * inward;
      }
      return moved;
    }

    /// The thickest lining whose cells are convex and whose inner side is a simple curve within the box.
    std::optional<std::vector<Vec2>> line(const std::vector<Vec2> &chain, const Box &box)
    {
      for (double thickness = lining_thickness; thickness > lining_thickness / 20; thickness /= 2)
      {
        const std::vector<Vec2> inner = offset(chain, thickness, box);
        bool valid = !crosses_itself(inner);
        for (std::size_t j = 0; j + 1 < chain.size(); ++j)
          valid = valid && scaled_jacobian({chain[j], chain[j + 1], inner[j + 1], inner[j]}) > 0 &&
                  std::max(inner[j].y, inner[j + 1].y) < box.height / 2 &&
                  (j == 0 || (inner[j].x > box.left && inner[j].x < box.right));
        if (valid)
          return inner;
      }
      return std::nullopt;
    }

    /// Splits every element into one quadrilateral for each corner, and lines the chain that the patch starts
    /// with.
    GeneratedMesh subdivide(Patch patch, const Chain &chain)
    {
      GeneratedMesh mesh{std::move(patch.vertices), {}, {0}};
      std::vector<Vec2> &vertices = mesh.vertices;
      const auto add = [&](Vec2 p)
      {
        vertices.push_back(p);
        return static_cast<unsigned>(vertices.size() - 1);
      };
      std::unordered_map<std::uint64_t, unsigned> middles;
      const auto middle = [&](unsigned a, unsigned b)
      {
        const auto [found, is_new] =
            middles.try_emplace(std::uint64_t{std::min(a, b)} << 32U | std::max(a, b), 0);
        if (is_new)
          found->second = add(lerp(vertices[a], vertices[b], 0.5));
        return found->second;
      };

      unsigned end = add(chain.points[0]);
      for (unsigned j = 0; j + 1 < chain.points.size(); ++j)
      {
        const unsigned half = add(lerp(chain.points[j], chain.points[j + 1], 0.5));
        const unsigned start = std::exchange(end, add(chain.points[j + 1]));
        mesh.cells.push_back({start, half, middle(j, j + 1), j});
        mesh.cells.push_back({half, end, j + 1, middle(j, j + 1)});
        mesh.arcs.insert(mesh.arcs.end(), {(chain.arcs[j] + chain.arcs[j + 1]) / 2, chain.arcs[j + 1]});
      }

      for (const Patch::Element &element : patch.elements)
      {
        const std::size_t corners = element[2] == element[3] ? 3 : 4;
        Vec2 sum;
        for (std::size_t c = 0; c < corners; ++c)
          sum = sum + vertices[element[c]];
        const unsigned centre = add((1 / static_cast<double>(corners)) * sum);
        for (std::size_t c = 0; c < corners; ++c)
          mesh.cells.push_back({element[c], middle(element[c], element[(c + 1) % corners]), centre,
                                middle(element[c], element[(c + corners - 1) % corners])});
      }
      return mesh;
    }
  } // namespace

  std::optional<GeneratedMesh> generate_mesh(const FrontManifold &manifold, const Box &box,
                                             const SizeField &size)
  {
    const SizeField doubled = [&](Vec2 p) { return 2 * size(p); };
    const Chain chain = divide_front(manifold, doubled);
    const std::optional<std::vector<Vec2>> inner = line(chain.points, box);
    std::optional<Patch> patch = inner ? fill_box(*inner, box, doubled, manifold.comm()) : std::nullopt;
    if (!patch)
      return std::nullopt;

    GeneratedMesh mesh = subdivide(std::move(*patch), chain);
    const auto is_convex = [&p = mesh.vertices](const std::array<unsigned, 4> &v) {
      return scaled_jacobian({p[v[0]], p[v[1]], p[v[2]], p[v[3]]}) > 0;
    };
    return std::all_of(mesh.cells.begin(), mesh.cells.end(), is_convex) ? std::optional(std::move(mesh))
                                                                        : std::nullopt;
  }
} // namespace pitfront
