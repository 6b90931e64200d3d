#include <pitfront/front/measures.h>
#include <pitfront/front/mouths.h>
#include <pitfront/front/pits.h>

#include <algorithm>

namespace pitfront
{
  double depth_of(const Front &front)
  {
    double depth = 0;
    for (std::size_t i = 0; i + 1 < front.size(); ++i)
      if (is_wall(front, i))
        depth = std::max({depth, -front[i].position.y, -front[i + 1].position.y});
    return depth;
  }

  FrontMeasures measure(const Front &front, const Box &box, const Microstructure &metal,
                        const std::vector<Condition> &conditions)
  {
    // A round pit is given by its whole cross-section, of which the box holds half.
    const double halves = box.axisymmetric ? 2 : 1;

    FrontMeasures all;
    for (const Wall &wall : walls_of(front))
    {
      PitMeasures pit;
      pit.id = front[wall.first].pit;
      pit.right = front[wall.last].position.x;
      pit.left = box.axisymmetric ? -pit.right : front[wall.first].position.x;
      pit.width = pit.right - pit.left;
      pit.area = halves * area_below_surface(front, wall.first, wall.last);
      for (std::size_t i = wall.first; i < wall.last; ++i)
      {
        const Grain &grain = grain_behind(front, i, metal);
        const double speed = face_speed(front, i, conditions, grain, face_normal(front, i));
        pit.current += face_current(front, i, box, grain, speed);
        pit.depth = std::max({pit.depth, -front[i].position.y, -front[i + 1].position.y});
      }
      all.depth = std::max(all.depth, pit.depth);
      all.width += pit.width;
      all.area += pit.area;
      all.current += pit.current;
      all.pits.push_back(pit);
    }
    if (box.axisymmetric)
    {
      // Each face sweeps a frustum of a cone. Above a front that has reached the outer wall stands a
      // cylinder.
      all.volume = -pi * box.right * box.right * front.back().position.y;
      for (std::size_t i = 0; i + 1 < front.size(); ++i)
      {
        const double a = front[i].position.x;
        const double b = front[i + 1].position.x;
        *all.volume += pi / 3 * (a * a + a * b + b * b) * face(front, i).y;
      }
    }
    return all;
  }
} // namespace pitfront
