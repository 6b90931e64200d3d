#include <pitfront/parallel/mpi.h>
#include <pitfront/stress/stress_field.h>

#include "box_tree.h"
#include "deformation.h"
#include "two_levels.h"

namespace pitfront
{
  using namespace stress;

  namespace
  {
    /// In cells: an averaging length that smooths the error of the cells away.
    constexpr double smoothing = 0.3;

    /// Of a facet. The normal points out of the metal.
    struct Plane
    {
      Vec3 centre, normal;
    };

    std::vector<Plane> planes_of(const Facets &walls, int dim)
    {
      std::vector<Plane> planes;
      for (const Facet &facet : walls)
        if (const Vec3 area = facet.area(dim); norm(area) > 0)
          planes.push_back({facet.centre(dim), unit(area)});
      return planes;
    }

    BoxTree tree_of(const std::vector<Plane> &planes)
    {
      std::vector<BoxTree::Box> boxes;
      for (const Plane &plane : planes)
        boxes.emplace_back(plane.centre, plane.centre);
      return BoxTree(boxes);
    }

    BoxTree tree_of(const std::vector<MetalMesh::Cell> &cells)
    {
      std::vector<BoxTree::Box> boxes;
      for (const MetalMesh::Cell &cell : cells)
        boxes.emplace_back(cell.low, cell.low + cell.size);
      return BoxTree(boxes);
    }

    /// The place in a cell that is nearest to a point.
    Vec3 place_in(const MetalMesh::Cell &cell, Vec3 point)
    {
      for (int axis = 0; axis < 3; ++axis)
        point[axis] = std::clamp((point[axis] - cell.low[axis]) / cell.size[axis], 0.0, 1.0);
      return point;
    }
  } // namespace

  struct StressField::Solved
  {
    Solved(const Plate &plate, const Facets &walls, const Grading &grading, const LoadSettings &load,
           MPI_Comm comm)
        : mesh(plate, walls, grading, comm), deformation(mesh, load), cells(tree_of(mesh.cells)),
          planes(planes_of(walls, plate.dim)), centres(tree_of(planes)), young_modulus(load.young_modulus),
          length(load.averaging_length)
    {
      average(load);
    }

    /// The integrals of the principal and perhaps the hydrostatic stress, times each shape function.
    std::vector<Vector> sources_for(const CellOperator &averaging, std::size_t count) const
    {
      const Element &element = mesh.element;
      std::vector<Vector> sources(count, averaging.vector());
      for (const MetalMesh::Cell &cell : mesh.cells)
      {
        const std::vector<double> weights = mesh.weights(cell);
        for (std::size_t q = 0; q < weights.size(); ++q)
        {
          const Deformation::Stress stress = deformation.stress(cell, element.points[q], element.shapes[q]);
          const std::array scalars = {deformation.principal(stress), dealii::trace(stress) / 3};
          for (std::size_t n = 0; n < count; ++n)
            for (std::size_t a = 0; a < element.nodes; ++a)
              sources[n].begin()[cell.nodes[a]] += weights[q] * scalars[n] * element.shapes[q].values[a];
        }
      }
      for (Vector &source : sources)
        averaging.condense(source);
      return sources;
    }

    static Vector solved(const CellOperator &averaging, const TwoLevels &solver, const Vector &source)
    {
      Vector mean = averaging.vector();
      solver.solve(mean, source, 0);
      averaging.expand(mean);
      return mean;
    }

    void average(const LoadSettings &load)
    {
      const CellOperator averaging(mesh, averaging_form(mesh, length));
      const std::vector<Vector> sources = sources_for(averaging, load.assists_dissolution ? 2 : 1);
      const TwoLevels solver(averaging);
      for (const Vector &source : sources)
        averaged.push_back(solved(averaging, solver, source));

      const auto is_rough = [&](const MetalMesh::Cell &cell) { return cell.is_cut() && roughness(cell) > 0; };
      if (length == 0)
        unaveraged = averaged.front();
      else if (mpi::any(std::any_of(mesh.cells.begin(), mesh.cells.end(), is_rough), mesh.comm))
      {
        const CellOperator mass(mesh, averaging_form(mesh, 0));
        unaveraged = solved(mass, TwoLevels(mass), sources.front());
      }
    }

    /// About the part of its cells' error at a wall that the averaging leaves.
    double roughness(const MetalMesh::Cell &cell) const
    {
      return std::max(0.0, 1 - length / (smoothing * cell.size.x));
    }

    double value(const Vector &field, const MetalMesh::Cell &cell, const Element::Shapes &shapes) const
    {
      double sum = 0;
      for (std::size_t a = 0; a < mesh.element.nodes; ++a)
        sum += shapes.values[a] * field.begin()[cell.nodes[a]];
      return sum;
    }

    /// The facet that is nearest to a point. There has to be one.
    const Plane &plane_near(Vec3 point) const { return planes[centres.nearest(point)]; }

