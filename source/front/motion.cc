#include <pitfront/base/errors.h>
#include <pitfront/front/measures.h>
#include <pitfront/front/motion.h>
#include <pitfront/front/mouths.h>
#include <pitfront/front/velocity.h>

#include <algorithm>
#include <limits>

namespace pitfront
{
  namespace
  {
    /// How far a face may move in a sub-step, in units of the spacing of the markers.
    constexpr double courant_number = 0.3;

    constexpr double infinity = std::numeric_limits<double>::infinity();

    double total_area(const Front &front, const Box &box)
    {
      return (box.axisymmetric ? 2 : 1) * area_below_surface(front, 0, front.size() - 1);
    }
  } // namespace

  std::vector<double> Drive::wall_potential(const Front &front, double time) const
  {
    std::vector<double> values(front.size());
    std::size_t potential_cursor = 0;
    std::size_t rate_cursor = 0;
    for (std::size_t i = 0; i < front.size(); ++i)
      values[i] =
          potential(front[i].label, potential_cursor) + (time - start) * rate(front[i].label, rate_cursor);
    return values;
  }

  std::vector<double> Drive::electrode_potential(const Front &front, double time) const
  {
    std::vector<double> values = wall_potential(front, time);
    const double applied = applied_potential(time);
    for (double &value : values)
      value = applied - value;
    return values;
  }

  /// How fast a front changes at one instant.
  struct FrontMotion::Rates
  {
    std::vector<Vec2> velocity;

    /// For each face, along its normal.
    std::vector<double> speed;
    double current = 0;
  };

  FrontMotion::FrontMotion(const Parameters &parameters, std::shared_ptr<const Microstructure> metal_,
                           std::vector<PitSeed> seeds_)
      : box(parameters.domain), spacing(parameters), rules(parameters.front),
        stop_depth(parameters.stop.depth), metal(std::move(metal_)), seeds(std::move(seeds_))
  {
  }

  Growth FrontMotion::start() const
  {
    Cuts cuts;
    Growth growth{0, initial_front(seeds, box, spacing, cuts)};
    Shape shape;
    repair(growth, shape, cuts, 0, {});
    growth.undissolved_area = total_area(growth.front, box);
    return growth;
  }

  bool FrontMotion::has_reached_stop_depth(const Front &front) const
  {
    return stop_depth && depth_of(front) >= *stop_depth * (1 - 1e-7);
  }

  double FrontMotion::next_birth(double time) const
  {
    const auto next = std::partition_point(seeds.begin(), seeds.end(),
                                           [&](const PitSeed &seed) { return seed.birth_time <= time; });
    return next == seeds.end() ? infinity : next->birth_time;
  }

  void FrontMotion::advance(Growth &growth, const Drive &drive, double until) const
  {
    Shape shape;
    shape.measure(growth.front, *metal);
    while (growth.time < until && !has_reached_stop_depth(growth.front))
    {
      const double before = growth.time;
      sub_step(growth, shape, drive, std::min(until, next_birth(before)));
      give_birth(growth, shape, before);
    }
  }

  FrontMotion::Rates FrontMotion::rates(const Front &front, const Shape &shape,
                                        const std::vector<Vec2> &tracks, const Drive &drive,
                                        double time) const
  {
    const std::vector<double> potential = drive.electrode_potential(front, time);
    Rates result{marker_velocities(shape, tracks, potential), std::vector<double>(shape.length.size(), 0.0),
                 0};
    for (std::size_t i = 0; i < shape.length.size(); ++i)
      if (const Grain *grain = shape.grain[i])
      {
        result.speed[i] = grain->speed((potential[i] + potential[i + 1]) / 2, shape.normal[i]);
        result.current += 1e-12 * result.speed[i] * grain->phase->charge_density * shape.length[i] *
                          box.thickness((front[i].position.x + front[i + 1].position.x) / 2);
      }
    return result;
  }

  double FrontMotion::stable_step(const Front &front, const Shape &shape, const Rates &rates) const
  {
    double step = infinity;
    for (std::size_t i = 0; i < shape.length.size(); ++i)
    {
      if (shape.grain[i] == nullptr)
        continue;
      // A kink may outrun its faces, and is allowed some of that.
      const double kink = 0.5 * std::sqrt(std::max(dot(rates.velocity[i], rates.velocity[i]),
                                                   dot(rates.velocity[i + 1], rates.velocity[i + 1])));
      const double room = courant_number * spacing(std::min(front[i].scale, front[i + 1].scale));
      step = std::min(step, room / std::max(rates.speed[i], kink));
    }
    if (stop_depth)
      for (std::size_t i = 0; i < front.size(); ++i)
        if (rates.velocity[i].y < 0)
          step = std::min(step, (*stop_depth + front[i].position.y) / -rates.velocity[i].y);
    return step;
  }

