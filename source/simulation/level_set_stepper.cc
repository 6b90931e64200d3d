#include <pitfront/level_set/wall_metal.h>
#include <pitfront/level_set/wall_samples.h>
#include <pitfront/octree/estimate.h>
#include <pitfront/simulation/level_set_stepper.h>

namespace pitfront
{
  namespace
  {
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
                                  .face_at(sample.position, sample.normal, condition.electrode_potential);
        const Vec3 at = lattice.indices(std::max(0, pit.leaf_level - 1), sample.position);
        Patch &patch = patches[{sample.pit, sample.on_rim, int(at.x), int(at.y), int(at.z)}];
        const double weight = sample.on_rim ? sample.spacing : sample.area, speed = face.speed(condition);
        const double predicted_speed = face.speed(expected.condition(predicted));
        patch.weight += weight;
        patch.speed += weight * speed;
        patch.miss += weight * (speed - predicted_speed);

        // A limit falls onto the speed when a salt film forms, and does not go on falling like that.
        if (sample.value.speed_limit <= speed && predicted.speed_limit > 1.001 * predicted_speed)
          std::tie(sample.miss.speed_limit, sample.rate.speed_limit) = std::pair(speed - predicted_speed, 0);
      }
      std::map<long, StepError::Part> parts;
      for (const auto &[key, patch] : patches)
      {
        const PitId pit = std::get<0>(key);
        const bool on_rim = std::get<1>(key);
        StepError::Part &part = parts[2L * pit + long(on_rim)];
        part.pit = pit;
        if (patch.weight > 0)
          part.add(patch.speed / patch.weight, std::abs(patch.miss) / patch.weight, patch.weight,
                   front.pits().at(pit).scale(), on_rim ? 0 : patch.weight, upset.count(pit) > 0);
      }
      std::vector<StepError::Part> list;
      for (const auto &[wall, part] : parts)
        list.emplace_back(part).wall = wall;
      return list;
    }
  } // namespace

  LevelSetStepper::LevelSetStepper(const Parameters &parameters_,
                                   std::shared_ptr<const Microstructure> metal_, MPI_Comm comm_,
                                   Ledger &ledger_, Grading grading)
      : TimeStepper(parameters_, std::move(metal_), comm_, ledger_), chemistry(parameters),
        front(std::make_shared<GrowthRules>(parameters, metal, grading), comm)
  {
  }

  double LevelSetStepper::reach(double dt) const
  {
    double fastest = 0;
    for (const auto &entry : front.pits())
      fastest = std::max(fastest, entry.second.fastest);
    const double voxel =
        front.bands().empty() ? 0 : front.rules().lattice.voxel(front.bands().begin()->first).y;
    return 2 * fastest * dt + 3 * NodeColumn::side * voxel;
  }

  WallDrive LevelSetStepper::predictor(double dt, std::function<double(double)> applied) const
  {
    return drive_from(samples, offset, time(), dt, std::move(applied));
  }

  WallDrive LevelSetStepper::drive_from(const std::vector<WallSample> &some, WallDrive::Offset their_offset,
                                        double start, double dt, std::function<double(double)> applied) const
  {
    return {std::move(applied),
            start,
            send_round(some, reach(dt), front.partition()),
            their_offset,
            parameters.transport.enabled || (electrolyte && findings().idle),
            [this](Vec3 point, double scale, double potential)
            {
              // Before the first solve, the potential of a free metal is not known.
              WallValues values = estimate_fields(parameters, chemistry, *metal, point, scale, potential);
              if (parameters.control.is_free() && (!electrolyte || findings().idle))
                values.potential = 0;
              return values;
            }};
  }

  std::vector<Event> LevelSetStepper::make_first_front(const SmoothingObserver &)
  {
    const Ledger::Scope scope(ledger, "advance the front");
    return first_merges = front.start(drive.emplace(predictor(0, programme_from_now())));
  }

  std::vector<WallSample> LevelSetStepper::take_samples(const LevelSet &on)
  {
    std::vector<WallSample> taken = send_home(std::exchange(electrolyte->samples, {}), front.partition());
    if (parameters.transport.enabled)
      smooth_speed_limits(taken, front.partition());
    let_fields_drift(taken, on);
    return taken;
  }

  StepError LevelSetStepper::solve(const LevelSet &on, const WallDrive &expected, double applied, double dt,
                                   const std::set<PitId> &upset, bool afresh)
  {
    electrolyte.reset();
    electrolyte = std::make_unique<CutElectrolyte>(parameters, on, expected, applied,
                                                   afresh && wants_active_branch, ledger);
    const Ledger::Scope scope(ledger, "carry the fields");
    trial_offset = electrolyte->fields.offset.value_or(0);
    trial_samples = take_samples(on);
    std::vector<StepError::Part> parts;
    mpi::together(comm, [&]
                  { parts = compare(trial_samples, on, *metal, expected, applied + trial_offset, upset); });
    return {mpi::all_gather(parts, comm), dt};
  }

  void LevelSetStepper::hold_fields(double applied)
  {
    const Ledger::Scope scope(ledger, "carry the fields");
    step_start = time();
    cathodic_current = electrolyte ? electrolyte->cathodic_current : 0;
    front.measure(drive.emplace(predictor(0, [applied](double) { return applied; })));
  }

  TimeStepper::Trial LevelSetStepper::solve_afresh(double applied, Cause cause)
  {
    if (cause == Cause::jump)
    {
      for (WallSample &sample : samples)
        if (const auto pit = front.pits().find(sample.pit); pit != front.pits().end())
        {
          sample.value.potential =
              estimate_fields(parameters, chemistry, *metal, sample.position, pit->second.scale(), applied)
                  .potential;
          sample.gradient = {};
        }
      hold_fields(applied);
    }

    const auto solve_in_place = [&]
    {
      StepError error = solve(front, *drive, applied, 0, {}, cause != Cause::event);
      samples = std::move(trial_samples);
      for (WallSample &sample : samples)
        sample.rate = {};
      offset = {trial_offset};
      hold_fields(applied);
      return error;
    };

    // Only a solve tells how finely to resolve the rims.
    StepError error = solve_in_place();
    if (front.sharpen(samples) && cause == Cause::start)
    {
      {
        const Ledger::Scope scope(ledger, "advance the front");
        WallDrive unused = *drive;
        front.start_again(unused, first_merges);
      }
      hold_fields(applied);
      error = solve_in_place();
    }
    is_solved = true;
    return {time(), error};
  }

  TimeStepper::Trial LevelSetStepper::predict(double until)
  {
    const Ledger::Scope scope(ledger, "advance the front");
    std::vector<Event> events = predicted.emplace(front).advance(
        trial_drive.emplace(predictor(until - time(), programme_from_now())), until);
    Trial trial{predicted->totals().time, {}, {}, std::move(events)};
    for (const auto &[id, pit] : predicted->pits())
      if (const auto before = front.pits().find(id); before != front.pits().end())
        trial.has_kink = trial.has_kink || before->second.finest != pit.finest ||
                         before->second.leaf_level != pit.leaf_level;
    return trial;
  }

  void LevelSetStepper::solve_prediction(Trial &trial)
  {
    // The potential is solved on an octree that is made for the predicted front.
    std::set<PitId> upset;
    for (const Event &event : trial.events)
      upset.insert(event.pit);
    trial_end = trial.end;
    trial.error = solve(*predicted, *trial_drive, applied_potential(trial_end), trial_end - time(), upset);
    predicted.reset();
  }

  void LevelSetStepper::begin_correction()
  {
    const Ledger::Scope scope(ledger, "advance the front");
    const double dt = trial_end - time();
    offset.miss = trial_offset - offset.value - dt * offset.rate;
    drive = std::exchange(trial_drive, std::nullopt);
    drive->correct(send_round(trial_samples, reach(dt), front.partition()), offset.miss, dt, rate_span);
    is_solved = false;
  }

  std::vector<Event> LevelSetStepper::correct(double until, bool leaves_copy)
  {
    const Ledger::Scope scope(ledger, "advance the front");
    earlier.reset();
    if (leaves_copy)
      earlier.emplace(front).hold_levels();
    return front.advance(*drive, until);
  }

  void LevelSetStepper::look_back(double when, bool solves, const Observer &observer)
  {
    // A round ends at each birth, so the copy meets none, and leaves the drive as it is.
    {
      const Ledger::Scope scope(ledger, "advance the front");
      earlier->advance(*drive, when);
    }
    if (earlier->totals().time < when)
      return;

    std::unique_ptr<CutElectrolyte> aside;
    std::optional<WallDrive> solved;
    if (solves)
    {
      const double applied = applied_potential(when);
      aside = std::make_unique<CutElectrolyte>(parameters, *earlier, *drive, applied, false, ledger);
      const Ledger::Scope scope(ledger, "carry the fields");
      std::swap(electrolyte, aside);
      earlier->measure(
          solved.emplace(drive_from(take_samples(*earlier), {electrolyte->fields.offset.value_or(0)}, when, 0,
                                    [applied](double) { return applied; })));
      std::swap(drive, solved);
    }
    is_solved = solves;
    std::swap(front, *earlier);
    observer();
    std::swap(front, *earlier);
    is_solved = false;
    if (solves)
    {
      std::swap(electrolyte, aside);
      std::swap(drive, solved);
    }
  }

  double LevelSetStepper::cathodic_current_now() const
  {
    // In free corrosion the front's own quadrature of the current takes the place of the solver's, on both
    // sides.
    if (parameters.control.is_free())
      return findings().current > 0
                 ? electrolyte->cathodic_current * front.total(&PitSurvey::current) / findings().current
                 : 0;
    const double part = is_solved             ? 1
                        : time() > step_start ? (time() - step_start) / (trial_end - step_start)
                                              : 0;
    return (1 - part) * cathodic_current + part * electrolyte->cathodic_current;
  }

  void LevelSetStepper::end_step(double dt, double memory)
  {
    samples = std::move(trial_samples);
    for (WallSample &sample : samples)
      sample.rate = combined(1, sample.rate, 1 / (dt + memory), sample.miss);
    offset = {trial_offset, offset.rate + offset.miss / (dt + memory)};
    is_solved = time() >= trial_end;
    earlier.reset();
    front.sharpen(samples);
    front.balance();
    hold_fields(applied_potential(time()));
  }
} // namespace pitfront
