#include <pitfront/front/front.h>

#include <algorithm>

namespace pitfront
{
  std::vector<double> arc_lengths(const Front &front)
  {
    std::vector<double> arcs(front.size(), 0.0);
    for (std::size_t i = 1; i < front.size(); ++i)
      arcs[i] = arcs[i - 1] + norm(face(front, i - 1));
    return arcs;
  }

  Facets facets_of(const Front &front)
  {
    Facets facets;
    for (std::size_t i = 0; i + 1 < front.size(); ++i)
      if (const Vec2 from = front[i].position, to = front[i + 1].position; is_wall(front, i))
        facets.push_back({{Vec3(from.x, from.y, 0), Vec3(to.x, to.y, 0), Vec3()},
                          front[i].pit,
                          std::min(front[i].scale, front[i + 1].scale)});
    return facets;
  }
} // namespace pitfront
