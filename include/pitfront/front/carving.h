#pragma once

#include <pitfront/front/surgery.h>

namespace pitfront
{
  /**
   * Removes the inside of an anticlockwise polygon from the metal, wherever it meets the faces from
   * `first_face` on. The front must start and end outside it. Returns whether the two met.
   */
  bool carve(Front &front, const std::vector<Marker> &polygon, Cuts &cuts, std::size_t first_face = 0);

  /// The same for a front that ends on the side walls, which the polygon may cross.
  bool carve_in_box(Front &front, const std::vector<Marker> &polygon, const Box &box, Cuts &cuts);
} // namespace pitfront
