#pragma once

#include <optional>

namespace pitfront
{
  struct DomainSettings
  {
    enum class Geometry
    {
      planar,
      axisymmetric,
      three_dimensional
    };

    enum class Top
    {
      bulk,
      air
    };

    Geometry geometry = Geometry::planar;
    double width = 40;
    double height = 20;

    /// Along z, in three dimensions. Automatic is the width.
    std::optional<double> length = {};
    Top top = Top::bulk;

    bool is_under_air() const { return top == Top::air; }
    bool is_3d() const { return geometry == Geometry::three_dimensional; }
    double z_extent() const { return length.value_or(width); }
  };
} // namespace pitfront
