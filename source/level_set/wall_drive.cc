#include <pitfront/level_set/wall_drive.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    constexpr std::size_t leaf_samples = 8;

    /// A wall whose normal points upwards by more than this is the underside of an overhang.
    constexpr double ceiling_normal = 0.5;

    double squared(Vec3 a)
    {
      return dot(a, a);
    }

    std::array<SampleCloud, 2> clouds_of(const std::vector<WallSample> &samples)
    {
      std::array<std::vector<WallSample>, 2> parts;
      for (const WallSample &sample : samples)
        parts[sample.on_rim ? 1 : 0].push_back(sample);
      return {SampleCloud(std::move(parts[0])), SampleCloud(std::move(parts[1]))};
    }

    /// A pit whose mouth is a place between the nodes has no rim.
    const WallSample *nearest_of(const std::array<SampleCloud, 2> &clouds, Vec3 point, bool on_surface,
                                 const WallSample *hint)
    {
      const auto in = [&](bool rim)
      { return clouds[rim ? 1 : 0].nearest(point, hint != nullptr && hint->on_rim == rim ? hint : nullptr); };
      const WallSample *on_wall = in(false);
      const WallSample *on_rim = on_surface ? in(true) : nullptr;
      if (on_rim == nullptr || on_wall == nullptr)
        return on_rim != nullptr ? on_rim : on_wall;

      // A wall that is about to break through the surface goes by its own fields.
      const double to_wall = distance(point, on_wall->position);
      const double reach = on_wall->normal.y > ceiling_normal ? to_wall : 2 * (to_wall + on_wall->spacing);
      return distance(point, on_rim->position) <= reach ? on_rim : on_wall;
    }
  } // namespace

  WallValues WallSample::values_at(Vec3 point) const
  {
    // Beyond an edge or a kink of the wall, a point may lie far to the side of its sample.
    const double change = std::clamp(dot(gradient, point - position), -most_fall, most_rise);
    const double most = squared(1.5 * spacing * gradient);
    WallValues values = value;
    values.potential += change * change <= most ? change : std::copysign(std::sqrt(most), change);
    return values;
  }

  struct SampleCloud::Search
  {
    double gap(std::size_t node) const
    {
      const auto &[low, high] = cloud.bounds[node];
      return squared(point - Vec3(std::clamp(point.x, low.x, high.x), std::clamp(point.y, low.y, high.y),
                                  std::clamp(point.z, low.z, high.z)));
    }

    void descend(std::size_t node, std::size_t begin, std::size_t end)
    {
      if (end - begin <= leaf_samples)
      {
        for (std::size_t n = begin; n < end; ++n)
          if (const double here = squared(cloud.positions[n] - point); here < least)
          {
            least = here;
            best = &cloud.samples[n];
          }
        return;
      }
      const std::size_t middle = (begin + end) / 2;
      const double left = gap(2 * node);
      const double right = gap(2 * node + 1);
      if (left <= right && left < least)
        descend(2 * node, begin, middle);
      if (right < least)
        descend(2 * node + 1, middle, end);
      if (left > right && left < least)
        descend(2 * node, begin, middle);
    }

    const SampleCloud &cloud;
    Vec3 point;
    const WallSample *best;
    double least;
  };

  SampleCloud::SampleCloud(std::vector<WallSample> samples_)
  {
    std::vector<std::pair<Vec3, std::size_t>> order;
    for (const WallSample &sample : samples_)
      order.emplace_back(sample.position, order.size());
    if (!order.empty())
      build(1, order, 0, order.size());
    samples.reserve(order.size());
    for (const auto &[position, n] : order)
    {
      positions.push_back(position);
      samples.push_back(samples_[n]);
    }
  }

  void SampleCloud::build(std::size_t node, std::vector<std::pair<Vec3, std::size_t>> &order,
                          std::size_t begin, std::size_t end)
  {
    Bounds box{order[begin].first, order[begin].first};
    for (std::size_t n = begin; n < end; ++n)
      for (std::size_t axis = 0; axis < 3; ++axis)
      {
        box.low[axis] = std::min(box.low[axis], order[n].first[axis]);
        box.high[axis] = std::max(box.high[axis], order[n].first[axis]);
      }
    bounds.resize(std::max(bounds.size(), node + 1));
    bounds[node] = box;
    if (end - begin <= leaf_samples)
      return;

    const Vec3 size = box.high - box.low;
    const auto axis = size.x >= std::max(size.y, size.z) ? &Vec3::x : size.y >= size.z ? &Vec3::y : &Vec3::z;
    const std::size_t middle = (begin + end) / 2;
    std::nth_element(order.data() + begin, order.data() + middle, order.data() + end,
                     [axis](const auto &a, const auto &b) { return a.first.*axis < b.first.*axis; });
    build(2 * node, order, begin, middle);
    build(2 * node + 1, order, middle, end);
  }

  const WallSample *SampleCloud::nearest(Vec3 point, const WallSample *hint) const
  {
    Search search{*this, point, hint,
                  hint != nullptr ? squared(hint->position - point)
                                  : std::numeric_limits<double>::infinity()};
    search.descend(1, 0, samples.size());
    return search.best;
  }

  WallDrive::WallDrive(std::function<double(double)> programme_, double start_,
                       const std::vector<WallSample> &samples, Offset offset_, bool has_limit_,
                       Estimate estimate_)
      : programme(std::move(programme_)), start(start_), offset(offset_), has_limit(has_limit_),
        estimate(std::move(estimate_)), before(clouds_of(samples))
  {
  }

  void WallDrive::correct(const std::vector<WallSample> &samples, double offset_miss, double dt_,
                          double span_)
  {
    after = clouds_of(samples);
    offset.miss = offset_miss;
    dt = dt_;
    span = span_;
    newborn.clear();
    newborn_cloud = {};
  }

  void WallDrive::add_newborn(const std::vector<std::pair<Vec3, double>> &points, double time)
  {
    for (const auto &[point, scale] : points)
    {
      WallSample &sample = newborn.emplace_back();
      sample.position = point;
      sample.value = estimate(point, scale, at(time).applied_potential);
    }
    newborn_cloud = SampleCloud(newborn);
  }

  WallDrive::Nearest WallDrive::nearest(Vec3 point, bool on_surface, const Nearest &hint) const
  {
    return {newborn_cloud.nearest(point, nearest_of(before, point, on_surface, hint.before)),
            nearest_of(after, point, on_surface, hint.after)};
  }

  WallDrive::Instant WallDrive::at(double time) const
  {
    // The parabola through the last three solves. It is a line on the first step.
    const double tau = time - start;
    const double weight = dt == 0 ? 0 : span == 0 ? tau / dt : tau * (tau + span) / (dt * (dt + span));
    return {programme(time) + offset.value + tau * offset.rate + weight * offset.miss, tau, dt, weight,
            has_limit};
  }

  WallValues WallDrive::Instant::values(const Nearest &nearest, Vec3 point) const
  {
    const double weight = nearest.after != nullptr ? end_weight : 0;
    WallValues result;
    if (const WallSample *sample = nearest.before)
      result = combined(1 - weight, sample->values_at(point), since_start - weight * step, sample->rate);
    return nearest.after != nullptr ? combined(1, result, weight, nearest.after->values_at(point)) : result;
  }

  Condition WallDrive::Instant::condition(const WallValues &values) const
  {
    Condition result{applied_potential - values.potential};
    if (has_limit)
      result.speed_limit = std::max(0.0, values.speed_limit);
    return result;
  }
} // namespace pitfront
