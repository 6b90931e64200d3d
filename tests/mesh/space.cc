#include <pitfront/electrolyte/laplacian.h>
#include <pitfront/mesh/moving_mesh.h>

#include "support/cases.h"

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
  FittedMesh fitted =
      MeshMover(parameters, paper_speed, MPI_COMM_WORLD, ledger).first_mesh(flat, [](double, double) {});

  // Hanging nodes all along the wall.
  Forest forest(fitted.mesh, MPI_COMM_WORLD);
  for (int level = 0; level < 4; ++level)
  {
    for (const auto &cell : forest.triangulation.active_cell_iterators())
      if (cell->is_locally_owned() && cell->center()[1] < -6 + std::ldexp(2, -level) &&
          std::sin(5 * cell->center()[0]) > -0.3)
        cell->set_refine_flag();
    forest.triangulation.execute_coarsening_and_refinement();
  }
  Space space(forest, 2);

  std::mt19937 random(1);
  for (int trial = 0; trial < 100; ++trial)
  {
    const FrontManifold manifold(spiked_front(fitted.boundary, random));
    space.move(CellMap(fitted.mesh, fitted.boundary, manifold));
    EXPECT_GE(space.min_scaled_jacobian(), 0.2) << trial;
    EXPECT_NO_THROW(Laplacian(space, Box(parameters.domain)).assemble()) << trial;
  }
}
