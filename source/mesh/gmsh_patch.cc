#include <pitfront/front/segment_tree.h>
#include <pitfront/mesh/gmsh_patch.h>

#include <gmsh.h>

#include <unordered_map>

namespace pitfront
{
  namespace
  {
    /// A quadrilateral with a corner whose sine is less than this is split, since no smoothing may mend it.
    constexpr double flattest_corner = 0.1;

    /// Gmsh is never finalised: a build of it with MPI would finalise that too.
    void start_gmsh()
    {
      static const bool started = []
      {
        const bool read_configuration_files = false;
        gmsh::initialize(0, nullptr, read_configuration_files);
        for (const auto &[name, value] : std::initializer_list<std::pair<const char *, double>>{
                 {"General.Terminal", 0},
                 {"General.AbortOnError", 0},
                 {"General.NumThreads", 1},
                 {"Geometry.AutoCoherence", 0},
                 {"Mesh.Algorithm", 6},              // frontal Delaunay
                 {"Mesh.RecombinationAlgorithm", 1}, // Blossom
                 {"Mesh.RecombineAll", 1},
                 {"Mesh.MeshSizeFromPoints", 0},
                 {"Mesh.MeshSizeExtendFromBoundary", 0}})
          gmsh::option::setNumber(name, value);
        return true;
      }();
      static_cast<void>(started);
    }

    double twice_area(const std::vector<Vec2> &vertices, const Patch::Element &e)
    {
      return cross(vertices[e[2]] - vertices[e[0]], vertices[e[3]] - vertices[e[1]]);
    }

    /// Adds an element anticlockwise, and as two triangles if it is not convex.
    void add_element(Patch &patch, Patch::Element e)
    {
      const bool triangle = e[2] == e[3];
      if (twice_area(patch.vertices, e) < 0)
        e = triangle ? Patch::Element{e[1], e[0], e[2], e[2]} : Patch::Element{e[3], e[2], e[1], e[0]};
      std::size_t widest = 0;
      double widest_turn = pi;
      for (std::size_t c = 0; c < 4 && !triangle; ++c)
      {
        const Vec2 here = patch.vertices[e[c]];
        const double turn =
            angle_between(here - patch.vertices[e[(c + 3) % 4]], patch.vertices[e[(c + 1) % 4]] - here);
        if (turn < widest_turn)
          std::tie(widest, widest_turn) = std::pair(c, turn);
      }
      if (widest_turn >= flattest_corner)
        return patch.elements.push_back(e);
      std::rotate(e.begin(), e.begin() + static_cast<long>(widest), e.end());
      patch.elements.push_back({e[0], e[1], e[2], e[2]});
      patch.elements.push_back({e[0], e[2], e[3], e[3]});
    }

    /// Whether the elements tile the polygon: all the right way round, with its area and its sides.
    bool tiles(const Patch &patch, std::size_t sides)
    {
      double missing = 0;
      for (std::size_t i = 1; i + 1 < sides; ++i)
        missing += cross(patch.vertices[i] - patch.vertices[0], patch.vertices[i + 1] - patch.vertices[0]);
      const double whole = missing;
      std::size_t edge_uses = 0;
      for (const Patch::Element &e : patch.elements)
      {
        if (!(twice_area(patch.vertices, e) > 0))
          return false;
        missing -= twice_area(patch.vertices, e);
        edge_uses += e[2] == e[3] ? 3 : 4;
      }
      const bool euler = 2 * (patch.vertices.size() + patch.elements.size() - 1) == edge_uses + sides;
      return euler && std::abs(missing) <= 1e-11 * whole;
    }

    Patch run_gmsh(const std::vector<Vec2> &polygon, const SizeField &size)
    {
      namespace geo = gmsh::model::geo;
      namespace mesh = gmsh::model::mesh;

      // Gmsh's tolerances are relative to the distance from the origin.
      const Vec2 origin = polygon.front();
      const int sides = static_cast<int>(polygon.size());
      std::vector<int> lines;
      for (int i = 0; i < sides; ++i)
        geo::addPoint(polygon[i].x - origin.x, polygon[i].y - origin.y, 0, 0, i + 1);
      for (int i = 0; i < sides; ++i)
      {
        lines.push_back(geo::addLine(i + 1, (i + 1) % sides + 1));
        geo::mesh::setTransfiniteCurve(lines.back(), 2);
      }
      const int surface = geo::addPlaneSurface({geo::addCurveLoop(lines)});
      geo::synchronize();

      // Later versions of Gmsh pass one more argument.
      mesh::setSizeCallback([&](int, int, double x, double y, auto...) { return size(origin + Vec2{x, y}); });
      mesh::generate(2);

      Patch patch{polygon, {}};
      std::unordered_map<std::size_t, unsigned> index;
      std::vector<std::size_t> tags;
      std::vector<double> coordinates;
      std::vector<double> unused;
      for (int i = 0; i < sides; ++i)
      {
        mesh::getNodes(tags, coordinates, unused, 0, i + 1, false, false);
        index[tags.at(0)] = static_cast<unsigned>(i);
      }
      mesh::getNodes(tags, coordinates, unused, 2, surface, false, false);
      for (std::size_t i = 0; i < tags.size(); ++i)
      {
        index[tags[i]] = static_cast<unsigned>(patch.vertices.size());
        patch.vertices.push_back(origin + Vec2{coordinates[3 * i], coordinates[3 * i + 1]});
      }

      // In Gmsh, type 2 is a triangle and type 3 a quadrilateral.
      for (const std::size_t corners : {3U, 4U})
      {
        std::vector<std::size_t> elements;
        std::vector<std::size_t> nodes;
        mesh::getElementsByType(static_cast<int>(corners) - 1, elements, nodes);
        for (std::size_t i = 0; i < nodes.size(); i += corners)
          add_element(patch, {index.at(nodes[i]), index.at(nodes[i + 1]), index.at(nodes[i + 2]),
                              index.at(nodes[i + corners - 1])});
      }
      return patch;
    }
  } // namespace

  std::optional<Patch> fill_polygon(const std::vector<Vec2> &polygon, const SizeField &size)
  {
    start_gmsh();
    std::optional<Patch> patch;
    try
    {
      patch = run_gmsh(polygon, size);
    }
    catch (const std::out_of_range &)
    {
      // Gmsh has lost a node of the polygon, or added one on a side.
    }
    gmsh::clear();
    return patch && tiles(*patch, polygon.size()) ? patch : std::nullopt;
  }
} // namespace pitfront
