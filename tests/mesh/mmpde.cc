#include "support/walls.h"

#include <deal.II/fe/mapping_q_eulerian.h>

#include <gtest/gtest.h>

#include <numeric>
#include <random>

using namespace pitfront;
using namespace pitfront::testing;

namespace
{
  Quad shifted(Quad quad, std::size_t component, double by)
  {
    (component % 2 == 0 ? quad[component / 2].x : quad[component / 2].y) += by;
    return quad;
  }

  double area_of(const FittedMesh &mesh)
  {
    const std::vector<Vec2> displacement = mesh.level_displacement();
    double sum = 0;
    for (const MovingLevel::Cell &cell : mesh.level().cells)
      sum += area(mesh.level().quad(cell, displacement));
    return mpi::sum(sum, MPI_COMM_WORLD);
  }
} // namespace

TEST(Monitor, IsThePapersFunctionOfTheDistance)
{
  const Parameters parameters;
  const Monitor monitor(first_wall(parameters), Box(parameters.domain), parameters.mesh, 240);
  for (const auto &[point, d] :
       {std::pair{Vec2{0, -5}, 0.0}, {Vec2{0, -3}, 2.0}, {Vec2{8, 4}, 5.0}, {Vec2{5, 20}, 20.0}})
    EXPECT_PERCENT(monitor.density(monitor.size(point)), 1 + 100 / std::sqrt(1 + d * d), 0.02);
}

TEST(Monitor, AsksForTheThicknessOfAFilmButNotDeepInAPit)
{
  Parameters parameters;
  parameters.domain.height = 0.01;
  const Monitor monitor(first_wall(parameters), Box(parameters.domain), parameters.mesh, 15);
  EXPECT_PERCENT(monitor.size({12, 0.005}), 0.01, 1e-6);
  EXPECT_PERCENT(monitor.size({0, -5}), pi * 5 / 15, 0.5);

  // Between the two, the edges grow smoothly with the distance from the mouth.
  constexpr double h = 1e-6;
  for (const Vec2 p : {Vec2{4.5, -0.1}, {-4, -0.3}, {3.7, 0}})
  {
    const Jet jet = monitor.squared_size(p);
    const Jet right = monitor.squared_size(p + Vec2{h, 0});
    const Jet above = monitor.squared_size(p + Vec2{0, h});
    EXPECT_LT(jet.value, 1);
    EXPECT_NEAR(jet.gradient.x, (right.value - jet.value) / h, 1e-5);
    EXPECT_NEAR(jet.gradient.y, (above.value - jet.value) / h, 1e-5);
    EXPECT_NEAR(jet.hessian[0], (right.gradient.x - jet.gradient.x) / h, 1e-4);
    EXPECT_NEAR(jet.hessian[1], (above.gradient.x - jet.gradient.x) / h, 1e-4);
    EXPECT_NEAR(jet.hessian[2], (above.gradient.y - jet.gradient.y) / h, 1e-4);
  }
}

TEST(Functional, IsThePapersOnASquare)
{
  // J = I / 2 for a square of side 2 against one of side 1, and M = 1 / h^2 = 4.
  const double paper =
      4 * 4 * (std::pow(2 * 0.25 / 4, 1.5) / 3 + std::pow(2, 1.5) * std::pow(0.25 / 4, 1.5) / 3);
  EXPECT_NEAR(Functional(1.0 / 3, 1.5).energy({{{0, 0}, {2, 0}, {2, 2}, {0, 2}}}, 0.25), paper, 1e-14);
  EXPECT_TRUE(std::isinf(Functional(1.0 / 3, 1.5).energy({{{0, 0}, {2, 0}, {0.5, 0.5}, {0, 2}}}, 0.25)));
}

