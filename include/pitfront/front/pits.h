#pragma once

#include <pitfront/front/event.h>
#include <pitfront/front/spacing.h>
#include <pitfront/front/surgery.h>

#include <map>
#include <vector>

namespace pitfront
{
  /// The faces of one pit: those from marker `first` up to marker `last`.
  struct Wall
  {
    std::size_t first = 0;
    std::size_t last = 0;
  };

  /// The walls of all pits, from left to right.
  std::vector<Wall> walls_of(const Front &front);

  /**
   * Gives the pits that have met at the cuts one id, the lowest, and adds the merges and the detached metal
   * to `events`. These happen at `time`, unless `closing_times` has a better one for a pit that was absorbed.
   */
  void settle_cuts(Front &front, const Cuts &cuts, double time, const std::map<PitId, double> &closing_times,
                   std::vector<Event> &events);

  /// A flat surface with the pits that exist at time 0. The id of a pit is its place among the seeds, from 1.
  Front initial_front(const std::vector<PitSeed> &seeds, const Box &box, const Spacing &spacing, Cuts &cuts);

  /// Opens a pit in a front, unless its centre is not on the passive surface. Returns whether it did.
  bool add_pit(Front &front, const PitSeed &seed, PitId id, const Box &box, const Spacing &spacing,
               Cuts &cuts);
} // namespace pitfront
