#include <pitfront/input/particles/particles.h>
#include <pitfront/input/particles/polygon.h>

#include "support.h"

namespace pitfront::testing
{
  TEST(Models, EveryKindOfValueSurvivesAListing)
  {
    const std::vector<std::string> settings = {"Microstructure/Model=voronoi",
                                               "Microstructure/Seed=4000000000",
                                               "Phases/Names=gamma iron; alpha",
                                               "Phases/Fractions=30 %; 0.7",
                                               "Phases/Rate factors=default; 2",
                                               "Inclusions/Ellipses=1, -2, 3, 4, 1 rad",
                                               "Inclusions/Polygons=(0, -1), (2, -1), (1, -3)",
                                               "Inclusions/Listed rate factors=0; 5",
                                               "Voids/Count=3",
                                               "Control/Potentials=0, -140 mV; 1 min, -0.1",
                                               "Transport/Model=diffusion",
                                               "Transport/Diffusivity=1e-5 cm^2/s"};
    const Case original = with_settings(settings), again = parse_case(to_prm(original.parameters));
    EXPECT_TRUE(original.warnings.empty() && again.warnings.empty());
    EXPECT_EQ(to_prm(again.parameters), to_prm(original.parameters));
    EXPECT_EQ(signed_area(again.parameters.inclusions.polygons.at(0)), 2);
    EXPECT_NEAR(again.parameters.inclusions.ellipses.at(0).angle, 180 / pi, 1e-12);
    EXPECT_EQ(again.parameters.transport.diffusivity, 1e-9);
    read_corruptions("0 -1, 4 -1, 4 -5, 2 -2, 0 -5; 6 -1, 7 -1, 7 -2",
                     [](auto &text) { with_settings({"Voids/Polygons=" + text}); });
  }

  TEST(Models, TheUnitOfTheCurrentFollowsTheGeometry)
  {
    const std::string fixed = "Control/Mode=current", round = "Domain/Geometry=axisymmetric";
    EXPECT_EQ(with_settings({fixed, "Control/Current=2 mA/cm"}).parameters.control.current, 0.2);
    EXPECT_EQ(parse_case(to_prm(with_settings({fixed, "Control/Current=2 uA", round}).parameters))
                  .parameters.control.current,
              2e-6);
    EXPECT_TRUE(refuses_settings({fixed, "Control/Current=2 uA"}, {"per length"}));
    EXPECT_TRUE(refuses_settings({fixed, round, "Control/Current=2 A/m"}, {"is in A"}));
    EXPECT_TRUE(refuses_settings({fixed}, {"needs a value"}));
    const Case unused = with_settings({"Control/Current=1"});
    EXPECT_FALSE(unused.parameters.control.current);
    EXPECT_EQ(unused.warnings.size(), 1u);
  }

  TEST(Models, WrongCombinationsAreExplained)
  {
    const std::string diffusion = "Transport/Model=diffusion", voronoi = "Microstructure/Model=voronoi",
                      round = "Domain/Geometry=axisymmetric";
    EXPECT_TRUE(refuses_settings({diffusion, "Transport/Bulk concentration=6 M"},
                                 {"must be below Transport/Saturation"}));
    EXPECT_TRUE(refuses_settings({diffusion, "Transport/Critical concentration=6 M"},
                                 {"must be below Transport/Saturation"}));
    EXPECT_TRUE(
        refuses_settings({diffusion, "Metal/Solid concentration=5 M"}, {"must be below Metal/Solid"}));
    EXPECT_TRUE(refuses_settings({"Control/Potentials=5, 0; 4, 0"}, {"point 2", "goes back"}));
    EXPECT_TRUE(
        refuses_settings({voronoi, "Phases/Names=a; b", "Phases/Rate factors=1"}, {"1 entries", "has 2"}));
    EXPECT_TRUE(refuses_settings({voronoi, "Phases/Names=a; A"}, {"more than once"}));
    EXPECT_TRUE(
        refuses_settings({voronoi, "Phases/Names=a; b", "Phases/Fractions=0.5; 0.2"}, {"add up to 0.7"}));
    EXPECT_TRUE(refuses_settings({"Inclusions/Ellipses=0, 5, 2, 2"}, {"above the metal"}));
    EXPECT_TRUE(refuses_settings({"Inclusions/Polygons=0 0, 3 -2, 3 0, 0 -1"}, {"crosses"}));
    EXPECT_TRUE(refuses_settings({"Inclusions/Count=1000"}, {"of 1000 fit"}));
    EXPECT_TRUE(refuses_settings({"Voids/Ellipses=0, -1, 4, 4"}, {"wholly below"}));
    EXPECT_TRUE(
        refuses_settings({"Voids/Ellipses=0, -9, 8, 8; 1, -9, 1, 1"}, {"ellipse 1 and ellipse 2 overlap"}));
    EXPECT_TRUE(refuses_settings({round, "Voids/Count=1"}, {"ring"}));
    EXPECT_TRUE(refuses_settings({round, "Inclusions/Ellipses=1, -9, 2, 2"}, {"ring"}));
    EXPECT_NO_THROW(with_settings({round, "Inclusions/Ellipses=0, -9, 2, 3"}));
  }

  TEST(Models, RandomParticlesAreApartAndInsideTheMetal)
  {
    for (const std::string seed : {"1", "2", "3"})
    {
      const Parameters p =
          with_settings({"Pits/Seed=" + seed, "Inclusions/Count=25", "Inclusions/Size spread=0.4",
                         "Inclusions/Aspect ratio=2", "Voids/Count=15", "Voids/Mean size=1",
                         "Inclusions/Polygons=0 -1, 1 -5, 4 -1"})
              .parameters;
      std::vector<Polygon> outlines;
      for (const auto &particles : {place_inclusions(p), place_voids(p)})
        for (const Particle &particle : particles)
        {
          const auto [low, high] = bounds(outlines.emplace_back(outline(particle)));
          EXPECT_TRUE(low.x > -20 && high.x < 20 && low.y > -20 && high.y < 0);
        }
      EXPECT_EQ(outlines.size(), 41u);
      EXPECT_FALSE(find_overlap(outlines));
    }
  }
} // namespace pitfront::testing
