#include "deformation.h"

#include <pitfront/parallel/mpi.h>

#include "two_levels.h"

namespace pitfront::stress
{
  namespace
  {
    /// As a part of the stretch of the plate: what rounding makes of the disturbance, if there is no pit.
    constexpr double rounding = 1e-12;

    /// The forces on the nodes that balance a unit stress along x, and along z. They lie on the walls.
    struct UnitLoads
    {
      UnitLoads(const CellOperator &stiffness) : forces{stiffness.vector(), stiffness.vector()}
      {
        const MetalMesh &mesh = stiffness.mesh;
        const Element &element = mesh.element;
        const std::size_t dim = element.dim, across = dim == 3 ? 2 : 0;
        for (const MetalMesh::Cell &cell : mesh.cells)
        {
          const std::vector<double> weights = mesh.weights(cell);
          volume = std::accumulate(weights.begin(), weights.end(), volume);
          for (std::size_t a = 0; a < element.nodes; ++a)
          {
            Vec3 sum;
            for (std::size_t q = 0; q < weights.size(); ++q)
              sum = sum + weights[q] * derivatives(mesh.plate, cell, element.points[q], element.shapes[q], a);
            forces[0].begin()[dim * cell.nodes[a]] += sum.x;
            forces[1].begin()[dim * cell.nodes[a] + across] += sum.z;
          }
        }
        for (Vector &force : forces)
          stiffness.condense(force);
        volume = mpi::sum(volume, mesh.comm);
      }

      dealii::Tensor<1, 2> work_on(const Vector &displacement) const
      {
        return dealii::Tensor<1, 2>({forces[0] * displacement, forces[1] * displacement});
      }

      std::array<Vector, 2> forces;

      /// Of the metal.
      double volume = 0;
    };
  } // namespace

  Deformation::Deformation(const MetalMesh &mesh_, const LoadSettings &load)
      : mesh(mesh_), poisson(load.poisson_ratio)
  {
    const Plate &plate = mesh.plate;
    const CellOperator stiffness(mesh, elastic_form(mesh, Lame(poisson)));
    const UnitLoads unit(stiffness);

    // The uniform stress is `intact`, less `relief` times the work of the unit loads on the disturbance. It
    // is eliminated, which leaves the stiffness less a term of rank two. Round an axis, its two parts are
    // equal.
    const Vec3 extent = plate.extent();
    const double gross = extent.x * extent.y * extent.z * plate.metric(extent.x / 2);
    const auto intact =
        gross / unit.volume *
        dealii::Tensor<1, 2>({load.peak(), plate.is_axisymmetric ? load.peak() : load.cross_stress});
    const double same = plate.is_axisymmetric ? 0.5 / (1 - poisson) : 1 / (1 - poisson * poisson),
                 other = plate.is_axisymmetric ? same : poisson * same;
    const auto relief = dealii::Tensor<2, 2>({{same, other}, {other, same}}) / unit.volume;
    const auto take_forces = [&](Vector &from, const dealii::Tensor<1, 2> &stress)
    { from.add(-stress[0], unit.forces[0], -stress[1], unit.forces[1]); };

    Vector forces = disturbance = stiffness.vector();
    take_forces(forces, intact);
    iterations = TwoLevels(stiffness).solve(disturbance, forces, rounding * intact.norm() * extent.x,
                                            [&](Vector &product, const Vector &source)
                                            { take_forces(product, relief * unit.work_on(source)); });
    uniform = intact - relief * unit.work_on(disturbance);
    stiffness.expand(disturbance);
  }

  Deformation::Stress Deformation::stress(const MetalMesh::Cell &cell, Vec3 place,
                                          const Element::Shapes &shapes) const
  {
    const int dim = mesh.plate.dim;
    std::array<Vec3, 3> gradient = {};
    for (std::size_t a = 0; a < mesh.element.nodes; ++a)
    {
      const Vec3 slopes = derivatives(mesh.plate, cell, place, shapes, a);
      for (int c = 0; c < dim; ++c)
        gradient[c] = gradient[c] + disturbance.begin()[std::size_t(dim) * cell.nodes[a] + c] * slopes;
    }
    if (mesh.plate.is_axisymmetric)
    {
      gradient[2].z = std::exchange(gradient[0].z, 0);
      gradient[1].z = 0;
    }

    const Lame lame(poisson);
    const double swelling = gradient[0].x + gradient[1].y + gradient[2].z;
    Stress sum;
    for (unsigned i = 0; i < 3; ++i)
      for (unsigned j = i; j < 3; ++j)
        sum[i][j] = lame.mu * (gradient[i][j] + gradient[j][i]) + (i == j ? lame.lambda * swelling : 0);
    sum[0][0] += uniform[0];
    sum[2][2] += uniform[1];
    return sum;
  }

  Vec3 Deformation::displacement(const MetalMesh::Cell &cell, Vec3 place, const Element::Shapes &shapes) const
  {
    const Vec3 strain(uniform[0] - poisson * uniform[1], -poisson * (uniform[0] + uniform[1]),
                      uniform[1] - poisson * uniform[0]);
    const int dim = mesh.plate.dim;
    Vec3 sum = scaled(strain, cell.point(place) - Vec3(0, mesh.plate.low.y, 0));
    for (std::size_t a = 0; a < mesh.element.nodes; ++a)
      for (int c = 0; c < dim; ++c)
        sum[c] += shapes.values[a] * disturbance.begin()[std::size_t(dim) * cell.nodes[a] + c];
    return sum;
  }

  Deformation::Stress Deformation::freed(const Stress &stress, Vec3 normal) const
  {
    const dealii::Tensor<1, 3> n({normal.x, normal.y, normal.z});
    const dealii::Tensor<2, 3> along = dealii::unit_symmetric_tensor<3>() - dealii::outer_product(n, n);
    const double pull = n * stress * n;
    return dealii::symmetrize(along * dealii::Tensor<2, 3>(stress) * along -
                              poisson / (1 - poisson) * pull * along);
  }

  double Deformation::principal(const Stress &stress) const
  {
    if (mesh.plate.dim == 3)
      return dealii::eigenvalues(stress)[0];
    const double in_section =
        (stress[0][0] + stress[1][1]) / 2 + std::hypot((stress[0][0] - stress[1][1]) / 2, stress[0][1]);
    return mesh.plate.is_axisymmetric ? std::max(in_section, stress[2][2]) : in_section;
  }
} // namespace pitfront::stress
