#pragma once

#include <pitfront/front/condition.h>
#include <pitfront/front/front.h>
#include <pitfront/level_set/point_tree.h>

#include <array>
#include <functional>
#include <vector>

namespace pitfront
{
  struct LocalCondition;

  /// What a solve has found on a small piece of wall, or of the edge of a mouth.
  struct WallSample
  {
    /// At a point near by.
    WallValues values_at(Vec3 point) const;

    /// The same, and adds `weight` times the gradients of the electrode potential and of the limit there.
    WallValues values_at(Vec3 point, double weight, LocalCondition &local) const;

    Vec3 position;
    Vec3 normal;

    /// In um^2; zero on an edge.
    double area = 0;

    /// The distance to the next samples, in um.
    double spacing = 0;
    PitId pit = no_pit;
    bool on_rim = false;

    WallValues value;

    /// In um/s: that of the current which the solve has found.
    double speed = 0;

    /// Of the potential, along the wall, in V/um.
    Vec3 gradient;

    /// Of the logarithm of the speed limit, in 1/um.
    Vec3 limit_gradient;

    /// In um/s: how fast its fields travel along the wall, as they do near a rim.
    Vec3 drift;

    /// In V: how far the gradient may take the potential down and up.
    double most_fall = HUGE_VAL;
    double most_rise = HUGE_VAL;

    /// The mean rates of change before the solve, and by how much the values differ from their prediction.
    WallValues rate;
    WallValues miss;

    /// The part of its speed that the prediction lacked.
    double lag = 0;

    /// In s: its wall stands still until then.
    double birth = -HUGE_VAL;
  };

  /// Finds the nearest of some samples.
  class SampleCloud
  {
  public:
    SampleCloud() = default;
    explicit SampleCloud(std::vector<WallSample> samples_);

    /// Of those that lie on a rim, or of the others.
    SampleCloud(const std::vector<WallSample> &some, bool on_rim);

    /// Null if there is none. `hint`, if not null, is one that may be near, and is returned if none is
    /// nearer.
    const WallSample *nearest(Vec3 point, const WallSample *hint) const;

    const std::vector<WallSample> &all() const { return samples; }
    const PointTree &tree() const { return positions; }

  private:
    std::vector<WallSample> samples;
    PointTree positions;
  };

  /// The condition round a point, to first order.
  struct LocalCondition
  {
    Condition at(Vec3 point) const
    {
      return {condition.electrode_potential + dot(potential_gradient, point - centre),
              std::max(0.0, condition.speed_limit + dot(limit_gradient, point - centre)), condition.fields};
    }

    Vec3 centre;
    Condition condition;
    Vec3 potential_gradient = {};
    Vec3 limit_gradient = {};
  };

  /**
   * What drives a level set during one time step: the fields at the nearest point of the wall, as it was at
   * the start of the step, extrapolated in time. Once the end of the step has been solved, they are
   * interpolated to the nearest point of that wall. The surface y = 0 goes by the edge of the mouth. No call
   * is collective.
   */
  class WallDrive
  {
  public:
    /// The samples that speak for a place.
    struct Nearest
    {
      const WallSample *before = nullptr;
      const WallSample *after = nullptr;

      /// In um: how far the fields of each have drifted from it.
      Vec3 before_drift = {};
      Vec3 after_drift = {};
    };

    /// What has to be added to the applied potential, in V, in the manner of a sample.
    struct Offset
    {
      double value = 0;
      double rate = 0;
      double miss = 0;
    };

    /// The drive at one time.
    struct Instant
    {
      WallValues values(const Nearest &nearest, Vec3 point) const;
      Condition condition(const WallValues &values) const;
      LocalCondition local(const Nearest &nearest, Vec3 point) const;

      /// With the offset.
      double applied_potential = 0;

      /// In s. The weight of the solve at the end of the step rises from 0 to 1 over it.
      double since_start = 0;
      double step = 0;
      double end_weight = 0;
      bool has_limit = false;

    private:
      WallValues values(const Nearest &nearest, LocalCondition &local) const;
    };

    /// Gives the fields of a pit that has not been solved yet, from a point of its wall and its scale.
    using Estimate = std::function<WallValues(Vec3 point, double scale, double applied_potential)>;

    WallDrive(std::function<double(double)> programme_, double start_, const std::vector<WallSample> &samples,
              Offset offset_, bool has_limit_, Estimate estimate_);

    /// A point on the wall of a pit that has no samples, with the pit's scale and the time of its birth.
    struct Mark
    {
      Vec3 position;
      double scale = 0;
      double birth = 0;
    };

    /// Takes the samples of the end of a step of length `dt_`. The rates are means over `span_` before it.
    void correct(const std::vector<WallSample> &samples, double offset_miss, double dt_, double span_);

    void add_newborn(const std::vector<Mark> &marks);
    void forget_newborn();

    /// What add_newborn() would expect at a mark.
    Condition at_birth(Vec3 point, double scale, double time) const;

    /// Has the walls make up for the lag of the first samples, with this weight.
    void make_up(double weight) { arrears = weight; }
    double weight_of_lag() const { return arrears; }

    /// After correct(): for how long, in s, the lag at the end would have to act to do what the correction
    /// does.
    double time_of_lag() const { return span == 0 ? dt / 2 : dt * (dt / 3 + span / 2) / (dt + span); }

    /// The factor on the speed of a wall between two times, for its lag and for a birth in between.
    double pace(const Nearest &nearest, double from, double until) const;

    /// `hint` is the answer for a point nearby, if there is one.
    Nearest nearest(Vec3 point, bool on_surface, const Nearest &hint, const Instant &when) const;

    /// The same for a point that travels with the wall, as a junction does, and is here at this time.
    Nearest nearest_on_track(Vec3 point, Vec3 velocity, double time, const Nearest &hint) const;

    Instant at(double time) const;

  private:
    /// The samples on walls, and those on rims.
    using Clouds = std::array<SampleCloud, 2>;

    std::function<double(double)> programme;
    double start;
    Offset offset;
    bool has_limit;
    Estimate estimate;
    Clouds before;
    Clouds after;
    std::vector<WallSample> newborn;
    SampleCloud newborn_cloud;
    double dt = 0;
    double span = 0;
    double arrears = 0;
  };
} // namespace pitfront
