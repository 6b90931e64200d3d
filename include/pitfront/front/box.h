#pragma once

#include <pitfront/base/vec2.h>
#include <pitfront/input/sections/domain.h>

namespace pitfront
{
  /// The side walls and the top of the electrolyte, in um. Both side walls are mirror planes.
  struct Box
  {
    double left = 0;
    double right = 0;
    double height = 0;

    /// If so, the left wall is the axis of revolution.
    bool axisymmetric = false;

    /// A film under air, along which the fields vary slowly.
    bool is_film = false;

    explicit Box(const DomainSettings &domain)
        : right(domain.width / 2), height(domain.height),
          axisymmetric(domain.geometry == DomainSettings::Geometry::axisymmetric),
          is_film(domain.is_under_air())
    {
      left = axisymmetric ? 0 : -right;
    }

    double width() const { return right - left; }

    /// The extent out of the plane at x, in m: one metre, or the circle round the axis.
    double thickness(double x) const { return axisymmetric ? 2e-6 * pi * x : 1; }
  };
} // namespace pitfront
