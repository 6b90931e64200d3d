#include <pitfront/input/parameters.h>
#include <pitfront/level_set/column_wall.h>
#include <pitfront/level_set/growth_rules.h>
#include <pitfront/level_set/point_tree.h>
#include <pitfront/level_set/wall_drive.h>

#include "support/instruction_sets.h"

#include <gtest/gtest.h>

#include <random>

namespace pitfront
{
  namespace
  {
    Vec3 random_point(std::mt19937 &random, double size)
    {
      std::uniform_real_distribution<double> uniform(-size, size);
      const double x = uniform(random), y = uniform(random);
      return {x, y, uniform(random)};
    }

    /// Of the part of the unit cube where n . x <= d, for positive n, by inclusion and exclusion of corners.
    double volume_under_plane(Vec3 n, double d)
    {
      double sum = 0;
      for (int c = 0; c < 8; ++c)
      {
        const Vec3 corner(c & 1, c >> 1 & 1, c >> 2);
        sum += (int(corner.x + corner.y + corner.z) % 2 == 0 ? 1 : -1) *
               std::pow(std::max(0.0, d - dot(n, corner)), 3);
      }
      return sum / (6 * n.x * n.y * n.z);
    }

    TEST(VoxelCut, IsExactForPlanes)
    {
      std::mt19937 random(1);
      for (int trial = 0; trial < 500; ++trial)
      {
        const Vec3 n = unit(random_point(random, 0.45) + Vec3(0.55, 0.55, 0.55));
        const double d = dot(n, random_point(random, 0.45) + Vec3(0.5, 0.5, 0.5));
        const int mirrored = trial % 8;
        std::array<float, 8> phi = {};
        for (int c = 0; c < 8; ++c)
          phi[c ^ mirrored] = float(dot(n, Vec3(c & 1, c >> 1 & 1, c >> 2)) - d);
        const VoxelCut cut(phi);
        ASSERT_EQ(cut.loop_count, 1);
        EXPECT_NEAR(cut.wet_volume, volume_under_plane(n, d), 1e-5);
        const double area = (volume_under_plane(n, d + 1e-4) - volume_under_plane(n, d - 1e-4)) / 2e-4;
        for (int axis = 0; axis < 3; ++axis)
          EXPECT_NEAR(cut.loops[0].area[axis], ((mirrored >> axis & 1) != 0 ? -1 : 1) * area * n[axis], 1e-4);
      }
    }

    TEST(VoxelCut, ClosesWithItsNeighbourForAnyValues)
    {
      // The wall's area along j is what the top lets in, less what the top of the voxel below lets out.
      std::mt19937 random(2);
      std::uniform_real_distribution<float> uniform(-1, 1);
      for (int trial = 0; trial < 5000; ++trial)
      {
        std::array<float, 8> phi = {}, below = {};
        for (float &value : phi)
          value = uniform(random);
        for (int c = 0; c < 8; ++c)
          below[c] = (c & 2) == 0 ? phi[c | 2] : uniform(random);
        const VoxelCut cut(phi);
        double through_wall = 0;
        for (int n = 0; n < cut.loop_count; ++n)
          through_wall += cut.loops[n].area.y;
        EXPECT_NEAR(through_wall, wet_top(phi) - wet_top(below), 1e-9);
        EXPECT_GE(cut.wet_volume, -1e-9);
        EXPECT_LE(cut.wet_volume, 1 + 1e-9);
      }
    }

    TEST(SampleCloud, FindsTheNearest)
    {
      std::mt19937 random(3);
      for (const int count : {1, 7, 9, 500})
      {
        std::vector<WallSample> samples(count);
        for (WallSample &sample : samples)
          sample.position = unit(random_point(random, 1));
        const SampleCloud cloud(samples);
        const WallSample *found = nullptr;
        for (int trial = 0; trial < 200; ++trial)
        {
          const Vec3 point = random_point(random, 2);
          double least = HUGE_VAL;
          for (const WallSample &sample : samples)
            least = std::min(least, distance(sample.position, point));
          found = cloud.nearest(point, found);
          EXPECT_EQ(distance(found->position, point), least);
        }
      }
      EXPECT_EQ(SampleCloud().nearest({}, nullptr), nullptr);
    }

    TEST(Lattice, TilesAnyBoxWithNearCubes)
    {
      std::mt19937 random(4);
      for (int trial = 0; trial < 300; ++trial)
      {
        const Vec3 exponents = random_point(random, 1.5);
        Parameters parameters;
        parameters.domain = {Parameters::Domain::Geometry::three_dimensional, 100 * std::pow(10, exponents.x),
                             100 * std::pow(10, exponents.y), 100 * std::pow(10, exponents.z)};
        const Lattice lattice(parameters.domain, parameters.mesh.faces_per_pit);
        EXPECT_LE(std::abs(std::log(lattice.root.x / lattice.root.z)), 0.06);
        const Vec3 last = lattice.position(5, Node{lattice.last_i(5), 0, lattice.last_k(5)});
        EXPECT_NEAR(distance(last, {parameters.domain.width / 2, 0, *parameters.domain.length / 2}), 0, 1e-9);
        EXPECT_GE(1 / lattice.voxel(lattice.level_for(1)).y, 0.99 * parameters.mesh.faces_per_pit / 4);
      }
    }