TEST(Functional, HasTheDerivativesOfFiniteDifferences)
{
  Parameters parameters;
  parameters.domain = {Parameters::Domain::Geometry::planar, 400, 200};
  parameters.pits.list = {{0, 10, 5}, {12, 2, 2}};
  const Monitor monitor(first_wall(parameters), Box(parameters.domain), parameters.mesh, 16);
  std::mt19937 random(3);
  std::uniform_real_distribution<double> jitter(-0.2, 0.2);
  for (int trial = 0; trial < 200; ++trial)
  {
    const Functional functional = trial % 2 == 0 ? Functional(1.0 / 3, 1.5) : Functional(0.2, 2.3);
    const Vec2 origin = (trial % 3 == 0 ? 200 : 40) * Vec2{jitter(random), jitter(random) + 0.1};
    Quad quad = {{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
    for (Vec2 &corner : quad)
      corner = origin + corner + Vec2{jitter(random), jitter(random)};

    const auto size = [&](const Quad &q) { return monitor.squared_size(centroid(q)); };
    const double energy = functional.energy(quad, size(quad).value);
    const Functional::Gradient gradient = functional.gradient(quad, size(quad));
    const Functional::Hessian hessian = functional.hessian(quad, size(quad), 1);
    constexpr double h = 1e-6;
    for (std::size_t i = 0; i < 8; ++i)
    {
      const Quad up = shifted(quad, i, h);
      const Quad down = shifted(quad, i, -h);
      EXPECT_NEAR(gradient[i],
                  (functional.energy(up, size(up).value) - functional.energy(down, size(down).value)) /
                      (2 * h),
                  1e-6 * energy);
      for (std::size_t j = 0; j < 8; ++j)
        EXPECT_NEAR(hessian[i][j],
                    (functional.gradient(up, size(up))[j] - functional.gradient(down, size(down))[j]) /
                        (2 * h),
                    1e-5 * energy);
    }
  }
}

TEST(Mmpde, NeverRaisesTheEnergyAndFollowsTau)
{
  const Parameters parameters;
  const Box box(parameters.domain);
  const FrontManifold wall = first_wall(parameters);
  const Monitor monitor(wall, box, parameters.mesh, 20);
  const Functional functional(1.0 / 3, 1.5);
  const auto size = [](Vec2) { return 3.0; };
  Ledger ledger;
  FittedMesh mesh(generate_mesh(wall, box, size).value(), 1, wall, box, 1, ledger);
  const MovingLevel &level = mesh.level();
  FixedComponents fixed;
  for (const MovingLevel::Vertex &vertex : level.vertices)
  {
    const bool on_wall = vertex.wall_node != Forest::none;
    fixed.push_back({on_wall || std::abs(vertex.reference.x) == 20, on_wall || vertex.reference.y == 20});
  }

  Mmpde mmpde(level, ledger);
  const auto energy = [&] { return mesh.quality(functional, monitor).energy; };
  const double first_energy = energy();
  const double first_area = area_of(mesh);
  std::vector<double> last;
  for (const double drag : {10.0, 0.1})
  {
    mesh.restore();
    for (int step = 0; step < 8; ++step)
    {
      const double before = energy();
      const std::vector<Vec2> start = mesh.level_displacement();
      ASSERT_TRUE(mmpde.solve(mesh.forest.displacement, {functional, monitor, fixed, start, start, drag}));
      EXPECT_LE(energy(), before);
      EXPECT_GT(mesh.min_scaled_jacobian(), 0);
      EXPECT_PERCENT(area_of(mesh), first_area, 1e-9);
    }
    last.push_back(energy());
  }
  EXPECT_LT(last[1], last[0]);
  EXPECT_LT(last[1], 0.97 * first_energy);
}

TEST(Mmpde, GivesUpOnATargetOutOfReachWithNoCellCollapsed)
{
  Parameters parameters;
  parameters.mesh.faces_per_pit = 12;
  const FrontManifold wall = first_wall(parameters);
  Ledger ledger;
  const std::unique_ptr<FittedMesh> mesh = fitted_to(wall, parameters, ledger);
  std::vector<Boundary::Node> &nodes = mesh->boundary.nodes;
  nodes[nodes.size() / 2].position = nodes[nodes.size() / 2 + 1].position;
  const Monitor monitor(wall, Box(parameters.domain), parameters.mesh, 12);
  EXPECT_EQ(mesh->move(Functional(1.0 / 3, 1.5), monitor, 0, true), "the mesh cannot reach the front");
  EXPECT_GT(mesh->min_scaled_jacobian(), 0);
}

TEST(MovingMesh, MeshesRandomFrontsWithGoodCells)
{
  std::mt19937 random(4);
  std::uniform_real_distribution<double> uniform;
  for (int trial = 0; trial < 8; ++trial)
  {
    Parameters parameters;
    parameters.domain.width = trial == 0 ? 1500 : 100;
    parameters.pits.list.clear();
    for (int k = trial == 0 ? 40 : trial; k > 0; --k)
    {
      const double width = std::pow(20, uniform(random));
      parameters.pits.list.push_back(
          {parameters.domain.width * (uniform(random) - 0.5), width, width * (0.2 + uniform(random))});
    }
    const FrontManifold wall = first_wall(parameters);
    Ledger ledger;
    const MovingMesh mesh = first_mesh(parameters, wall, ledger);
    const double pits = area_below_surface(wall.front(), 0, wall.front().size() - 1);
    EXPECT_GT(mesh.fitted().min_scaled_jacobian(), 0.2);
    EXPECT_NEAR(area_of(mesh.fitted()), parameters.domain.width * 20 + pits, 0.02 * pits);
  }
}

TEST(MovingMesh, HandsNodesOverAsAPitGrows)
{
  Parameters parameters;
  parameters.mesh.rebuild = Parameters::Mesh::Rebuild::never;
  parameters.mesh.faces_per_pit = 24;
  Ledger ledger;
  FrontManifold wall = first_wall(parameters);
  MovingMesh mesh = first_mesh(parameters, wall, ledger);
  const FittedMesh &fitted = mesh.fitted();
  const auto wall_faces = [&]
  {
    return std::count_if(fitted.boundary.nodes.begin(), fitted.boundary.nodes.end() - 1,
                         [](const Boundary::Node &node) { return node.stretch == Stretch::curved; });
  };
  EXPECT_EQ(wall_faces(), 24);

  for (const double time : {35.0, 70.0, 105.0, 140.0})
  {
    wall.set_out();
    wall.advance(free_drives, time);
    EXPECT_EQ(mesh.follow(wall, 35), "");
    mesh.accept(wall);
    ASSERT_EQ(&mesh.fitted(), &fitted);
    EXPECT_GT(fitted.min_scaled_jacobian(), 0.3);
    for (const Boundary::Node &node : fitted.boundary.nodes)
      EXPECT_LT(std::min(std::abs(node.position.y), std::abs(norm(node.position) - 5 - paper_speed * time)),
                5e-3);
  }
  EXPECT_GT(wall_faces(), 28);
}

TEST(MovingMesh, DisplacesEveryNodeOnTheMetalOfManyPitsOntoTheExactFront)
{
  Parameters parameters;
  parameters.domain.width = 480;
  parameters.pits.list.clear();
  for (int k = 0; k < 16; ++k)
    parameters.pits.list.push_back({30.0 * k - 225, 10, 5});
  Ledger ledger;
  FrontManifold wall = first_wall(parameters);
  MovingMesh mesh = first_mesh(parameters, wall, ledger);
  EXPECT_EQ(mesh.fitted().forest.moving_level, 1U);

  // The first move is dropped, after it has refined the forest.
  for (const double time : {40.0, 20.0})
  {
    FrontManifold predicted = wall;
    predicted.advance(free_drives, time);
    ASSERT_EQ(mesh.follow(predicted, time), "");
    mesh.refine([](double) { return 0.03; });

    const Forest &forest = mesh.fitted().forest;
    const dealii::MappingQEulerian<2, Forest::Vector> mapping(2, forest.displacement_dofs,
                                                              forest.displacement);
    double faces = 0;
    for (const auto &cell : forest.triangulation.active_cell_iterators())
      for (unsigned f = 0; f < 4 && cell->is_locally_owned(); ++f)
        if (dynamic_cast<const FrontManifold *>(&cell->face(f)->get_manifold()) != nullptr)
          for (const double t : {0.0, 0.5, 1.0})
          {
            const dealii::Point<2> p = mapping.transform_unit_to_real_cell(
                cell, f < 2 ? dealii::Point<2>(f, t) : dealii::Point<2>(t, f - 2));
            const double radius = std::hypot(std::remainder(p[0] - 15, 30), p[1]);
            EXPECT_LT(std::min(std::abs(p[1]), std::abs(radius - 5 - paper_speed * time)), 2e-3);
            faces += p[1] < -1e-9 && t == 0.5 ? 1 : 0;
          }
    EXPECT_GE(mpi::sum(faces, MPI_COMM_WORLD), 16 * 60);
  }
}
