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

    template <typename Value>
    std::set<PitId> keys_of(const std::map<PitId, Value> &values)
    {
      std::set<PitId> keys;
      for (const auto &entry : values)
        keys.insert(keys.end(), entry.first);
      return keys;
    }
  } // namespace

  double LevelSet::sharpness_of(PitId pit) const
  {
    const auto known = sums.sharpness.find(pit);
    return known != sums.sharpness.end() ? known->second : 1;
  }

  bool LevelSet::sharpen(const std::vector<WallSample> &samples)
  {
    // The mean speeds of the rim and of the wall that dissolves, as sums and their weights.
    std::map<PitId, std::size_t> places;
    for (const auto &entry : survey)
      places.emplace(entry.first, 4 * places.size());
    std::vector<double> means(4 * places.size(), 0.0);
    for (const WallSample &sample : samples)
      if (const auto place = places.find(sample.pit); place != places.end() && sample.speed > 0)
      {
        double *mean = &means[place->second + (sample.on_rim ? 0 : 2)];
        const double weight = sample.on_rim ? sample.spacing : sample.area;
        mean[0] += weight * sample.speed;
        mean[1] += weight;
      }
    means = mpi::sum_each(means, comm);

    bool refines = false;
    sums.sharpness.clear();
    for (const auto &[id, place] : places)
      if (const double *mean = &means[place]; mean[0] > 0 && mean[2] > 0)
      {
        sums.sharpness[id] = mean[0] / mean[1] * mean[3] / mean[2];
        refines = refines || level_for(id, survey.at(id).scale()) > survey.at(id).finest;
      }
    return refines;
  }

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
        const double time = std::max({contact.time, birth_of(contact.first), birth_of(contact.second)});
        events.push_back(event_at(time, Event::Kind::merge, ids.front(), contact.position, NAN));
        events.back().joined = {ids.back()};
        sums.rims.merge(ids.front(), ids.back());
        if (const auto other = sums.sharpness.find(ids.back()); other != sums.sharpness.end())
          sums.sharpness[ids.front()] = std::max(sums.sharpness[ids.front()], other->second);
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

  std::set<PitId> LevelSet::regrade(bool may_refine)
  {
    std::map<PitId, int> wanted;
    for (const auto &[id, pit] : survey)
    {
      const int least =
          rules().level_for(pit.scale() / hysteresis, pit.is_mostly_shelf() ? 1 : sharpness_of(id));

      // A pit that has just merged goes by its coarser part.
      const int level =
          is_aside ? pit.coarsest
                   : std::min(std::max(pit.coarsest, may_refine ? least : 0), level_for(id, pit.scale()));
      if (level != pit.coarsest || level != pit.finest)
        wanted[id] = level;
    }

    // It stays on the finest level on which it has something to lose.
    std::vector<const Cavity *> voids;
    for (const std::size_t index : sums.opened_voids)
      voids.push_back(&rules().voids[index]);
    for (auto band = levels.rbegin(); band != levels.rend(); ++band)
    {
      std::map<PitId, double> depths;
      for (const auto &[id, level] : wanted)
        if (level < band->first && band->first <= survey.at(id).finest)
          depths[id] = survey.at(id).depth;
      if (!depths.empty())
        for (const PitId id : pits_with_fine_features(band->second, depths, voids))
        {
          wanted[id] = band->first;
          if (const PitSurvey &pit = survey.at(id); pit.coarsest == pit.finest)
            wanted.erase(id);
        }
    }
    if (wanted.empty())
      return {};
    move_towards_levels(levels, wanted, *division);
    heal();
    return keys_of(wanted);
  }

  void LevelSet::settle(const WallDrive &drive, std::vector<Event> &events, bool may_refine,
                        Selection changed)
  {
    // Only at first may a pit go to a finer level, so that none goes to and fro.
    for (int pass = 0; !changed || !changed->empty(); ++pass)
    {
      const std::size_t known = events.size();
      merge(events, sums.time);
      for (std::size_t n = known; n < events.size() && changed; ++n)
        changed->insert({events[n].pit, events[n].joined.front()});
      measure(drive, changed);
      changed = pass > rules().lattice.finest ? std::set<PitId>() : regrade(may_refine && pass == 0);
    }
  }

  void LevelSet::settle_with_volumes_kept(const WallDrive &drive, double since, std::vector<Event> &events)
  {
    merge(events, since);
    measure(drive);
    sums.rims.close(survey);
    Survey before = survey;
    const std::size_t known = events.size();
    settle(drive, events, false, regrade(true));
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
    measure(drive, keys_of(offsets));
  }
} // namespace pitfront
