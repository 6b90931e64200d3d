#pragma once

#include <pitfront/front/event.h>
#include <pitfront/front/outline.h>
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

  /// Which pit has taken over each one that has merged.
  class Survivors
  {
  public:
    PitId operator()(PitId id) const;

    /// Merges pits. Returns those of them that were still apart, in rising order; the first survives.
    std::vector<PitId> join(const std::vector<PitId> &ids);

    void rename(Front &front) const;

  private:
    std::map<PitId, PitId> absorbed_by;
  };

  /**
   * Gives the pits that have met at the cuts one id, the lowest, and adds the merges and the detached metal
   * to `events`. These happen at `time`, unless `closing_times` has a better one for a pit that was absorbed.
   */
  void settle_cuts(Front &front, const Cuts &cuts, double time, const std::map<PitId, double> &closing_times,
                   std::vector<Event> &events);

  /// A flat surface with pits, which may overlap.
  Front initial_front(std::vector<Outline> pits, const Box &box, Cuts &cuts);

  /**
   * Opens a pit in a front, and returns true. It does neither if the pit's centre is not on the passive
   * surface, or if it touches another and is wanted `only_if_clear`.
   */
  bool add_pit(Front &front, const Outline &pit, bool only_if_clear, const Box &box, Cuts &cuts);
} // namespace pitfront
