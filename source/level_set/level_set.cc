#include <pitfront/base/errors.h>
#include <pitfront/level_set/level_set.h>
#include <pitfront/level_set/topology.h>

namespace pitfront
{
  namespace
  {
    /// The speeds are held while a wall moves by this part of its pit's scale, or by this many voxels, or
    /// while the applied potential changes by this many volts.
    constexpr double round_in_scales = 0.15;
    constexpr double round_in_voxels = 3.5;
    constexpr double potential_stride = 4e-3;

    /// Among unequal pits a round follows those that carry the current, and is up to this many times too long
    /// for the others. Their speeds are still renewed as they move.
    constexpr double most_stretch = 4;

    /// No step moves a wall by this many times the scale of the largest pit, unless its fields are absurd.
    constexpr double absurd_travel = 100;

    /// A prediction is given up if it has taken this many rounds, and become this many times faster. The
    /// noise of one sample has then been carried on in time, and a shorter step costs less.
    constexpr int runaway = 10;

    /// Less metal than this many voxels drops out without an event.
    constexpr double least_debris = 8;
  } // namespace

  LevelSet::LevelSet(std::shared_ptr<const GrowthRules> rules_, MPI_Comm comm_)
      : shared_rules(std::move(rules_)), comm(comm_),
        division(std::make_shared<Partition>(rules().lattice, comm))
  {
    // Until there are columns to weigh, each pit counts as much as any other.
    const Lattice &lattice = rules().lattice;
    std::vector<Partition::Load> loads;
    const auto weigh = [&](const Cavity &cavity)
    {
      const Vec3 at = lattice.indices(lattice.finest, 0.5 * (cavity.low + cavity.high));
      if (division->rank == 0)
        loads.emplace_back(
            division->place(lattice.finest, int(std::max(0.0, at.x)), int(std::max(0.0, at.z))), 1);
    };
    for (const PitSeed &seed : rules().seeds)
      if (seed.birth_time <= 0)
        weigh(cavity_of(seed, lattice));
    std::for_each(rules().measured_pits.begin(), rules().measured_pits.end(), weigh);
    division->balance(loads);
  }

  Event LevelSet::event_at(double time, Event::Kind kind, PitId pit, Vec3 position, double volume)
  {
    return {time, kind, pit, {}, {position.x, position.y}, NAN, {}, position.z, volume};
  }

  Band &LevelSet::band_on(int level)
  {
    return levels.try_emplace(level, level, *division).first->second;
  }

  std::vector<Event> LevelSet::start(WallDrive &drive)
  {
    std::vector<Event> events;
    std::vector<WallDrive::Mark> marks;
    const auto open = [&](const Cavity &cavity, std::size_t index)
    {
      open_cavity(band_on(level_for(PitId(index + 1), cavity.scale)), cavity, PitId(index + 1), 0, contacts);
      if (!rules().holes.empty())
        sums.opened_holes.insert(index);
      for (const Vec3 mark : cavity.marks)
        marks.push_back({mark, cavity.scale});
    };
    for (std::size_t n = 0; n < rules().measured_pits.size(); ++n)
      open(rules().measured_pits[n], n);
    for (std::size_t n = 0; n < rules().seeds.size() && rules().seeds[n].birth_time <= 0; ++n)
      open(cavity_of(rules().seeds[n], rules().lattice), rules().measured_pits.size() + n);
    drive.add_newborn(marks);
    heal();
    if (open_voids(events))
      heal();
    settle(drive, events);
    balance();
    sums.undissolved_volume = total(&PitSurvey::volume);
    return events;
  }

  void LevelSet::start_again(WallDrive &drive, const std::vector<Event> &merges)
  {
    for (auto event = merges.rbegin(); event != merges.rend(); ++event)
      for (const PitId joined : event->joined)
        if (sums.sharpness.count(event->pit) > 0)
          sums.sharpness[joined] = sums.sharpness[event->pit];
    levels.clear();
    sums.opened_voids.clear();
    start(drive);
  }

  void LevelSet::restore(Totals stored, const std::vector<std::pair<int, std::vector<std::int32_t>>> &columns)
  {
    sums = std::move(stored);
    std::vector<int> used;
    for (const auto &entry : columns)
      used.push_back(entry.first);
    for (const int level : mpi::all_gather(used, comm))
      band_on(level);
    for (const auto &[level, words] : columns)
      levels.at(level).unpack(words);
    for (auto &entry : levels)
      entry.second.migrate();
    balance();
  }

  void LevelSet::balance()
  {
    std::vector<Partition::Load> loads;
    for (const auto &[level, band] : levels)
    {
      // A coarser level takes fewer sub-steps, and is measured as often.
      const double effort = 1 + std::ldexp(2, level - levels.rbegin()->first);
      for (const auto &[key, column] : band.own)
      {
        const auto near_wall = std::count_if(column.phi.begin(), column.phi.end(),
                                             [](float phi) { return std::abs(phi) < band_width; });
        loads.emplace_back(division->place(level, key.second, key.first),
                           effort * (double(column.phi.size()) / 8 + double(near_wall)));
      }
    }
    if (division->balance(std::move(loads)))
      for (auto &entry : levels)
        entry.second.migrate();
  }

  void LevelSet::measure(const WallDrive &drive, const Selection &some)
  {
    Survey fresh = survey_pits(levels, *rules().metal, drive, sums.time, comm, some);
    if (some)
    {
      for (const PitId pit : *some)
        survey.erase(pit);
      fresh.merge(survey);
    }
    survey = std::move(fresh);
    for (auto &[id, pit] : survey)
    {
      pit.least_scale = rules().least_scale;
      pit.leaf_level = std::clamp(rules().leaf_level_for(pit.scale()), pit.finest - 4, pit.finest - 2);
    }
    void_in = time_to_void(drive);
  }

