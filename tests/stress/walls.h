#pragma once

#include <pitfront/input/sections/load.h>
#include <pitfront/stress/plate.h>

#include <functional>
#include <tuple>

namespace pitfront::testing
{
  inline LoadSettings steady(double stress, double cross_stress = 0)
  {
    LoadSettings load;
    std::tie(load.stress, load.cross_stress) = std::pair(stress, cross_stress);
    return load;
  }

  /// A block of 100 um along x, and in three dimensions of 25 along z.
  inline Plate block(int dim, double thickness)
  {
    using Geometry = DomainSettings::Geometry;
    return {{dim == 3 ? Geometry::three_dimensional : Geometry::planar, 100, 20, 25}, thickness};
  }

  /// The whole surface of a plate as one wall, whose height is a function of x and z.
  inline Facets relief(const Plate &plate, int pieces, double scale,
                       const std::function<double(double, double)> &height)
  {
    const int rows = plate.dim == 3 ? pieces / 4 : 1;
    const auto point = [&](int i, int k)
    {
      const double x = plate.low.x + plate.extent().x * i / pieces,
                   z = plate.low.z + plate.extent().z * k / rows;
      return Vec3(x, height(x, z), z);
    };
    Facets facets;
    for (int k = 0; k < rows; ++k)
      for (int i = 0; i < pieces; ++i)
        if (plate.dim == 2)
          facets.push_back({{point(i, 0), point(i + 1, 0), Vec3()}, 1, scale});
        else
          facets.insert(facets.end(), {{{point(i, k), point(i, k + 1), point(i + 1, k + 1)}, 1, scale},
                                       {{point(i, k), point(i + 1, k + 1), point(i + 1, k)}, 1, scale}});
    return facets;
  }

  /// Part of an ellipsoid with these half axes: what lies under y = 0 if its centre is `sunk` under that.
  inline Facets ellipsoid(Vec3 axes, double sunk = 0)
  {
    constexpr int rings = 100, spokes = 200;
    const auto point = [&](int ring, int spoke)
    {
      const double polar = std::acos(-sunk / axes.y) * ring / rings, turn = 2 * pi * spoke / spokes;
      return scaled(axes,
                    {std::sin(polar) * std::cos(turn), -std::cos(polar), std::sin(polar) * std::sin(turn)}) -
             Vec3(0, sunk, 0);
    };
    Facets facets;
    for (int r = 0; r < rings; ++r)
      for (int s = 0; s < spokes; ++s)
        facets.insert(facets.end(), {{{point(r, s), point(r + 1, s + 1), point(r + 1, s)}, 1, axes.y},
                                     {{point(r, s), point(r, s + 1), point(r + 1, s + 1)}, 1, axes.y}});
    return facets;
  }
} // namespace pitfront::testing
