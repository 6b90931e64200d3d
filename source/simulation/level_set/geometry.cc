#include <pitfront/level_set/wall_metal.h>
#include <pitfront/level_set/wall_samples.h>
#include <pitfront/simulation/level_set/geometry.h>

namespace pitfront
{
  namespace
  {
    /**
     * Moving the wall costs most, and a good prediction differs from its correction by a small part of a
     * voxel. So it is kept, and the next step makes up for the difference. These are the errors of StepError
     * up to which that is done: of the position in voxels, and of the current.
     */
    constexpr double close_position = 0.03;
    constexpr double close_current = 6e-3;

    /// A very short step makes up for no more than this many times its length, so no wall has to go back.
    constexpr double most_arrears = 2;
    constexpr double most_lag = 1 / most_arrears;

    /**
     * How much of a sample's trend to carry on. A prediction that was out by tens of percent has met the
     * noise of a rim, which extrapolation would double with every step.
     */
    double trust_in(double predicted_speed, double speed)
    {
      constexpr double near = 0.1, far = 0.4;
      if (!(speed > 0 && predicted_speed > 0))
        return 1;
      return std::clamp((far - std::abs(std::log(predicted_speed / speed))) / (far - near), 0.0, 1.0);
    }

    /**
     * Notes in each sample what the drive has missed, and what its rates were. Returns what they add to the
     * error of the step, for each wall and each rim.
     */
    std::vector<StepError::Part> compare(std::vector<WallSample> &samples, const LevelSet &front,
                                         const Microstructure &metal, const WallDrive &drive,
                                         double applied_potential, const std::set<PitId> &upset)
    {
      const WallDrive::Instant expected = drive.at(front.totals().time);
      WallDrive::Instant solved = expected;
      solved.applied_potential = applied_potential;

      // The noise of the cut cells changes its sign from leaf to leaf, and does not add up in time.
      struct Patch
      {
        double weight = 0;
        double speed = 0;
        double miss = 0;
      };
      std::map<std::tuple<PitId, bool, int, int, int>, Patch> patches;
      const Lattice &lattice = front.rules().lattice;
      WallDrive::Nearest nearest;
      for (WallSample &sample : samples)
      {
        nearest = drive.nearest(sample.position, sample.on_rim, nearest, expected);
        const WallValues predicted = expected.values(nearest, sample.position);
        sample.miss = combined(1, sample.value, -1, predicted);
        sample.rate = nearest.before != nullptr ? nearest.before->rate : WallValues();

        const PitSurvey &pit = front.pits().at(sample.pit);
        const Condition condition = solved.condition(sample.value);
        const WallFace face = WallMetal(metal, lattice.corner.y, lattice.voxel(pit.finest).y)
                                  .face_at(sample.position, sample.normal, condition);
        const Vec3 at = lattice.indices(std::max(0, pit.leaf_level - 1), sample.position);
        Patch &patch = patches[{sample.pit, sample.on_rim, int(at.x), int(at.y), int(at.z)}];
        const double weight = sample.on_rim ? sample.spacing : sample.area, speed = face.speed(condition);
        const double predicted_speed = face.speed(expected.condition(predicted));
        sample.lag = speed > 0 ? std::clamp(1 - predicted_speed / speed, -most_lag, most_lag) : 0;
        patch.weight += weight;
        patch.speed += weight * speed;
        patch.miss += weight * (speed - predicted_speed);

        const double trust = front.has_thin_rim(sample.pit) ? trust_in(predicted_speed, speed) : 1;
        sample.miss[slot::potential] *= trust;
        sample.rate[slot::potential] *= trust;

        // A limit falls onto the speed when a salt film forms, and does not go on falling like that.
        if (sample.value[slot::speed_limit] <= speed &&
            predicted[slot::speed_limit] > 1.001 * predicted_speed)
          std::tie(sample.miss[slot::speed_limit], sample.rate[slot::speed_limit]) =
              std::pair(speed - predicted_speed, 0);
      }
      std::map<long, StepError::Part> parts;
      for (const auto &[key, patch] : patches)
      {
        const PitId pit = std::get<0>(key);
        const bool on_rim = std::get<1>(key);
        StepError::Part &part = parts[2L * pit + long(on_rim)];
        part.pit = pit;
        const PitSurvey &survey = front.pits().at(pit);
        if (patch.weight > 0)
          part.add(patch.speed / patch.weight, std::abs(patch.miss) / patch.weight, patch.weight,
                   front.has_shelf(pit) ? survey.depth : survey.scale(), on_rim ? 0 : patch.weight,
                   upset.count(pit) > 0);
      }
      std::vector<StepError::Part> list;
      for (const auto &[wall, part] : parts)
        list.emplace_back(part).wall = wall;
      return list;
    }
  } // namespace

