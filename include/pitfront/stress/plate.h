#pragma once

#include <pitfront/base/facet.h>
#include <pitfront/input/sections/domain.h>

namespace pitfront
{
  /// The block of metal that carries the load, before any pit is taken out of it.
  struct Plate
  {
    /// The cover counts in the thickness, and is no part of the block.
    Plate(const DomainSettings &domain, double thickness, double cover_thickness = 0);

    /// The same with a sliver more at its back, if a wall has come so near to that as to part the metal.
    Plate holding(const Facets &walls) const;

    Vec3 extent() const { return high - low; }

    /// What an integral over a cross-section is weighted with at x: the radius, or 1.
    double metric(double x) const { return is_axisymmetric ? x : 1; }

    /// Whether a point lies in the cover, or as good as on its underside.
    bool is_in_cover(Vec3 point) const { return point.y > 1.02 * high.y && high.y < 0; }

    int dim;
    bool is_axisymmetric;

    /// Its corners, in um. In a cross-section z runs from 0 to 1.
    Vec3 low, high;
  };
} // namespace pitfront