  void FrontMotion::sub_step(Growth &growth, Shape &shape, const Drive &drive, double until) const
  {
    const Front before = growth.front;
    Front &front = growth.front;
    const double t0 = growth.time;
    const std::vector<Vec2> tracks = junction_tracks(front, shape, *metal);
    const Rates first = rates(front, shape, tracks, drive, t0);

    // Equal sub-steps, so that the last is no sliver. The drive may rise in time, so look at its end as well.
    double dt = (until - t0) / std::max(1.0, std::ceil((until - t0) / stable_step(front, shape, first)));
    Shape trial = shape;
    Rates second;
    for (;; dt /= 2)
    {
      if (!(t0 + dt > t0))
        throw StepFailure("the front moves too fast to be followed");
      for (std::size_t i = 0; i < front.size(); ++i)
        front[i].position = before[i].position + dt * first.velocity[i];
      trial.update(front);
      second = rates(front, trial, tracks, drive, t0 + dt);
      if (second.current <= 2 * first.current || dt <= 2 * stable_step(before, shape, second))
        break;
    }
    const double t1 = dt < (until - t0) * (1 - 1e-9) ? t0 + dt : until;

    // A face that the first stage has crushed has no normal to speak of, and its markers keep their velocity.
    std::vector<double> moved(shape.length.size());
    for (std::size_t i = 0; i < shape.length.size(); ++i)
    {
      if (shape.grain[i] != nullptr &&
          dot(face(front, i), turned_left(shape.normal[i])) < 0.3 * shape.length[i])
      {
        second.velocity[i] = first.velocity[i];
        second.velocity[i + 1] = first.velocity[i + 1];
      }
      moved[i] = dt * (first.speed[i] + second.speed[i]) / 2;
    }
    for (std::size_t i = 0; i < front.size(); ++i)
      front[i].position = before[i].position + dt / 2 * (first.velocity[i] + second.velocity[i]);
    if (rules.mouth_rule == Parameters::Front::MouthRule::extrapolate)
      extrapolate_mouths(front, before, tracks);

    growth.time = t1;
    growth.charge += dt * (first.current + second.current) / 2;
    spacing.grow_scales(front, shape, moved);
    const std::map<PitId, double> closed = closing_times(front, shape, rules.merge_tolerance, t0, t1);
    remove_overrun_markers(front, shape);
    repair(growth, shape, {}, (t0 + t1) / 2, closed);
  }

  void FrontMotion::give_birth(Growth &growth, Shape &shape, double after) const
  {
    const auto born_by = [&](double time)
    {
      return std::partition_point(seeds.begin(), seeds.end(),
                                  [&](const PitSeed &seed) { return seed.birth_time <= time; });
    };
    for (auto seed = born_by(after); seed != born_by(growth.time); ++seed)
    {
      const auto id = static_cast<PitId>(seed - seeds.begin() + 1);
      const double area = total_area(growth.front, box);
      Cuts cuts;
      if (!add_pit(growth.front, *seed, id, box, spacing, cuts))
        continue;
      const double opened = total_area(growth.front, box) - area;
      growth.undissolved_area += opened;
      growth.events.push_back({growth.time, Event::Kind::birth, id, {}, {seed->centre, 0}, opened});
      repair(growth, shape, cuts, growth.time, {});
    }
  }

  void FrontMotion::repair(Growth &growth, Shape &shape, Cuts cuts, double time,
                           const std::map<PitId, double> &closing_times) const
  {
    Front &front = growth.front;
    cut_loops(front, cuts);
    clip_to_box(front, box, cuts);
    close_ligaments(front, rules.merge_tolerance, cuts);

    // Moving markers can make a thin wall cross itself again.
    if (spacing.respace(front, shape, *metal))
    {
      const std::size_t known = cuts.size();
      cut_loops(front, cuts);
      clip_to_box(front, box, cuts);
      if (cuts.size() > known || shape.length.size() + 1 != front.size())
        shape.measure(front, *metal);
    }

    const std::size_t known = growth.events.size();
    settle_cuts(front, cuts, time, closing_times, growth.events);
    for (std::size_t k = known; k < growth.events.size(); ++k)
      growth.undissolved_area += (box.axisymmetric ? 2 : 1) * growth.events[k].area;
  }
} // namespace pitfront
