#include "averaged_stress.h"

#include <pitfront/parallel/mpi.h>

#include "two_levels.h"

namespace pitfront::stress
{
  namespace
  {
    using Plane = AveragedStress::Plane;

    /// In cells: an averaging length that smooths the error of the cells away.
    constexpr double smoothing = 0.3;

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

    /// At all known nodes. A copy of a Vector would lose those of other ranks.
    std::vector<double> solved(const CellOperator &averaging, const TwoLevels &solver, const Vector &source)
    {
      Vector mean = averaging.vector();
      solver.solve(mean, source, 0);
      averaging.expand(mean);
      return {mean.begin(), mean.begin() + averaging.mesh.nodes.known.n_elements()};
    }
  } // namespace

  AveragedStress::AveragedStress(const MetalMesh &mesh_, const Deformation &deformation_, const Facets &walls,
                                 const LoadSettings &load)
      : mesh(mesh_), deformation(deformation_), length(load.averaging_length),
        planes(planes_of(walls, mesh.plate.dim)), centres(tree_of(planes))
  {
    const CellOperator averaging(mesh, averaging_form(mesh, length));
    const std::vector<Vector> sources = sources_for(averaging, load.assists_dissolution ? 2 : 1);
    const TwoLevels solver(averaging);
    for (const Vector &source : sources)
      averaged.push_back(solved(averaging, solver, source));

    const auto is_rough = [&](const MetalMesh::Cell &cell) { return cell.is_cut() && roughness(cell) > 0; };
    if (length == 0 && !planes.empty())
      unaveraged = averaged.front();
    else if (mpi::any(std::any_of(mesh.cells.begin(), mesh.cells.end(), is_rough), mesh.comm))
    {
      const CellOperator mass(mesh, averaging_form(mesh, 0));
      unaveraged = solved(mass, TwoLevels(mass), sources.front());
    }
  }

  std::vector<Vector> AveragedStress::sources_for(const CellOperator &averaging, std::size_t count) const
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

  double AveragedStress::roughness(const MetalMesh::Cell &cell) const
  {
    return std::max(0.0, 1 - length / (smoothing * cell.size.x));
  }

  double AveragedStress::value(const std::vector<double> &field, const MetalMesh::Cell &cell,
                               const Element::Shapes &shapes) const
  {
    double sum = 0;
    for (std::size_t a = 0; a < mesh.element.nodes; ++a)
      sum += shapes.values[a] * field[cell.nodes[a]];
    return sum;
  }

  WallStress AveragedStress::inside(const MetalMesh::Cell &cell, const Element::Shapes &shapes) const
  {
    return {value(averaged.front(), cell, shapes),
            averaged.size() > 1 ? value(averaged[1], cell, shapes) : 0};
  }

  WallStress AveragedStress::on_wall(const MetalMesh::Cell &cell, Vec3 place) const
  {
    const Element::Shapes shapes = mesh.element.shapes_at(place);
    WallStress found = inside(cell, shapes);
    if (const double part = roughness(cell); part > 0 && !unaveraged.empty())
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
} // namespace pitfront::stress
