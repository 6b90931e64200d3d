#pragma once

#include <pitfront/level_set/band_motion.h>
#include <pitfront/level_set/cavity.h>
#include <pitfront/level_set/survey.h>

/// Every call here is collective.
namespace pitfront
{
  /// Metal that has dropped out of a pit.
  struct Debris
  {
    PitId pit = no_pit;

    /// In um^3, and the integral of the position over it.
    double volume = 0;
    Vec3 moment;
  };

  /// Removes the metal that has lost contact with the bulk. Returns it, pit by pit.
  std::vector<Debris> drop_loose_metal(Band &band);

  /// Finds the pits that have grown into one on a coarser level. `time_of` tells when two of them met, given
  /// how far they overlap, in um.
  void find_contacts_between_levels(const Bands &bands, Contacts &contacts,
                                    const std::function<double(PitId, PitId, double)> &time_of);

  /// Those of some pits, given with their depths, that would lose depth or a part of a void on the next
  /// coarser level. A pit may be named more than once.
  std::vector<PitId> pits_with_fine_features(const Band &band, const std::map<PitId, double> &depths,
                                             const std::vector<const Cavity *> &voids);

  /// Moves some pits by one level towards those that are given. That leaves rough columns and stale ghosts.
  void move_towards_levels(Bands &bands, const std::map<PitId, int> &levels, const Partition &partition);

  /// Moves the walls of some pits into the metal, each by a part of its voxel, in um. That leaves stale
  /// ghosts.
  void offset_walls(Band &band, const std::map<PitId, double> &offsets);
} // namespace pitfront
