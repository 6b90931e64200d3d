#pragma once

#include <pitfront/front/box.h>
#include <pitfront/front/front.h>

#include <vector>

namespace pitfront
{
  /// A place where surgery shortened the front.
  struct Cut
  {
    Vec2 position;

    /// The pits that meet there, with any that were cut away whole. Ids may repeat.
    std::vector<PitId> pits;

    /// The cross-section of the metal that dropped out, in um^2.
    double detached_area = 0;
  };

  using Cuts = std::vector<Cut>;

  /// Cuts out every loop, which leaves the boundary of the metal that is still part of the bulk.
  void cut_loops(Front &front, Cuts &cuts);

  /// Makes the front start and end on the side walls, where it has passed through them.
  void clip_to_box(Front &front, const Box &box, Cuts &cuts);

  /// Joins the mouths on the two sides of each ligament that is no wider than `tolerance`.
  void close_ligaments(Front &front, double tolerance, Cuts &cuts);

  /**
   * Removes the inside of an anticlockwise polygon from the metal, wherever it meets the faces from
   * `first_face` on. The front must start and end outside it. Returns whether the two met.
   */
  bool carve(Front &front, const std::vector<Marker> &polygon, Cuts &cuts, std::size_t first_face = 0);

  /// The same for a front that ends on the side walls, which the polygon may cross.
  bool carve_in_box(Front &front, const std::vector<Marker> &polygon, const Box &box, Cuts &cuts);

  /// The integral of -y dx along the faces from marker `first` to marker `last`: the area between them and y
  /// = 0.
  double area_below_surface(const Front &front, std::size_t first, std::size_t last);
} // namespace pitfront
