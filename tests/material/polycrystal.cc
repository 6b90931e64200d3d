#include "metal.h"

#include <numeric>
#include <set>

namespace pitfront::testing
{
  namespace
  {
    auto polycrystal(std::vector<std::string> settings)
    {
      settings.insert(settings.end(), {"Microstructure/Model=voronoi", "Microstructure/Grain size=2"});
      return metal_with(settings);
    }

    /// Points so far apart that each is in a grain of its own.
    template <typename Measure>
    double mean_over_grains(const Microstructure &metal, Measure measure)
    {
      double sum = 0;
      for (int i = 0; i < 50; ++i)
        for (int j = 0; j < 50; ++j)
          sum += measure(metal.grain_at({3.0 * i, -3.0 * j}));
      return sum / 2500;
    }
  } // namespace

  TEST(Polycrystal, BoundariesAreExact)
  {
    expect_exact_boundaries(*polycrystal({}), {-30, -30}, {30, 1}, 4);
    expect_exact_boundaries(*polycrystal({"Microstructure/Grain aspect ratio=5"}), {-30, -5030}, {30, -5000},
                            1);
  }

  TEST(Polycrystal, TheSeedAloneDecidesTheGrains)
  {
    const auto forward = polycrystal({"Pits/Seed=5"}), backward = polycrystal({"Microstructure/Seed=5"}),
               other = polycrystal({});
    const auto face = [](const auto &metal, int i) {
      return metal->grain_at({7.0 * i, -1e6}).corrosion_potential({0, -1});
    };
    std::vector<double> faces;
    for (int i = 0; i < 20; ++i)
      faces.push_back(face(forward, i));
    for (int i = 19; i >= 0; --i)
    {
      EXPECT_EQ(face(backward, i), faces[i]);
      EXPECT_NE(face(other, i), faces[i]);
    }
  }

  TEST(Polycrystal, ThePictureShowsTheSameGrainsAtTheirSize)
  {
    const auto metal = polycrystal({"Microstructure/Grain aspect ratio=4"});
    const std::vector<Region> regions = metal->regions({-100, -50}, {100, 9});
    EXPECT_NEAR(area_of(regions), 1e4, 1e-4);
    EXPECT_NEAR(regions.size(), 1e4 / pi * 1.035, 100);
    std::set<const Grain *> grains;
    Vec2 extent;
    for (const Region &region : regions)
    {
      const Vec2 middle =
          1.0 / region.polygon.size() * std::accumulate(region.polygon.begin(), region.polygon.end(), Vec2());
      const Grain &grain = metal->grain_at(middle);
      grains.insert(&grain);
      ASSERT_EQ(region.colour, pole_figure_colour(*grain.orientation));
      for (const Vec2 corner : region.polygon)
        ASSERT_EQ(&metal->grain_at(lerp(middle, corner, 0.99)), &grain);
      extent = extent + bounds(region.polygon).second - bounds(region.polygon).first;
    }
    EXPECT_EQ(grains.size(), regions.size());
    EXPECT_NEAR(extent.x / extent.y, 4, 0.1);
    EXPECT_NEAR(metal->feature_size(), 1, 1e-12);
    EXPECT_LE(metal->regions({-1e4, -1e4}, {1e4, 0}).size(), most_regions);
  }

  TEST(Polycrystal, OrientationsAndPhasesHaveTheirDistributions)
  {
    // On a sphere the mean fourth power of a component is 1/5.
    const auto duplex = polycrystal({"Phases/Names=a; b", "Phases/Fractions=0.3; 0.7"});
    EXPECT_NEAR(mean_over_grains(*duplex, [](auto &g) { return std::pow(g.orientation->axes()[2].x, 4); }),
                0.2, 0.02);
    EXPECT_NEAR(mean_over_grains(*duplex, [](auto &g) { return g.phase->number; }), 1.7, 0.03);

    // Two of the three components of the scatter tilt the zone axis.
    const auto textured =
        polycrystal({"Microstructure/Orientations=textured", "Microstructure/Texture spread=6"});
    const auto squared_tilt = [](auto &g)
    { return std::pow(std::acos(g.orientation->zone_axis()[2]) * 180 / pi, 2); };
    EXPECT_NEAR(mean_over_grains(*textured, squared_tilt), 24, 2);
  }

  TEST(Polycrystal, TheCornersOfThePoleFigureAreRedGreenAndBlue)
  {
    EXPECT_EQ(pole_figure_colour({{0, -1, 0}, {1, 0, 0}}), (Colour{255, 0, 0}));
    EXPECT_EQ(pole_figure_colour({{1, 0, 1}, {0, 1, 0}}), (Colour{0, 255, 0}));
    EXPECT_EQ(pole_figure_colour({{1, -1, 1}, {1, 1, 0}}), (Colour{0, 0, 255}));
  }
} // namespace pitfront::testing
