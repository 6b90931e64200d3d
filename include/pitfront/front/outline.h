#pragma once

#include <pitfront/front/spacing.h>

#include <vector>

namespace pitfront
{
  /// A new pit as a closed, anticlockwise polygon for carve(): its wall from left to right, then a lid above
  /// y = 0.
  using Outline = std::vector<Marker>;

  /// A half ellipse, with evenly spaced markers.
  Outline outline_of(const PitSeed &seed, PitId id, const Spacing &spacing);

  /// A measured wall, which starts and ends on y = 0.
  Outline outline_of(const std::vector<Vec2> &wall, PitId id, const Spacing &spacing);

  inline double left_edge(const Outline &outline)
  {
    return outline.front().position.x;
  }
  inline double right_edge(const Outline &outline)
  {
    return outline[outline.size() - 2].position.x;
  }
} // namespace pitfront
