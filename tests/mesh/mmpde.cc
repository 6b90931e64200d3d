#include <pitfront/front/motion.h>
#include <pitfront/mesh/generation.h>
#include <pitfront/mesh/moving_mesh.h>

#include "support/cases.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

using namespace pitfront;
using namespace pitfront::testing;

namespace
{
  Front first_front(const Parameters &parameters)
  {
    return FrontMotion(parameters, make_microstructure(parameters), parameters.pits.list).start().front;
  }

  Quad shifted(Quad quad, std::size_t component, double by)
  {
    (component % 2 == 0 ? quad[component / 2].x : quad[component / 2].y) += by;
    return quad;
  }

  double area_of(const CoarseMesh &mesh)
  {
    double area = 0;
    for (std::size_t cell = 0; cell < mesh.topology->cells.size(); ++cell)
      area += cross(mesh.quad(cell)[2] - mesh.quad(cell)[0], mesh.quad(cell)[3] - mesh.quad(cell)[1]) / 2;
    return area;
  }
} // namespace

TEST(Monitor, IsThePapersFunctionOfTheDistance)
{
  const Parameters parameters;
  const Monitor monitor(first_front(parameters), Box(parameters.domain), parameters.mesh, 240);
  for (const auto &[point, d] :
       {std::pair{Vec2{0, -5}, 0.0}, {Vec2{0, -3}, 2.0}, {Vec2{8, 4}, 5.0}, {Vec2{5, 20}, 20.0}})
    EXPECT_PERCENT(monitor.density(monitor.size(point)), 1 + 100 / std::sqrt(1 + d * d), 0.02);
}

TEST(Monitor, AsksForTheThicknessOfAFilmButNotDeepInAPit)
{
  Parameters parameters;
  parameters.domain.height = 0.01;
  const Monitor monitor(first_front(parameters), Box(parameters.domain), parameters.mesh, 15);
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
  const Monitor monitor(first_front(parameters), Box(parameters.domain), parameters.mesh, 16);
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
  const FrontManifold manifold(first_front(parameters));
  const Monitor monitor(manifold.front(), box, parameters.mesh, 20);
  const Functional functional(1.0 / 3, 1.5);
  const CoarseMesh uniform = generate_mesh(
                                 manifold, box, [](Vec2) { return 1.5; }, MPI_COMM_WORLD)
                                 .value()
                                 .mesh;
  FixedComponents fixed = uniform.topology->on_box;
  for (const unsigned v : uniform.topology->front_nodes)
    fixed[v] = {true, true};

  Ledger ledger;
  const auto energy = [&](const CoarseMesh &m)
  { return measure_quality(m, functional, monitor, MPI_COMM_WORLD).energy; };
  std::vector<double> last;
  for (const double drag : {10.0, 0.1})
  {
    CoarseMesh mesh = uniform;
    for (int step = 0; step < 8; ++step)
    {
      const double before = energy(mesh);
      const std::vector<Vec2> start = mesh.vertices;
      ASSERT_TRUE(move_mesh(mesh, start, {functional, monitor, fixed, start, drag}, MPI_COMM_WORLD, ledger));
      EXPECT_LE(energy(mesh), before);
      EXPECT_GT(mesh.min_scaled_jacobian(), 0);
      EXPECT_PERCENT(area_of(mesh), area_of(uniform), 1e-9);
    }
    last.push_back(energy(mesh));
  }
  EXPECT_LT(last[1], last[0]);
  EXPECT_LT(last[1], 0.97 * energy(uniform));
}

TEST(MeshMover, MeshesRandomFrontsWithGoodCells)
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
    const Front front = first_front(parameters);
    Ledger ledger;
    const FittedMesh fitted =
        MeshMover(parameters, paper_speed, MPI_COMM_WORLD, ledger).first_mesh(front, [](double, double) {});
    const double pits = area_below_surface(front, 0, front.size() - 1);
    EXPECT_GT(fitted.mesh.min_scaled_jacobian(), 0.2);
    EXPECT_NEAR(area_of(fitted.mesh), parameters.domain.width * 20 + pits, 0.02 * pits);
  }
}

TEST(MeshMover, HandsNodesOverAsAPitGrows)
{
  Parameters parameters;
  parameters.mesh.rebuild = Parameters::Mesh::Rebuild::never;
  parameters.mesh.faces_per_pit = 24;
  Ledger ledger;
  const MeshMover mover(parameters, paper_speed, MPI_COMM_WORLD, ledger);
  const FrontMotion motion(parameters, make_microstructure(parameters), parameters.pits.list);
  Growth growth = motion.start();
  FittedMesh fitted = mover.first_mesh(growth.front, [](double, double) {});
  const auto wall_faces = [&]
  {
    return std::count_if(fitted.boundary.nodes.begin(), fitted.boundary.nodes.end() - 1,
                         [](const Boundary::Node &node) { return node.stretch == Stretch::curved; });
  };
  const auto topology = fitted.mesh.topology;
  EXPECT_EQ(wall_faces(), 24);

  for (const double time : {35.0, 70.0, 105.0, 140.0})
  {
    growth.front = labelled(growth.front);
    motion.advance(growth, {[](double) { return -0.14; }}, time);
    Profile carry{{}, arc_lengths(growth.front)};
    for (const Marker &marker : growth.front)
      carry.at.push_back(marker.label);
    std::string rebuilt;
    fitted = mover.follow(fitted, growth.front, carry, 35, rebuilt);
    EXPECT_GT(fitted.mesh.min_scaled_jacobian(), 0.3);
    for (const Boundary::Node &node : fitted.boundary.nodes)
      EXPECT_LT(std::min(std::abs(node.position.y), std::abs(norm(node.position) - 5 - paper_speed * time)),
                5e-3);
  }
  EXPECT_EQ(fitted.mesh.topology, topology);
  EXPECT_GT(wall_faces(), 28);
}

TEST(FrontManifold, ChartsTheFrontByArcLength)
{
  const FrontManifold manifold(first_front({}));
  const std::array<dealii::Point<2>, 2> ends = {{{-5, 0}, {5, 0}}};
  const dealii::Point<2> middle = manifold.get_intermediate_point(ends[0], ends[1], 0.5);
  EXPECT_NEAR(middle.distance({0, -5}), 0, 1e-9);
  EXPECT_NEAR(manifold.pull_back({0, -4})[0], 15 + 2.5 * pi, 0.02);
  EXPECT_NEAR(manifold.turn(15, 15, 0.01), -pi / 2, 0.01);
}
