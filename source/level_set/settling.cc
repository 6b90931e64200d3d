#include <pitfront/level_set/level_set.h>
#include <pitfront/level_set/topology.h>

// The members of LevelSet that merge pits, and keep each on its own level.
namespace pitfront
{
  namespace
  {
    /// A pit goes to a finer level only once it is this much too small for its own.
    constexpr double hysteresis = 0.75;

    /// In voxels: the range within which a wall is moved to keep its pit's volume on another level.
    constexpr double least_offset = 1e-3;
    constexpr double most_offset = 0.25;
  } // namespace

  void LevelSet::heal()
  {
    for (auto entry = levels.begin(); entry != levels.end();)
    {
      Band &band = entry->second;
      band.share();
      band.make_room(2);
      for (const auto &[key, column] : band.own)
        if (column.rough)
        {
          const Neighbourhood round(band, key);
          for (int n = 0; n < static_cast<int>(column.pit.size()); ++n)
            if (column.pit[n] != no_pit)
              contacts.add_round(sums.time, round, NodeColumn::node(n));
        }
      relax_rough_columns(band);
      entry = band.is_empty() ? levels.erase(entry) : std::next(entry);
    }
  }

  void LevelSet::merge(std::vector<Event> &events, double since)
  {
    const auto speed = [&](PitId id) { return survey.count(id) > 0 ? survey.at(id).fastest : 0; };
    find_contacts_between_levels(levels, contacts,
                                 [&](PitId a, PitId b, double overlap)
                                 { return std::fmax(since, sums.time - overlap / (speed(a) + speed(b))); });
    const std::vector<Contact> all = contacts.collect(comm);
    if (all.empty())
      return;
    Survivors survivors;
    for (const Contact &contact : all)
      if (const std::vector<PitId> ids = survivors.join({contact.first, contact.second}); ids.size() > 1)
      {
        events.push_back(event_at(contact.time, Event::Kind::merge, ids.front(), contact.position, NAN));
        events.back().joined = {ids.back()};
      }
    for (auto &[level, band] : levels)
    {
      PitId last = no_pit;
      PitId renamed = no_pit;
      for (auto &entry : band.own)
        for (PitId &pit : entry.second.pit)
          if (pit != no_pit)
            pit = renamed = pit == std::exchange(last, pit) ? renamed : survivors(pit);
      band.share();
    }
  }

  bool LevelSet::regrade(bool may_refine)
  {
    std::map<PitId, int> wanted;
    for (const auto &[id, pit] : survey)
    {
      // A pit that has just merged goes by its coarser part.
      const int level =
          holds_levels
              ? pit.coarsest
              : std::clamp(pit.coarsest, may_refine ? rules().level_for(pit.scale() / hysteresis) : 0,
                           rules().level_for(pit.scale()));
      if (level != pit.coarsest || level != pit.finest)
        wanted[id] = level;
    }
    if (wanted.empty())
      return false;
    move_towards_levels(levels, wanted, *division);
    heal();
    return true;
  }

  void LevelSet::settle(const WallDrive &drive, std::vector<Event> &events, bool may_refine)
  {
    // Only at first may a pit go to a finer level, so that none goes to and fro.
    for (int pass = 0;; ++pass)
    {
      merge(events, sums.time);
      measure(drive);
      if (pass > rules().lattice.finest || !regrade(may_refine && pass == 0))
        return;
    }
  }

  void LevelSet::settle_with_volumes_kept(const WallDrive &drive, double since, std::vector<Event> &events)
  {
    merge(events, since);
    measure(drive);
    Survey before = survey;
    if (!regrade(true))
      return;
    const std::size_t known = events.size();
    settle(drive, events, false);
    for (std::size_t n = known; n < events.size(); ++n)
      before[events[n].pit].volume += before[events[n].joined.front()].volume;

    std::map<PitId, double> offsets;
    for (const auto &[id, pit] : survey)
    {
      const double voxel = rules().lattice.voxel(pit.finest).y;
      if (const double offset = (before[id].volume - pit.volume) / pit.wall_area;
          pit.wall_area > 0 && std::abs(offset) > least_offset * voxel)
        offsets[id] = std::clamp(offset, -most_offset * voxel, most_offset * voxel);
    }
    if (offsets.empty())
      return;
    for (auto &entry : levels)
    {
      offset_walls(entry.second, offsets);
      entry.second.share();
    }
    measure(drive);
  }
} // namespace pitfront
