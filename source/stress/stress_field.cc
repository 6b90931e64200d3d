#include <pitfront/parallel/mpi.h>
#include <pitfront/stress/stress_field.h>

#include "averaged_stress.h"

namespace pitfront
{
  using namespace stress;

  namespace
  {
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
          averaged(mesh, deformation, walls, load), young_modulus(load.young_modulus)
    {
    }

    MetalMesh mesh;
    Deformation deformation;
    BoxTree cells;
    AveragedStress averaged;
    double young_modulus;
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
    std::vector<const MetalMesh::Cell *> homes;
    for (std::size_t k = 0; k < all.size() && !mesh.cells.empty(); ++k)
    {
      const MetalMesh::Cell &cell = *homes.emplace_back(&mesh.cells[solved->cells.nearest(all[k])]);
      nearness[k] = -distance(all[k], cell.point(place_in(cell, all[k])));
    }
    const std::vector<double> nearest = mpi::max_each(nearness, mesh.comm);
    for (std::size_t k = 0; k < homes.size(); ++k)
      if (nearness[k] == nearest[k])
      {
        const WallStress found = solved->averaged.on_wall(*homes[k], place_in(*homes[k], all[k]));
        std::tie(values[2 * k], values[2 * k + 1]) = std::pair(found.principal, found.hydrostatic);
      }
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
    const AveragedStress &averaged = solved->averaged;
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
        const auto wall = cell.is_cut() ? averaged.plane_near(point) : AveragedStress::Plane();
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
        picture.values.push_back(
            float((beyond > 0 ? averaged.on_wall(home, place) : averaged.inside(home, shapes)).principal));
        picture.values.push_back(float(solved->deformation.principal(stress)));
        for (const auto &[i, j] : components)
          picture.values.push_back(float(stress[i][j]));
      }
    return picture;
  }
} // namespace pitfront