  LevelSetGeometry::LevelSetGeometry(Setup &setup_, MPI_Comm comm_, Ledger &ledger_, Grading grading)
      : setup(setup_), comm(comm_), ledger(ledger_),
        front(std::make_shared<GrowthRules>(setup.growth, setup.metal, grading), comm)
  {
  }

  double LevelSetGeometry::reach(double dt) const
  {
    double fastest = 0;
    for (const auto &entry : front.pits())
      fastest = std::max(fastest, entry.second.fastest);
    const double voxel =
        front.bands().empty() ? 0 : front.rules().lattice.voxel(front.bands().begin()->first).y;
    return 2 * fastest * dt + 3 * NodeColumn::side * voxel;
  }

  std::shared_ptr<WallDrive> LevelSetGeometry::drive_from(const std::vector<WallSample> &some,
                                                          WallDrive::Offset their_offset,
                                                          const CutElectrolyte *solved, double start,
                                                          double dt,
                                                          std::function<double(double)> applied) const
  {
    const auto estimate = [this](Vec3 point, double scale, double potential)
    {
      // Before the first solve, the potential of a free metal is not known.
      WallValues values = setup.estimate(point, scale, potential);
      if (setup.model.medium.control.is_free() && (!electrolyte || electrolyte->solution.findings.idle))
        values[slot::potential] = 0;
      return values;
    };
    const bool has_limit =
        setup.model.fields.limits_speed() || (solved != nullptr && solved->solution.findings.idle);
    return std::make_shared<WallDrive>(std::move(applied), start,
                                       send_round(some, reach(dt), front.partition()), their_offset,
                                       has_limit, estimate);
  }

  std::vector<Event> LevelSetGeometry::start(const SmoothingObserver &)
  {
    const Ledger::Scope scope(ledger, "advance the front");
    drive = drive_from({}, {}, nullptr, 0, 0, setup.programme_from(0));
    return first_merges = front.start(*drive);
  }

  std::vector<WallSample> LevelSetGeometry::take_samples(CutElectrolyte &solved, const LevelSet &on) const
  {
    std::vector<WallSample> taken = send_home(std::exchange(solved.samples, {}), front.partition());
    if (setup.model.fields.limits_speed())
      smooth_speed_limits(taken, front.partition());
    let_fields_drift(taken, on);
    return taken;
  }

  void LevelSetGeometry::solve_on(const LevelSet &on, const WallDrive &expected, const Occasion &occasion,
                                  Trial &trial)
  {
    electrolyte.reset();
    electrolyte = std::make_shared<CutElectrolyte>(setup.model, on, expected, occasion, ledger);
    const Ledger::Scope scope(ledger, "carry the fields");
    trial_samples = take_samples(*electrolyte, on);
    std::set<PitId> upset;
    for (const Event &event : trial.events)
      upset.insert(event.pit);
    const double metal_potential = occasion.applied_potential + electrolyte->solution.offset;
    std::vector<StepError::Part> parts;
    mpi::together(comm, [&]
                  { parts = compare(trial_samples, on, *setup.metal, expected, metal_potential, upset); });
    trial.error = {mpi::all_gather(parts, comm), trial.end - time()};
    trial.findings = electrolyte->solution.findings;
  }

  void LevelSetGeometry::hold_fields(double applied)
  {
    const Ledger::Scope scope(ledger, "carry the fields");
    step_start = time();
    drive = nullptr;
    cathodic_current = electrolyte ? electrolyte->cathodic_current : 0;
    drive = drive_from(samples, offset, electrolyte.get(), time(), 0, [applied](double) { return applied; });
    front.measure(*drive);
  }