  double LevelSet::total(double PitSurvey::*measure) const
  {
    double sum = 0;
    for (const auto &entry : survey)
      sum += entry.second.*measure;
    return sum;
  }

  double LevelSet::depth() const
  {
    double deepest = 0;
    for (const auto &entry : survey)
      deepest = std::max(deepest, entry.second.depth);
    return deepest;
  }

  std::string LevelSet::barrier() const
  {
    if (rules().stop_depth && depth() >= *rules().stop_depth * (1 - 1e-4))
      return "depth";
    for (const auto &entry : survey)
      if (entry.second.off_the_map)
        return "edge of the map";
    return {};
  }

  double LevelSet::end_of_round(const WallDrive &drive, double until) const
  {
    const double time = sums.time;
    double shortest = HUGE_VAL, to_depth = HUGE_VAL, squares = 0;
    const double current = total(&PitSurvey::current);
    for (const auto &[id, pit] : survey)
    {
      const double voxel = rules().lattice.voxel(pit.leaf_level + 2).y;
      const double own =
          std::clamp(round_in_scales * pit.scale(), voxel, round_in_voxels * voxel) / pit.fastest;
      shortest = std::min(shortest, own);
      squares += pit.current > 0 ? pit.current / (current * own * own) : 0;
      if (rules().stop_depth)
        to_depth =
            std::min(to_depth, (*rules().stop_depth - pit.depth) / (sinking > 0 ? sinking : pit.fastest));
    }

    // The charge of a round errs with the square of its length.
    const double longest = std::min({1 / std::sqrt(squares), most_stretch * shortest, to_depth});
    until = std::min(until, time + void_in);
    if (const double end = end_for_births(drive, std::min(until, time + longest));
        end < std::min(until, time + longest))
      until = end;
    double dt = (until - time) / std::max(1.0, std::ceil((until - time) / longest));
    const double applied = drive.at(time).applied_potential;
    while (!survey.empty() && dt > 1e-9 * until &&
           std::abs(drive.at(time + dt).applied_potential - applied) > potential_stride)
      dt /= 2;
    if (!(time + dt > time))
      throw StepFailure("the front moves too fast to be followed");
    return dt < (until - time) * (1 - 1e-9) ? time + dt : until;
  }

  std::vector<Event> LevelSet::advance(WallDrive &drive, double until)
  {
    std::vector<Event> events;
    const double first_depth = std::max(depth(), rules().least_scale);
    const double first_speeds = total(&PitSurvey::fastest);
    int rounds = 0;
    for (double largest_newborn = 0; sums.time < until && barrier().empty();)
    {
      if (drive.at(until).step == 0 && ++rounds > runaway && largest_newborn == 0 &&
          total(&PitSurvey::fastest) > runaway * first_speeds)
        throw StepFailure("the front moves too fast to be followed");
      const double from = sums.time;
      const double end = end_of_round(drive, until);
      const bool opens_early = is_crowded();
      if (opens_early)
        largest_newborn = std::max(largest_newborn, give_birth(from, end, drive, events));
      const double current = total(&PitSurvey::current);
      const double depth_before = depth();
      const RimPaces paces =
          sums.rims.open(survey, end - from, drive.weight_of_lag(),
                         [&](PitId pit) { return birth_of(pit) <= from && has_thin_rim(pit); });
      sums.time = end;
      for (auto &[level, band] : levels)
      {
        double fastest = 0;
        for (const auto &[id, pit] : survey)
          fastest = pit.finest == level ? std::max({fastest, pit.fastest, pit.fastest_rim}) : fastest;
        move_band(band, *rules().metal, drive, from, sums.time, fastest, contacts, paces);
      }
      settle_with_volumes_kept(drive, from, events);

      // Heron's mean is exact for a sphere that grows steadily.
      const double next_current = total(&PitSurvey::current);
      sums.charge += (sums.time - from) * (current + std::sqrt(current * next_current) + next_current) / 3;
      sinking = (depth() - depth_before) / (sums.time - from);
      if (!std::isfinite(sums.charge) ||
          (depth_before > 0 && depth() > absurd_travel * std::max(first_depth, largest_newborn)))
        throw StepFailure("the front moves too fast to be followed");

      const double volume = total(&PitSurvey::volume);
      const bool dropped = drop_loose_metal(events);
      if (open_voids(events) || dropped)
      {
        heal();
        settle(drive, events);
        sums.undissolved_volume += total(&PitSurvey::volume) - volume;
        largest_newborn = depth();
      }
      if (!opens_early)
        largest_newborn = std::max(largest_newborn, give_birth(from, end, drive, events));
      std::stable_sort(events.begin(), events.end(), [](auto &a, auto &b) { return a.time < b.time; });
    }
    return events;
  }

  bool LevelSet::drop_loose_metal(std::vector<Event> &events)
  {
    bool dropped = false;
    for (auto &[level, band] : levels)
      for (const Debris &debris : pitfront::drop_loose_metal(band))
      {
        dropped = true;
        if (debris.volume >= least_debris * std::pow(rules().lattice.voxel(level).y, 3))
          events.push_back(event_at(sums.time, Event::Kind::detachment, debris.pit,
                                    (1 / debris.volume) * debris.moment, debris.volume));
      }
    return dropped;
  }
} // namespace pitfront