    /// The stress of a cell errs most at its wall, which is known to be free. That shows the error.
    WallStress on_wall(const MetalMesh::Cell &cell, Vec3 place) const
    {
      const Element::Shapes shapes = mesh.element.shapes_at(place);
      WallStress found{value(averaged.front(), cell, shapes),
                       averaged.size() > 1 ? value(averaged[1], cell, shapes) : 0};
      if (const double part = roughness(cell); part > 0 && unaveraged.size() > 0 && !planes.empty())
      {
        const Vec3 point = cell.point(place);
        const Vec3 normal =
            point.y < mesh.plate.high.y - 1e-9 * cell.size.y ? plane_near(point).normal : Vec3(0, 1, 0);
        const double free =
            deformation.principal(deformation.freed(deformation.stress(cell, place, shapes), normal));
        found.principal += part * (free - value(unaveraged, cell, shapes));
      }
      return found;
    }

    MetalMesh mesh;
    Deformation deformation;
    BoxTree cells;
    std::vector<Plane> planes;
    BoxTree centres;
    double young_modulus, length;

    /// As in WallStress, at all known nodes; and the continuous field that is nearest to the principal
    /// stress.
    std::deque<Vector> averaged;
    Vector unaveraged;
  };

  StressField::StressField(const Plate &plate, const Facets &walls, const LoadSettings &load,
                           double cells_per_radius, MPI_Comm comm)
  {
    const Plate whole = plate.holding(walls);
    const Grading grading(whole, walls, cells_per_radius, load.averaging_length);
    solved = std::make_unique<Solved>(whole, walls, grading, load, comm);
    cells = mpi::sum(double(solved->mesh.cells.size()), comm);
    iterations = solved->deformation.iterations;
    has_unresolved_notch = grading.has_unresolved_notch;
  }

  StressField::~StressField() = default;

  std::vector<WallStress> StressField::at(const std::vector<Vec3> &points) const
  {
    // The rank that has the nearest cell answers.
    const MetalMesh &mesh = solved->mesh;
    const std::vector<Vec3> all = mpi::all_gather(points, mesh.comm);
    std::vector<double> nearness(all.size(), -HUGE_VAL), values(2 * all.size(), -HUGE_VAL);
    for (std::size_t k = 0; k < all.size() && !mesh.cells.empty(); ++k)
    {
      const MetalMesh::Cell &cell = mesh.cells[solved->cells.nearest(all[k])];
      const Vec3 place = place_in(cell, all[k]);
      const WallStress found = solved->on_wall(cell, place);
      nearness[k] = -distance(all[k], cell.point(place));
      std::tie(values[2 * k], values[2 * k + 1]) = std::pair(found.principal, found.hydrostatic);
    }
    const std::vector<double> nearest = mpi::max_each(nearness, mesh.comm);
    for (std::size_t n = 0; n < values.size(); ++n)
      values[n] = nearness[n / 2] < nearest[n / 2] ? -HUGE_VAL : values[n];
    values = mpi::max_each(std::move(values), mesh.comm);

    std::vector<WallStress> own;
    for (std::size_t k = mpi::sum_before(points.size(), mesh.comm); own.size() < points.size(); ++k)
      own.push_back(mesh.plate.is_in_cover(all[k]) ? WallStress()
                                                   : WallStress{values[2 * k], values[2 * k + 1]});
    return own;
  }

  MetalPicture StressField::picture() const
  {
    const MetalMesh &mesh = solved->mesh;
    const int dim = mesh.plate.dim;
    MetalPicture picture{{}, std::vector<std::string>(dim, "displacement"), {}};
    std::vector<std::pair<unsigned, unsigned>> components = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}};
    components.resize(dim == 3 ? 6 : 4);
    picture.names.insert(picture.names.end(), {"stress", "principal_stress"});
    for (const auto &[i, j] : components)
      picture.names.push_back(std::string("stress_") + "xyz"[i] + "xyz"[j]);

    for (const MetalMesh::Cell &cell : mesh.cells)
      for (std::size_t node = 0; node < mesh.element.nodes; ++node)
      {
        Vec3 point = cell.point(Element::place_of(node));
        const Plane wall = cell.is_cut() ? solved->plane_near(point) : Plane();
        const double beyond = std::max(0.0, dot(point - wall.centre, wall.normal));
        point = point - beyond * wall.normal;
        picture.points.push_back(point);

        const MetalMesh::Cell &home = cell.is_cut() ? mesh.cells[solved->cells.nearest(point)] : cell;
        const Vec3 place = place_in(home, point);
        const Element::Shapes shapes = mesh.element.shapes_at(place);
        const Vec3 moved = solved->deformation.displacement(home, place, shapes);
        const Deformation::Stress stress = solved->deformation.stress(home, place, shapes);
        for (int c = 0; c < dim; ++c)
          picture.values.push_back(float(moved[c] / solved->young_modulus));
        picture.values.push_back(float(beyond > 0 ? solved->on_wall(home, place).principal
                                                  : solved->value(solved->averaged.front(), home, shapes)));
        picture.values.push_back(float(solved->deformation.principal(stress)));
        for (const auto &[i, j] : components)
          picture.values.push_back(float(stress[i][j]));
      }
    return picture;
  }
} // namespace pitfront
