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
      const bool left_edge = is_wall(front, i);
      if (!(left_edge ? is_wall(front, i + 1) : i > 1 && is_wall(front, i - 2)))
        continue;
      const Vec2 near = front[left_edge ? i + 1 : i - 1].position;
      const Vec2 edge = near - front[left_edge ? i + 2 : i - 2].position;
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
      const bool rightward = is_wall(front, mouth);
      const auto marker = [&](std::size_t k) { return rightward ? mouth + k : mouth - k; };
      const auto length = [&](std::size_t k) { return shape.length[rightward ? mouth + k : mouth - k - 1]; };

      // Up to a junction, or to a kink that has swallowed markers and left a gap in the labels.
      const auto is_gap = [&](std::size_t k)
      { return std::abs(front[marker(k + 1)].label - front[marker(k)].label) > 1.5 * length(k); };
      std::size_t count = 0;
      double reach = 0;
      while (reach < front[mouth].scale && (count == 0 || !shape.is_junction(marker(count))) &&
             !is_gap(count))
        reach += length(count++);

      const double span = front[marker(count)].label - front[mouth].label;
      double arc = 0;
      for (std::size_t k = 1; k < count; ++k)
      {
        arc += length(k - 1);
        front[marker(k)].label = front[mouth].label + span * arc / reach;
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
