#include <pitfront/front/mouths.h>
#include <pitfront/front/overhangs.h>
#include <pitfront/front/spacing.h>
#include <pitfront/front/surgery.h>

namespace pitfront
{
  void add_overhangs(Front &front, Wall wall, double thickness, double opening)
  {
    const bool has_left = is_mouth(front, wall.first), has_right = is_mouth(front, wall.last);
    const double left = front[wall.first].position.x, right = front[wall.last].position.x;
    const double middle = !has_left ? left : !has_right ? right : (left + right) / 2;

    // Where the wall first and last passes the underside. What lies above is given up.
    std::size_t first = wall.first, last = wall.last;
    while (first < last && front[first].position.y >= -thickness)
      ++first;
    while (last > first && front[last].position.y >= -thickness)
      --last;
    for (std::size_t i = first; i <= last; ++i)
      if (front[i].position.y >= -thickness)
        return;
    const auto root = [&](std::size_t i)
    {
      Marker marker =
          marker_between(front[i], front[i + 1], (-thickness - front[i].position.y) / face(front, i).y);
      marker.position.y = -thickness;
      return marker;
    };
    const auto rim = [&](Marker marker, double x, double y)
    {
      marker.position = {x, y};
      marker.scale = std::min(marker.scale, opening);
      return marker;
    };
    const auto replace = [&](std::size_t from, std::size_t end, std::initializer_list<Marker> markers)
    {
      front.insert(
          front.erase(front.begin() + static_cast<long>(from), front.begin() + static_cast<long>(end)),
          markers);
    };

    if (const double x = middle + opening / 2; has_right && root(last).position.x > x)
      replace(last + 1, wall.last + 1,
              {root(last), rim(root(last), x, -thickness), rim(front[wall.last], x, 0)});
    if (const double x = middle - opening / 2; has_left && root(first - 1).position.x < x)
      replace(wall.first, first,
              {rim(front[wall.first], x, 0), rim(root(first - 1), x, -thickness), root(first - 1)});
  }

  std::vector<Overhang> overhangs_of(const Front &front, double thickness)
  {
    std::vector<Overhang> overhangs;
    for (std::size_t mouth = 1; mouth + 1 < front.size(); ++mouth)
    {
      if (!is_mouth(front, mouth))
        continue;

      const WalkFromMouth walk(front, mouth);
      const double outward = walk.rightward ? -1 : 1;
      const auto reach = [&](std::size_t k)
      { return outward * (front[walk.marker(k)].position.x - front[mouth].position.x); };
      std::size_t root = 0;

      // A lip of repassivated metal may hang from the cover, but does not carry it.
      for (std::size_t k = 1; is_wall(front, walk.face(k - 1)); ++k)
      {
        const Marker &marker = front[walk.marker(k)];
        if (marker.position.y >= -thickness - 1e-3 * marker.scale && reach(k) > reach(root))
          root = k;
      }
      const double room =
          outward * (front[walk.rightward ? mouth - 1 : mouth + 1].position.x - front[mouth].position.x);
      if (reach(root) < room)
        overhangs.push_back({mouth, walk.marker(root), reach(root)});
    }
    return overhangs;
  }

  std::vector<Event> break_overhangs(Front &front, double thickness, double width)
  {
    std::vector<Event> events;
    std::vector<bool> removed(front.size(), false);
    for (const Overhang &overhang : overhangs_of(front, thickness))
    {
      const auto [first, last] = std::minmax(overhang.mouth, overhang.root);
      const Marker &end = front[overhang.root];
      const Vec2 edge = {end.position.x, 0};

      // The overhang at the other end of the same cover may have taken its place.
      const double next = front[first == overhang.mouth ? first - 1 : last + 1].position.x;
      if (overhang.width <= width || overhang.width >= std::abs(next - front[overhang.mouth].position.x))
        continue;
      events.push_back(
          {0, Event::Kind::rupture, end.pit, {}, edge, std::abs(area_below_surface(front, first, last))});
      front[overhang.mouth].position = edge;
      front[overhang.mouth].scale = end.scale;
      for (std::size_t i = first + 1; i < last; ++i)
        removed[i] = true;
    }
    remove_markers(front, removed);
    return events;
  }
} // namespace pitfront