    TEST(Lattice, AFilmHasFewRootsUnlessItsPitsOrItsCheckpointNeedMore)
    {
      const DomainSettings film{Parameters::Domain::Geometry::three_dimensional, 1e5, 20};
      EXPECT_EQ(Lattice(film, 60, 0, 100).roots_x, 16);
      EXPECT_EQ(Lattice(film, 60, 0, 100, {true, 0, false}).roots_x, 64);

      // A rim may need voxels that are four times finer.
      const Lattice lattice(film, 60, 0, 1);
      EXPECT_LE(lattice.voxel(lattice.finest).y, 1.0 / 15 / 4);
    }

    TEST(Lattice, ItsVoxelsFollowTheFacesPerPit)
    {
      std::mt19937 random(6);
      for (int trial = 0; trial < 300; ++trial)
      {
        const Vec3 exponents = random_point(random, 0.5);
        Parameters parameters;
        parameters.domain = {Parameters::Domain::Geometry::three_dimensional, 200 * std::pow(10, exponents.x),
                             100 * std::pow(10, exponents.y)};
        const double scale = 2 * std::pow(10, exponents.z);
        const auto voxel = [&](int faces)
        {
          parameters.mesh.faces_per_pit = faces;
          const auto metal = make_microstructure(parameters);
          const GrowthRules rules({parameters, *metal}, metal);
          return rules.lattice.voxel(rules.level_for(scale)).y;
        };
        for (const int faces : {16, 24, 32, 48, 60, 90})
          EXPECT_LE(voxel(faces) * faces / 4, 1.01 * scale);
        EXPECT_NE(voxel(24), voxel(32));
      }
    }

    TEST(PointTree, FindsWhatASearchOfAllPointsDoes)
    {
      std::mt19937 random(7);
      for (const std::size_t count : {1, 16, 17, 130, 3000})
      {
        std::vector<Vec3> points(count);
        std::generate(points.begin(), points.end(),
                      [&] {
                        return scaled(random_point(random, 9), {1, 0.1, 1});
                      });
        const PointTree tree(points);
        const auto check = [&]
        {
          for (int trial = 0; trial < 50; ++trial)
          {
            const Vec3 point = random_point(random, 10);
            std::vector<double> distances;
            for (const Vec3 other : points)
              distances.push_back(distance(point, other));
            EXPECT_NEAR(distances.at(tree.nearest(point)),
                        *std::min_element(distances.begin(), distances.end()), 1e-5);
            std::vector<std::size_t> found;
            tree.within(point, 4, found);
            for (std::size_t n = 0; n < count; ++n)
              EXPECT_TRUE(std::count(found.begin(), found.end(), n) == (distances[n] < 4 ? 1 : 0) ||
                          std::abs(distances[n] - 4) < 1e-5);
          }
        };
        with_each_instruction_set(check);
      }
    }

    TEST(Partition, NamesEveryOwnerNearAPoint)
    {
      Parameters parameters;
      parameters.domain = {Parameters::Domain::Geometry::three_dimensional, 140, 20, 60};
      const Lattice lattice(parameters.domain, parameters.mesh.faces_per_pit);
      Partition partition(lattice, MPI_COMM_WORLD);
      const auto node_at = [&](Vec3 point)
      {
        const Vec3 at = lattice.indices(lattice.finest, point);
        return Node{int(at.x), 0, int(at.z)};
      };
      std::mt19937 random(5);
      std::vector<Vec3> points;
      std::vector<Partition::Load> loads;
      for (int n = 0; n < 600; ++n)
      {
        const Node node = node_at(points.emplace_back(scaled(random_point(random, 1), {70, 0, 30})));
        if (partition.rank == 0)
          loads.emplace_back(partition.place(lattice.finest, node.i, node.k), 1);
      }
      partition.balance(loads);

      int mine = 0;
      for (const Vec3 point : points)
      {
        const int owner = partition.owner(lattice.finest, node_at(point).i, node_at(point).k);
        mine += owner == partition.rank ? 1 : 0;
        const std::vector<int> near = partition.owners_near(point + random_point(random, 3), 3);
        EXPECT_EQ(std::count(near.begin(), near.end(), owner), 1);
      }
      EXPECT_NEAR(mine, 600.0 / mpi::size(MPI_COMM_WORLD), 1);
    }
  } // namespace
} // namespace pitfront
