#include "input/maps.h"
#include "metal.h"
#include "support/cases.h"

namespace pitfront::testing
{
  namespace
  {
    struct MappedMetal : ::testing::Test
    {
      auto read(const std::string &name, const std::string &text,
                std::vector<std::string> settings = {}) const
      {
        settings.insert(settings.begin(), {"Microstructure/Model=ebsd", "Pits/List=0, 1, 0.5",
                                           "Microstructure/File=" + folder.write(name, text).string()});
        return metal_with(settings);
      }

      Folder folder;
    };

    auto crystal(const Direction &zone_axis, const Direction &x_direction)
    {
      Parameters parameters;
      set_crystals(parameters, {zone_axis}, {x_direction});
      return make_microstructure(parameters);
    }

    /// Bunge's passive rotations applied one by one, which gives a sample direction in crystal axes.
    Direction in_crystal(Direction d, const std::array<double, 3> &degrees)
    {
      const auto turn_axes = [&](std::size_t a, std::size_t b, double angle)
      {
        const Vec2 turned = rotated({d[a], d[b]}, -angle * pi / 180);
        d[a] = turned.x;
        d[b] = turned.y;
      };
      turn_axes(0, 1, degrees[0]);
      turn_axes(1, 2, degrees[1]);
      turn_axes(0, 1, degrees[2]);
      return d;
    }

    MapPoint patchwork(double x, double y)
    {
      const int patch = int((x + 0.4 * y) / 3) + 7 * int((y + 0.3 * x) / 2);
      return {{std::fmod(17.0 * patch, 360), 10 + std::fmod(29.0 * patch, 70), 5}};
    }
  } // namespace

  TEST_F(MappedMetal, TheRollingTextureComponentSHasItsMillerIndices)
  {
    // (123)[63-4] has phi1 = asin(-4 sqrt(14 / (61 * 5))), Phi = acos(3 / sqrt(14)) and phi2 = atan(1 / 2).
    const auto metal = read("a.ctf", ctf_text(4, 4,
                                              [](double, double) {
                                                return MapPoint{{301.02, 36.699, 26.565}};
                                              }));
    expect_same_faces(metal->grain_at({0, -1}), crystal({1, 2, 3}, {6, 3, -4})->grain_at({}), 1e-4);
  }

  TEST_F(MappedMetal, OneOrientationIsThatCrystalInEveryFormatAndFrame)
  {
    const MapPoint point = {{37, 61, 203}};
    const auto content = [&](double, double) { return point; };
    const auto expect = [&](const auto &metal, const Direction &out_of_page, const Direction &right)
    {
      EXPECT_FALSE(metal->has_boundaries());
      EXPECT_TRUE(std::isinf(metal->feature_size()));
      expect_same_faces(
          metal->grain_at({1, -2}),
          crystal(in_crystal(out_of_page, point.angles), in_crystal(right, point.angles))->grain_at({}),
          1e-5);
    };
    expect(read("a.ctf", ctf_text(6, 5, content)), {0, 0, 1}, {1, 0, 0});
    for (const bool hexagonal : {false, true})
    {
      const std::string text = ang_text(6, 5, hexagonal, content), frame = "Microstructure/Frame correction=";
      expect(read("a.ang", text), {0, 0, 1}, {0, -1, 0});
      expect(read("a.ang", text, {frame + "180 about x"}), {0, 0, 1}, {1, 0, 0});
      expect(read("a.ang", text, {frame + "180 about y"}), {0, 0, 1}, {-1, 0, 0});
      expect(read("a.ang", text, {frame + "180 about z"}), {0, 0, -1}, {-1, 0, 0});
      expect(read("a.ang", text, {frame + "180 about x+y"}), {0, 0, 1}, {0, 1, 0});
      expect(read("a.ang", text, {frame + "none"}), {0, 0, -1}, {1, 0, 0});
    }
  }

  TEST_F(MappedMetal, TheMapHangsFromTheSurfaceAndStopsOrRepeats)
  {
    const std::string text = ctf_text(10, 6,
                                      [](double x, double y) {
                                        return MapPoint{{1, 2, 3}, x < 3 && y < 2 ? 2 : 1};
                                      });
    const auto phase = [](const auto &metal, Vec2 p) { return metal->grain_at(p).phase->number; };
    const auto metal = read("a.ctf", text, {"Phases/Names=ferrite", "Phases/Rate factors=3"});
    EXPECT_EQ(phase(metal, {-2.01, -1.99}), 2);
    EXPECT_EQ(phase(metal, {-1.99, -1.99}), 1);
    EXPECT_EQ(phase(metal, {-2.01, -2.01}), 1);
    EXPECT_EQ(phase(metal, {-6, 0.1}), 2);
    EXPECT_NEAR(metal->grain_at({-4, -1}).speed(0, {1, 0}) / metal->grain_at({4, -1}).speed(0, {1, 0}), 3,
                1e-9);
    EXPECT_TRUE(metal->covers({5, 0.1}) && metal->covers({-5, -5.9}));
    EXPECT_FALSE(metal->covers({5.1, -1}) || metal->covers({0, -6.1}));
    EXPECT_DOUBLE_EQ(area_of(metal->regions({-20, -20}, {20, 20})), 60);

    const auto tiled = read("a.ctf", text, {"Microstructure/Map edge=tile", "Microstructure/Offset=1, 0"});
    EXPECT_EQ(phase(tiled, {-21.1, -13.9}), 2);
    EXPECT_EQ(phase(tiled, {-20.9, -13.9}), 1);
    EXPECT_EQ(phase(tiled, {-3, 0.1}), 2);
    EXPECT_TRUE(tiled->covers({100, -100}));
    const std::vector<Region> many = tiled->regions({-1000, -1000}, {1000, 0});
    EXPECT_LE(many.size(), most_regions);
    EXPECT_NEAR(area_of(many), 2e6, 1e-3);
  }

  TEST_F(MappedMetal, BoundariesAreTheEdgesOfPixels)
  {
    for (const bool hexagonal : {false, true})
      for (const std::string edge : {"stop", "tile"})
        expect_exact_boundaries(
            *read("a.ang", ang_text(14, 9, hexagonal, patchwork), {"Microstructure/Map edge=" + edge}),
            {-9, -11}, {9, 1}, 3);
  }
} // namespace pitfront::testing
