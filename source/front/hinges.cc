#include <pitfront/front/hinges.h>

namespace pitfront
{
  namespace
  {
    /// A face is dragged when its end outruns it, along its normal, by this part of the speed of that end.
    constexpr double least_drag = 0.3;

    /// The distance of a hinge from its junction, and the shortest face that gets one, in units of the
    /// spacing.
    constexpr double hinge_distance = 0.15;
    constexpr double shortest_face = 0.5;
  } // namespace

  bool hinge_dragged_faces(Front &front, const Shape &shape, const std::vector<Vec2> &velocities,
                           const std::vector<double> &speeds, const Spacing &spacing)
  {
    Insertions hinges;
    for (std::size_t i = 0; i + 1 < front.size(); ++i)
      for (const std::size_t end : {i, i + 1})
      {
        if (!is_wall(front, i) || !shape.is_junction(end) || !is_wall(front, end - 1) || !is_wall(front, end))
          continue;
        const double unit_fraction = spacing(front[end].scale) / shape.length[i];
        if (shortest_face * unit_fraction > 1 ||
            dot(velocities[end], shape.normal[i]) - speeds[i] <= least_drag * norm(velocities[end]))
          continue;
        const double fraction = hinge_distance * unit_fraction;
        hinges.emplace_back(i, marker_between(front[i], front[i + 1], end == i ? fraction : 1 - fraction));
      }
    insert_markers(front, hinges);
    return !hinges.empty();
  }
} // namespace pitfront
