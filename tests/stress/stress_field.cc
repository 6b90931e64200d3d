#include <pitfront/stress/stress_field.h>

#include "stress/metal_quadrature.h"
#include "walls.h"

#include <gtest/gtest.h>

#include <random>

namespace pitfront::testing
{
  TEST(MetalQuadrature, IntegratesPolynomialsOverAnyCornerOfACell)
  {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> intercept(0.05, 1);
    const stress::Element &element = stress::Element::of(3);
    for (int trial = 0; trial < 50; ++trial)
    {
      // The metal is the tetrahedron under a plane that goes on far beyond the cell.
      const Vec3 ends(intercept(random), intercept(random), intercept(random));
      const auto on_plane = [&](double x, double z)
      { return Vec3(x, ends.y * (1 - x / ends.x - z / ends.z), z); };
      const Facets wall = {{{on_plane(-1, -1), on_plane(-1, 4), on_plane(4, -1)}}};
      const stress::MetalQuadrature quadrature(3, wall);
      EXPECT_NEAR(quadrature.share({}, {1, 1, 1}), ends.x * ends.y * ends.z / 6, 1e-12);
      EXPECT_NEAR(quadrature.share({0, 2, 0}, {1, 1, 1}), 0, 1e-12);
      EXPECT_NEAR(quadrature.share({0, -50, 0}, {1, 1, 1}), 1, 1e-12);

      const std::vector<double> weights = quadrature.weights({}, {1, 1, 1});
      const Vec3 powers(double(random() % 5), double(random() % 5), double(random() % 5));
      double sum = 0, exact = 1 / std::tgamma(powers.x + powers.y + powers.z + 4);
      for (std::size_t q = 0; q < weights.size(); ++q)
        sum += weights[q] * std::pow(element.points[q].x, powers.x) *
               std::pow(element.points[q].y, powers.y) * std::pow(element.points[q].z, powers.z);
      for (int axis = 0; axis < 3; ++axis)
        exact *= std::tgamma(powers[axis] + 1) * std::pow(ends[axis], powers[axis] + 1);
      EXPECT_NEAR(sum, exact, 1e-6) << trial;
    }
  }

  TEST(StressField, APlateThatHasThinnedEvenlyCarriesTheSameForces)
  {
    LoadSettings load = steady(100);
    load.assists_dissolution = true;
    for (Plate plate : {block(2, 40), block(3, 40), Plate({DomainSettings::Geometry::axisymmetric, 100}, 40)})
      for (const double lost : {0.0, 7.3})
      {
        load.cross_stress = plate.dim == 3 ? 150 : 0;
        const Facets wall = lost > 0 ? relief(plate, 8, 40, [&](double, double) { return -lost; }) : Facets();
        const WallStress found =
            StressField(plate, wall, load, 3, MPI_COMM_WORLD).at({{11, -lost, 0}}).front();
        const double factor = 40 / (40 - lost), across = plate.is_axisymmetric ? 100 : load.cross_stress;
        EXPECT_NEAR(found.principal, factor * std::max(100.0, across), 0.01);
        EXPECT_NEAR(found.hydrostatic, factor * (100 + across) / 3, 0.01);
      }
  }

  TEST(StressField, MetalThatHangsFromACoverCarriesNothing)
  {
    // The metal has receded to y = -10, but for a block that reaches down from the cover.
    const Plate plate({DomainSettings::Geometry::planar, 100}, 40, 2);
    Facets walls = relief(plate, 8, 10, [](double, double) { return -10; });
    const std::array<Vec3, 4> block = {{{8.1, -1, 0}, {8.1, -4.3, 0}, {-3.3, -4.3, 0}, {-3.3, -1, 0}}};
    for (std::size_t n = 0; n + 1 < block.size(); ++n)
      walls.push_back({{block[n], block[n + 1], Vec3()}, 1, 10});
    const std::vector<WallStress> found =
        StressField(plate, walls, steady(100), 12, MPI_COMM_WORLD).at({{0, -10, 0}, {0, -4.3, 0}});
    EXPECT_NEAR(found[0].principal, 100 * 38.0 / 30, 0.01);
    EXPECT_NEAR(found[1].principal, 0, 0.1);
  }

  TEST(StressField, AShallowWaveHasTheAveragedStressOfPerturbationTheory)
  {
    // At a depth d, a wave of height A adds A k (2 - k d) exp(-k d) of the load to the stress along x, and
    // 2 A k exp(-k d) to the sum of the two in the plane. The equation of the averaging takes these in closed
    // form.
    constexpr double k = 2 * pi / 100, height = 0.2;
    LoadSettings load = steady(100);
    load.assists_dissolution = true;
    for (const auto &[dim, poisson, length] :
         {std::tuple(2, 0.3, 0.0), {2, -0.2, 5.0}, {2, 0.45, 20.0}, {3, 0.2, 8.0}})
    {
      std::tie(load.poisson_ratio, load.averaging_length) = std::pair(poisson, length);
      const Plate plate = block(dim, 100);
      const auto wave = [&](double x, double) { return -1 - height * std::cos(k * x); };
      const std::vector<WallStress> found =
          StressField(plate, relief(plate, 100, 1 / k, wave), load, dim == 3 ? 2 : 10, MPI_COMM_WORLD)
              .at({{0, wave(0, 0), 0}, {50, wave(50, 0), 0}});
      const double kl = k * length, layer = kl / std::hypot(1, kl), swing = 2 * height * k * 100 * 100 / 99;
      EXPECT_NEAR((found[0].principal - found[1].principal) / swing,
                  2 + 2 * kl * kl - layer * (3 + 2 * kl * kl), 0.01);
      EXPECT_NEAR((found[0].hydrostatic - found[1].hydrostatic) / swing, 2 * (1 + poisson) / 3 * (1 - layer),
                  0.005);
    }
  }

  TEST(StressField, OnlyALengthMakesTheStressInANotchConverge)
  {
    const Plate plate = block(2, 60);
    Facets notch =
        relief(plate, 1000, 7, [](double x, double) { return std::min(0.0, std::abs(x - 3) - 10); });
    notch.erase(std::remove_if(notch.begin(), notch.end(), [](auto &one) { return one.centre(2).y > -1e-9; }),
                notch.end());
    LoadSettings load = steady(1);
    EXPECT_TRUE(StressField(plate, notch, load, 15, MPI_COMM_WORLD).has_unresolved_notch);

    // From FreeFEM, with quadratic triangles that fit the notch and shrink towards its tip.
    load.averaging_length = 0.5;
    for (const auto &[cells, error] : {std::pair(15, 0.01), {60, 0.0025}})
    {
      const StressField field(plate, notch, load, cells, MPI_COMM_WORLD);
      EXPECT_FALSE(field.has_unresolved_notch);
      EXPECT_NEAR(field.at({{3, -10, 0}}).front().principal / 4.1426, 1, error);
    }
  }
} // namespace pitfront::testing
