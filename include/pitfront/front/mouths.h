#pragma once

#include <pitfront/front/condition.h>
#include <pitfront/front/shape.h>

#include <map>
#include <optional>

namespace pitfront
{
  /// Whether marker i stands between a wall and the passive surface.
  inline bool is_mouth(const Front &front, std::size_t i)
  {
    return i > 0 && i + 1 < front.size() && is_wall(front, i - 1) != is_wall(front, i);
  }

  /// Counts the markers and the faces of a wall from its mouth.
  struct WalkFromMouth
  {
    WalkFromMouth(const Front &front, std::size_t mouth_) : mouth(mouth_), rightward(is_wall(front, mouth)) {}

    std::size_t marker(std::size_t k) const { return rightward ? mouth + k : mouth - k; }
    std::size_t face(std::size_t k) const { return rightward ? mouth + k : mouth - k - 1; }

    /// How many faces it takes to cover a distance, and their length. It ends before face k if stop(k).
    template <typename Stop>
    std::pair<std::size_t, double> cover(const Shape &shape, double distance, const Stop &stop) const
    {
      std::size_t count = 0;
      double covered = 0;
      while (covered < distance && !stop(count))
        covered += shape.length[face(count++)];
      return {count, covered};
    }

    const std::size_t mouth;
    const bool rightward;
  };

  /**
   * The mean speed of face i along its normal, given the condition at each marker. The speed may peak sharply
   * at a flared mouth, on a nose far smaller than the face; of that peak, the face sees only the part along
   * its normal.
   */
  double face_speed(const Front &front, std::size_t i, const std::vector<Condition> &conditions,
                    const Grain &grain, Vec2 normal);

  /**
   * The paper's mouth rule: moves each mouth along the surface to where the last edge inside the pit points.
   * `before` is the front before the sub-step, and `tracks` its junction_tracks().
   */
  void extrapolate_mouths(Front &front, const Front &before, const std::vector<Vec2> &tracks);

  /**
   * The time at which each ligament that has closed during a sub-step from t0 to t1 became as narrow as
   * `tolerance`, under the higher id of the two pits. `before` is the shape at t0.
   */
  std::map<PitId, double> closing_times(const Front &front, const Shape &before, double tolerance, double t0,
                                        double t1);

  /**
   * The fields round a mouth travel with it, while the markers stream away from it. This spreads the labels
   * evenly over the wall within a scale of each mouth, so that the fields are smooth in time at a fixed
   * label.
   */
  void carry_labels_with_mouths(Front &front, const Shape &shape);

  /// The end of face i that matters less to the shape; none if both are mouths or stand on a side wall.
  std::optional<std::size_t> dispensable_end(const Front &front, const Shape &shape, std::size_t i);

  /// Removes the markers that a kink or a junction has overrun during a sub-step. `before` is the shape
  /// before it.
  void remove_overrun_markers(Front &front, const Shape &before);
} // namespace pitfront
