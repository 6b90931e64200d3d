#pragma once

#include <pitfront/input/parameters.h>
#include <pitfront/material/kinetics.h>

#include <algorithm>
#include <cmath>
#include <vector>

/// Parameters and exact answers that the tests of several layers share.
namespace pitfront::testing
{
  /// The speed of the paper's homogeneous wall where phi = 0, in um/s.
  inline constexpr double paper_speed = 0.0930891;

  /// z F c of the paper's metal, as the charge per metre of thickness that dissolves one um^2.
  inline constexpr double paper_charge_per_area = 2.19 * faraday_constant * 143e3 * 1e-12;

  inline void set_crystals(Parameters &parameters, const std::vector<Direction> &zone_axes,
                           const std::vector<Direction> &x_directions,
                           const std::vector<double> &interfaces = {})
  {
    parameters.microstructure.model = Parameters::Microstructure::Model::crystals;
    parameters.microstructure.zone_axes = zone_axes;
    parameters.microstructure.x_directions = x_directions;
    parameters.microstructure.interfaces = interfaces;
  }

  /// Semicircular pits, each of which has grown by the same distance since it was born.
  struct UnionOfDiscs
  {
    double area = 0;
    int pits = 0;

    UnionOfDiscs(const std::vector<PitSeed> &seeds, double time, double width)
    {
      constexpr int samples = 200000;
      bool inside = false;
      for (int k = 0; k < samples; ++k)
      {
        const double x = width * ((k + 0.5) / samples - 0.5);
        double squared_depth = 0;
        for (const PitSeed &seed : seeds)
          if (seed.birth_time <= time)
            squared_depth =
                std::max(squared_depth, std::pow(seed.depth + paper_speed * (time - seed.birth_time), 2) -
                                            std::pow(x - seed.centre, 2));
        area += std::sqrt(squared_depth) * width / samples;
        pits += squared_depth > 0 && !inside ? 1 : 0;
        inside = squared_depth > 0;
      }
    }
  };

  /// A row of the exact growth from a radius of 5 um for 120 s at infinite conductivity.
  struct ExactCrystal
  {
    Direction zone_axis;
    Direction x_direction;
    double depth;
    double width;
    double area;
  };

  inline const std::vector<ExactCrystal> exact_crystals = {{{0, 0, 1}, {1, 0, 0}, 19.9068, 39.8136, 417.12},
                                                           {{1, 0, 1}, {-1, 0, 1}, 19.9068, 28.9515, 332.72},
                                                           {{0, 0, 1}, {2, 1, 0}, 17.8049, 33.0722, 427.10}};
} // namespace pitfront::testing

/// Within a tolerance in percent.
#define EXPECT_PERCENT(value, expected, percent)                                                             \
  EXPECT_NEAR(value, expected, std::abs(expected) * (percent) / 100.0)
