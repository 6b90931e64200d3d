#include <pitfront/electrolyte/laplacian.h>

#include "support/walls.h"

#include <gtest/gtest.h>

#include <random>

using namespace pitfront;
using namespace pitfront::testing;

namespace
{
  /// A front through the nodes of a flat boundary, with a random spike in each face. Updates their arc
  /// lengths.
  Front spiked_front(Boundary &boundary, std::mt19937 &random)
  {
    std::uniform_real_distribution<double> part(0, 1);
    Front front = {{boundary.nodes[0].position, 1, 12}};
    for (std::size_t j = 1; j < boundary.nodes.size(); ++j)
    {
      const Vec2 from = front.back().position;
      const Vec2 to = boundary.nodes[j].position;
      const double start = 0.8 * part(random);
      const Vec2 spike = 0.3 * (part(random) - 0.5) * turned_left(to - from);
      for (const Vec2 p :
           {lerp(from, to, start), lerp(from, to, start + 0.1) + spike, lerp(from, to, start + 0.2), to})
        front.push_back({p, 1, 12});
      boundary.nodes[j].arc = arc_lengths(front).back();
    }
    return front;
  }
} // namespace

TEST(Space, NoCellIsSpoiltBySpikesOfTheFront)
{
  Parameters parameters;
  parameters.mesh.faces_per_pit = 12;
  Ledger ledger;
  Front flat;
  for (int x = -20; x <= 20; ++x)
    flat.push_back({{1.0 * x, -6}, 1, 12});
  const Box box(parameters.domain);
  const std::unique_ptr<FittedMesh> mesh = fitted_to(FrontManifold(flat, MPI_COMM_WORLD), parameters, ledger);

  // Hanging nodes all along the wall.
  for (int level = 0; level < 4; ++level)
    refine_where(*mesh, [&](const dealii::Point<2> &p)
                 { return p[1] < -6 + std::ldexp(2, -level) && std::sin(5 * p[0]) > -0.3; });

  // Every node is taken for a corner, or every third, and its cells shrink as far as they may.
  std::mt19937 random(1);
  for (std::size_t trial = 0; trial < 100; ++trial)
  {
    mesh->forest.attach(FrontManifold(spiked_front(mesh->boundary, random), MPI_COMM_WORLD));
    for (std::size_t j = 0; j < mesh->boundary.nodes.size(); ++j)
      mesh->boundary.nodes[j].turn = trial % 3 == 0 || (trial % 3 == 1 && j % 3 == 0) ? -1 : 0;
    CellMap map(mesh->level(), mesh->level_displacement(), mesh->boundary, mesh->forest.wall());
    map.shrink(std::vector<double>(mesh->level().vertices.size(), 0.0), map.least_factors());
    Space space(mesh->forest, mesh->level(), box.height);
    space.move(map, mesh->forest.displacement);
    EXPECT_GE(space.min_scaled_jacobian(), 0.2) << trial;
    EXPECT_NO_THROW(Laplacian(space, box).assemble()) << trial;
  }
}

TEST(Forest, KeepsBothDisplacementsAndEvensTheLoadAsItAdapts)
{
  const Parameters parameters;
  const Box box(parameters.domain);
  const FrontManifold wall = first_wall(parameters);
  const auto size = [](Vec2) { return 2.0; };
  Ledger ledger;
  FittedMesh mesh(generate_mesh(wall, box, size).value(), 1, wall, box, 2, ledger);
  const auto field = [&](double factor)
  {
    std::vector<Vec2> values;
    for (const MovingLevel::Vertex &vertex : mesh.level().vertices)
      values.push_back(factor * Vec2{std::sin(vertex.reference.y), vertex.reference.x});
    return values;
  };
  mesh.level().write(field(1), mesh.forest.old_displacement);
  mesh.level().write(field(2), mesh.forest.displacement);

  for (const double from : {0.0, 10.0, -15.0})
  {
    refine_where(mesh, [&](const dealii::Point<2> &p) { return p[0] > from && p[0] < from + 12; });
    EXPECT_EQ(mesh.level().read(mesh.forest.old_displacement), field(1));
    EXPECT_EQ(mesh.level_displacement(), field(2));
    const auto &triangulation = mesh.forest.triangulation;
    EXPECT_LT(triangulation.n_locally_owned_active_cells() * mpi::size(MPI_COMM_WORLD),
              1.15 * triangulation.n_global_active_cells());
  }
}
