#pragma once

#include <pitfront/front/pits.h>

namespace pitfront
{
  /**
   * Lays a cover of this thickness over the mouth of a wall, but for an opening in its middle, or at a side
   * wall that it touches. A mouth that is narrower, or a pit that is too shallow, stays as it is.
   */
  void add_overhangs(Front &front, Wall wall, double thickness, double opening);

  /// The part of a cover that juts out beside one end of a mouth.
  struct Overhang
  {
    /// The marker on the surface, and the farthest one on the underside.
    std::size_t mouth = 0;
    std::size_t root = 0;
    double width = 0;
  };

  /// Those of a cover of this thickness that the metal still carries.
  std::vector<Overhang> overhangs_of(const Front &front, double thickness);

  /**
   * Breaks off each part of a cover of this thickness that overhangs a pit by more than `width`, back to
   * where the metal carries it. Returns an event for each, without its time.
   */
  std::vector<Event> break_overhangs(Front &front, double thickness, double width);
} // namespace pitfront
