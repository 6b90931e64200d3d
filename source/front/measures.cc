#include <pitfront/front/measures.h>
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
                        const std::vector<double> &electrode_potential)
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
        const Vec2 along = face(front, i);
        const double potential = (electrode_potential[i] + electrode_potential[i + 1]) / 2;
        pit.current +=
            grain_behind(front, i, metal).current_density(potential, turned_right(unit(along))).value * 1e-6 *
            norm(along) * box.thickness(front[i].position.x + along.x / 2);
        pit.depth = std::max({pit.depth, -front[i].position.y, -front[i + 1].position.y});
      }
      all.depth = std::max(all.depth, pit.depth);
      all.width += pit.width;
      all.area += pit.area;
      all.current += pit.current;
      all.pits.push_back(pit);
    }
    return all;
  }
} // namespace pitfront
