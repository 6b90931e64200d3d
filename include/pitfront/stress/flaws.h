#pragma once

#include <pitfront/stress/plate.h>

#include <map>

/// What the pits take out of the sections across a load. Lengths are in um.
namespace pitfront
{
  /// A pit as a crack of the same size would see it.
  struct Flaw
  {
    /// Under the highest point of its wall. That lies `thinning` under the surface of the plate, which is 0
    /// unless the whole surface has receded.
    double depth = 0;
    double thinning = 0;

    /// Of its shadow along x and along z, with its images in the sides that it touches. Infinite for a
    /// trench.
    std::array<double, 2> areas = {HUGE_VAL, HUGE_VAL};

    /// Its deepest point.
    Vec3 bottom = {};
  };

  /// By pit. One that lies wholly in a cover has none.
  std::map<int, Flaw> flaws_of(const Plate &plate, const Facets &walls);

  /// The least part of a section across x, or across z, that is metal. `axis` is 0 or 2.
  double net_section(const Plate &plate, const Facets &walls, int axis);
} // namespace pitfront
