#include <pitfront/front/mouths.h>
#include <pitfront/front/spacing.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// How far face i reaches in the direction that it had before the sub-step; negative once it has turned
    /// over.
    double remaining_length(const Front &front, const Shape &before, std::size_t i)
    {
      return dot(face(front, i), turned_left(before.normal[i]));
    }
  } // namespace

  double face_speed(const Front &front, std::size_t i, const std::vector<Condition> &conditions,
                    const Grain &grain, Vec2 normal)
  {
    const bool starts_at_mouth = is_mouth(front, i);
    const double middle = midway(conditions[i], conditions[i + 1]).speed(grain, normal);
    if (starts_at_mouth == is_mouth(front, i + 1))
      return middle;
    const double mouth = conditions[starts_at_mouth ? i : i + 1].speed(grain, normal);
    const double inner = conditions[starts_at_mouth ? i + 1 : i].speed(grain, normal);
    return std::min(middle, (inner + std::max(inner, mouth * std::abs(normal.x))) / 2);
  }

  void extrapolate_mouths(Front &front, const Front &before, const std::vector<Vec2> &tracks)
  {
    for (std::size_t i = 1; i + 1 < front.size(); ++i)
    {
      if (!is_mouth(front, i))
        continue;
      const WalkFromMouth walk(front, i);
      if (!is_wall(front, walk.face(1)))
        continue;
      const Vec2 near = front[walk.marker(1)].position;
      const Vec2 edge = near - front[walk.marker(2)].position;
      const Vec2 old = before[i].position;

      // A mouth never closes, and an edge that is nearly level must not throw it far.
      const double slant = cross(tracks[i], edge);
      const double reach = slant != 0 ? cross(near - old, edge) / slant : 0;
      front[i].position = old + std::clamp(reach, 0.0, 2 * norm(edge)) * tracks[i];
    }
  }

  std::map<PitId, double> closing_times(const Front &front, const Shape &before, double tolerance, double t0,
                                        double t1)
  {
    std::map<PitId, double> times;
    for (std::size_t i = 1; i + 2 < front.size(); ++i)
    {
      if (is_wall(front, i) || !is_mouth(front, i) || !is_mouth(front, i + 1))
        continue;
      const double now = remaining_length(front, before, i);
      if (now <= tolerance && before.length[i] > tolerance)
        times[std::max(front[i - 1].pit, front[i + 1].pit)] =
            t0 + (t1 - t0) * (before.length[i] - tolerance) / (before.length[i] - now);
    }
    return times;
  }

  void carry_labels_with_mouths(Front &front, const Shape &shape)
  {
    for (std::size_t mouth = 1; mouth + 1 < front.size(); ++mouth)
    {
      if (!is_mouth(front, mouth))
        continue;
      const WalkFromMouth walk(front, mouth);
      const auto label = [&](std::size_t k) -> double & { return front[walk.marker(k)].label; };

      // Up to a junction, or to a kink that has swallowed markers and left a gap in the labels.
      const auto stop = [&](std::size_t k)
      {
        return (k > 0 && shape.is_junction(walk.marker(k))) ||
               std::abs(label(k + 1) - label(k)) > 1.5 * shape.length[walk.face(k)];
      };
      const auto [count, reach] = walk.cover(shape, front[mouth].scale, stop);

      const double span = label(count) - label(0);
      double arc = 0;
      for (std::size_t k = 1; k < count; ++k)
      {
        arc += shape.length[walk.face(k - 1)];
        label(k) = label(0) + span * arc / reach;
      }
    }
  }

  std::optional<std::size_t> dispensable_end(const Front &front, const Shape &shape, std::size_t i)
  {
    const auto fixed = [&](std::size_t k) { return k == 0 || k + 1 == front.size() || is_mouth(front, k); };
    const auto importance = [&](std::size_t k) {
      return fixed(k) ? 3 * pi : shape.is_junction(k) ? 2 * pi : std::abs(shape.turn[k]);
    };
    const std::size_t end = importance(i) < importance(i + 1) ? i : i + 1;
    return fixed(end) ? std::nullopt : std::optional(end);
  }

  void remove_overrun_markers(Front &front, const Shape &before)
  {
    // Where neither end can go, two mouths or a mouth and a side wall have crossed: that is for surgery.
    std::vector<bool> removed(front.size(), false);
    for (std::size_t i = 0; i + 1 < front.size(); ++i)
      if (remaining_length(front, before, i) <= 0)
        if (const std::optional<std::size_t> victim = dispensable_end(front, before, i))
          removed[*victim] = true;
    remove_markers(front, removed);
  }
} // namespace pitfront
