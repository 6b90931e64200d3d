#pragma once

#include <pitfront/front/front.h>
#include <pitfront/material/microstructure.h>

#include <vector>

namespace pitfront
{
  /// The turn, in radians, past which a marker is a kink and not a point of a smooth wall.
  inline constexpr double kink_turn = 0.3;

  /// The grain just behind a face, at a fraction of the way along it.
  const Grain &grain_behind(const Front &front, std::size_t face_index, const Microstructure &metal,
                            double fraction = 0.5);

  /// The boundary that runs from the front into the metal, between two places where grain_behind() differs.
  GrainBoundary boundary_behind(const Front &front, const Microstructure &metal, std::size_t first_face,
                                double first_fraction, std::size_t second_face, double second_fraction);

  /// The differential geometry of a front. Turns and curvatures are positive where a pit is convex.
  struct Shape
  {
    /// For each face. Normals point into the metal, and passive faces have no grain.
    std::vector<double> length;
    std::vector<Vec2> normal;
    std::vector<const Grain *> grain;

    /// For each face: its curvature, limited so that no kink spills into it.
    std::vector<double> curvature;

    /// For each marker; 0 at the two ends.
    std::vector<double> turn;

    /// Measures a front, and looks up its grains.
    void measure(const Front &front, const Microstructure &metal);

    /// Measures the same faces after a small move, with the grains that they had.
    void update(const Front &front);

    /// Whether marker i ends a wall or a grain: a mouth, a side wall, or a grain boundary.
    bool is_junction(std::size_t i) const { return i == 0 || i == grain.size() || grain[i - 1] != grain[i]; }

    /// The normal of face i at its start (side = -1) or its end (side = 1), to second order.
    Vec2 normal_at(std::size_t i, double side) const
    {
      const double angle = side * curvature[i] * length[i] / 2;
      return unit(normal[i] + angle * turned_left(normal[i]));
    }
  };
} // namespace pitfront