  Trial LevelSetGeometry::solve_afresh(const Occasion &occasion, Cause cause, const Progress &)
  {
    const double applied = occasion.applied_potential;
    if (cause == Cause::jump)
    {
      for (WallSample &sample : samples)
        if (const auto pit = front.pits().find(sample.pit); pit != front.pits().end())
        {
          sample.value[slot::potential] =
              setup.estimate(sample.position, pit->second.scale(), applied)[slot::potential];
          sample.gradient = {};
        }
      hold_fields(applied);
    }

    arrears = 0;
    Trial solved{time()};
    const auto solve_in_place = [&]
    {
      solve_on(front, *drive, occasion, solved);
      samples = std::move(trial_samples);
      for (WallSample &sample : samples)
        sample.rate = {};
      offset = {electrolyte->solution.offset};
      hold_fields(applied);
    };

    // Only a solve tells how finely to resolve the rims.
    solve_in_place();
    if (front.sharpen(samples) && cause == Cause::start)
    {
      {
        const Ledger::Scope scope(ledger, "advance the front");
        WallDrive unused = *drive;
        front.start_again(unused, first_merges);
      }
      hold_fields(applied);
      solve_in_place();
    }
    is_solved = true;
    return solved;
  }

  Trial LevelSetGeometry::predict(double until)
  {
    const Ledger::Scope scope(ledger, "advance the front");
    drive = trial_drive = nullptr;
    predicted.reset();
    trial_drive =
        drive_from(samples, offset, electrolyte.get(), time(), until - time(), setup.programme_from(time()));
    trial_drive->make_up(std::min(arrears / (until - time()), most_arrears));
    std::vector<Event> events = predicted.emplace(front).advance(*trial_drive, until);
    Trial trial{predicted->totals().time, {}, {}, {}, std::move(events)};
    for (const auto &[id, pit] : predicted->pits())
      if (const auto before = front.pits().find(id); before != front.pits().end())
        trial.has_kink = trial.has_kink || before->second.finest != pit.finest ||
                         before->second.leaf_level != pit.leaf_level;
    return trial;
  }

  void LevelSetGeometry::solve(Trial &trial)
  {
    // The potential is solved on an octree that is made for the predicted front.
    trial_end = trial.end;
    solve_on(*predicted, *trial_drive, {trial_end, setup.applied_potential(trial_end)}, trial);
    trial_events = trial.events;
    const auto upsets = [&](const Event &event)
    { return event.is_abrupt() && !(event.kind == Event::Kind::birth && front.is_crowded()); };
    if (trial.is_last || trial.error.position * front.rules().lattice.voxels_per_scale > close_position ||
        trial.error.current > close_current || !predicted->barrier().empty() ||
        std::any_of(trial_events.begin(), trial_events.end(), upsets))
      predicted.reset();
  }

  std::vector<Event> LevelSetGeometry::correct(const Progress &progress, double wanted)
  {
    const Ledger::Scope scope(ledger, "advance the front");
    if (const double dt = trial_end - time(); trial_drive)
    {
      offset.miss = electrolyte->solution.offset - offset.value - dt * offset.rate;
      drive = std::move(trial_drive);
      drive->correct(send_round(trial_samples, reach(dt), front.partition()), offset.miss, dt,
                     progress.rate_span);
      arrears = predicted ? drive->time_of_lag() : 0;
      if (!predicted)
        drive->forget_newborn();
    }
    if (predicted)
    {
      if (wanted < trial_end)
        earlier.emplace(std::move(front)).set_aside();
      front = *std::exchange(predicted, std::nullopt);
      return trial_events;
    }
    const double pause = front.end_of_round(*drive, trial_end);
    earlier.reset();
    if (wanted < pause)
      earlier.emplace(front).set_aside();
    return front.advance(*drive, pause);
  }

  void LevelSetGeometry::end_step(double dt, double memory)
  {
    samples = std::move(trial_samples);
    for (WallSample &sample : samples)
      sample.rate = combined(1, sample.rate, 1 / (dt + memory), sample.miss);
    offset = {electrolyte->solution.offset, offset.rate + offset.miss / (dt + memory)};
    is_solved = time() >= trial_end;
    earlier.reset();
    front.sharpen(samples);
    front.balance();
    const double predicted_current = front.total(&PitSurvey::current);
    hold_fields(setup.applied_potential(time()));
    front.add_charge(arrears * (front.total(&PitSurvey::current) - predicted_current));
  }
} // namespace pitfront
