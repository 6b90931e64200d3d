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

  /// The integral of -y dx along the faces from marker `first` to marker `last`: the area between them and y
  /// = 0.
  double area_below_surface(const Front &front, std::size_t first, std::size_t last);
} // namespace pitfront
