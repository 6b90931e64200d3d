#pragma once

#include <pitfront/front/spacing.h>

namespace pitfront
{
  /**
   * A fast grain cuts a step into a slow one, along their boundary. The whole face beside the junction would
   * swing down with it, and take away metal that no current pays for. This puts a marker on each such face,
   * close to the junction, for the step to start from. It takes the velocity of each marker and the speed of
   * each face, and returns whether it has added any.
   */
  bool hinge_dragged_faces(Front &front, const Shape &shape, const std::vector<Vec2> &velocities,
                           const std::vector<double> &speeds, const Spacing &spacing);
} // namespace pitfront
