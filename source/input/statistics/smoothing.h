#pragma once

#include <pitfront/base/vec2.h>

#include <vector>

/// Cleaning a measured function. The points have strictly rising x.
namespace pitfront
{
  /// The standard deviation of y about a smooth curve; 0 if the points are too few to tell.
  double noise_of(const std::vector<Vec2> &points);

  /// Removes single points that stand out from both neighbours by more than `least` and the local trend.
  std::vector<Vec2> without_spikes(const std::vector<Vec2> &points, double least);

  /// Local straight-line fits with tricube weights, at points about half of `half_width` apart.
  std::vector<Vec2> smoothed(const std::vector<Vec2> &points, double half_width);
} // namespace pitfront
