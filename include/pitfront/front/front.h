#pragma once

#include <pitfront/base/facet.h>

#include <cstddef>
#include <vector>

namespace pitfront
{
  /// The lasting name of a pit, counted from 1. When pits merge, the lowest id survives.
  using PitId = int;

  /// The id of the faces that belong to no pit: the passive surface.
  inline constexpr PitId no_pit = 0;

  /// A point of the front, and the face that leads from it to the next marker.
  struct Marker
  {
    Vec2 position;

    /// The pit that the face belongs to. Only such faces can dissolve.
    PitId pit = no_pit;

    /// The size of the pit here, in um, which sets the local resolution. A semicircle has its radius.
    double scale = 0;

    /// Where this marker, or its ancestors, stood when the time step began, as an arc length of that front.
    double label = 0;
  };

  /**
   * The metal surface: one simple curve from the left wall of the box to the right, with the electrolyte on
   * its left hand and the metal on its right. With the time, it is the whole state of a run. Every rank holds
   * it.
   */
  using Front = std::vector<Marker>;

  /// Whether the face that starts at marker i exists and belongs to a pit.
  inline bool is_wall(const Front &front, std::size_t i)
  {
    return i < front.size() - 1 && front[i].pit != no_pit;
  }

  /// The vector along the face that starts at marker i.
  inline Vec2 face(const Front &front, std::size_t i)
  {
    return front[i + 1].position - front[i].position;
  }

  /// The unit normal of that face, into the metal.
  inline Vec2 face_normal(const Front &front, std::size_t i)
  {
    return turned_right(unit(face(front, i)));
  }

  /// The arc length from the left wall to each marker.
  std::vector<double> arc_lengths(const Front &front);

  /// The faces that belong to a pit.
  Facets facets_of(const Front &front);
} // namespace pitfront
