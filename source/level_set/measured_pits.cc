#include <pitfront/input/scans/height_map.h>
#include <pitfront/level_set/cavity.h>

namespace pitfront
{
  namespace
  {
    /// The wall of a measured pit near one vertical line, as a plane.
    class LocalPlane
    {
    public:
      /// Slopes are taken over `step_`, and the search for the rim ends after a dozen of those.
      LocalPlane(std::shared_ptr<const HeightMap> map_, std::uint32_t id_, double step_)
          : map(std::move(map_)), id(id_), step(step_)
      {
      }

      double operator()(Vec3 point)
      {
        if (point.x != place.x || point.z != place.y)
          move_to({point.x, point.z});

        // The plane goes on beyond the rim, so that the nodes on its two sides agree on where that is. But a
        // rim would leap across a level set that is nearly flat and uneven.
        const double to_plane = (-point.y - floor) / std::sqrt(1 + slope * slope);
        return floor > 0 ? to_plane : std::max(to_plane, to_rim - step);
      }

    private:
      double depth(Vec2 at) const { return map->pit_at(at.x, at.y) == id ? map->depth(at.x, at.y) : 0; }

      void move_to(Vec2 next)
      {
        place = next;
        floor = depth(place);
        if (floor > 0)
        {
          // Beyond the rim there is no slope to go by.
          const auto along = [&](Vec2 towards)
          {
            const double before = depth(place - step * towards);
            const double after = depth(place + step * towards);
            return (before > 0 && after > 0 ? (after - before) / 2 : std::max(before, after) - floor) / step;
          };
          slope = std::hypot(along({1, 0}), along({0, 1}));
          return;
        }

        constexpr int directions = 24;
        double &nearest = to_rim = 12 * step;
        slope = 1e3;
        for (int n = 0; n < directions; ++n)
        {
          const Vec2 towards = {std::cos(2 * pi * n / directions), std::sin(2 * pi * n / directions)};
          double inside = step;
          while (inside < nearest + step && depth(place + inside * towards) == 0)
            inside += step;
          if (inside >= nearest + step)
            continue;
          for (int halvings = 1; halvings < 7; ++halvings)
            if (const double closer = inside - step / (1 << halvings); depth(place + closer * towards) > 0)
              inside = closer;
          if (inside < nearest)
          {
            nearest = inside;
            const auto secant = [&](double way) { return depth(place + (inside + way) * towards) / way; };
            slope = std::max({0.05, secant(step), secant(2 * step), secant(3 * step)});
          }
        }
        floor = -slope * nearest;
      }

      std::shared_ptr<const HeightMap> map;
      std::uint32_t id;
      double step;
      Vec2 place = {NAN, NAN};
      double floor = 0;
      double slope = 0;
      double to_rim = 0;
    };
  } // namespace

  std::vector<Cavity> cavities_of(const std::shared_ptr<const HeightMap> &map,
                                  const std::function<double(double)> &voxel_for)
  {
    std::vector<Cavity> cavities;
    for (const HeightMap::Pit &pit : map->pits)
    {
      const double scale = std::min(3 * pit.volume / pit.wall_area, pit.depth);
      const Vec3 low(pit.least_x, -pit.depth, pit.least_z);
      const Vec3 high(pit.greatest_x, 0, pit.greatest_z);
      cavities.push_back(
          {low, high, LocalPlane(map, pit.id, voxel_for(scale) / 2), scale, {0.5 * (low + high)}});
    }
    return cavities;
  }
} // namespace pitfront
