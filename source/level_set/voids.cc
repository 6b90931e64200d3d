#include <pitfront/level_set/column_wall.h>
#include <pitfront/level_set/level_set.h>

// The members of LevelSet that open voids.
namespace pitfront
{
  namespace
  {
    /// In voxels. A wall that is this near to a void has reached it, and no round takes one beyond the
    /// second.
    constexpr double touching = 0.005;
    constexpr int farthest = 5;

    /// Where the walls of a band come nearest to a cavity.
    struct Approach
    {
      /// In um, and negative where they overlap.
      double gap = HUGE_VAL;

      /// On the wall, and into the metal.
      Vec3 position;
      Vec3 normal;
      PitId pit = no_pit;
    };

    /// Of a wet node. The sum of the distances to the two bodies is least all along the shortest way between
    /// them, which is sought between the nodes, on a paraboloid.
    Approach approach_near(const Neighbourhood &round, Node node, const Cavity &cavity)
    {
      const Vec3 at(node.i, node.j, node.k);
      const double voxel = -round.step.y;
      const auto to_wall = [&](Vec3 indices)
      { return voxel * round.phi(int(indices.x), std::abs(int(indices.y)), int(indices.z)); };
      const auto sum = [&](Vec3 indices)
      { return to_wall(indices) + cavity.distance(round.position(indices)); };

      const double here = sum(at);
      Vec3 slope, normal;
      double bend = 0;
      for (std::size_t axis = 0; axis < 3; ++axis)
      {
        Vec3 along;
        along[axis] = 1;
        const double ahead = sum(at + along), behind = sum(at - along);
        slope[axis] = (ahead - behind) / 2;
        bend += ahead - 2 * here + behind;
        normal[axis] = (to_wall(at + along) - to_wall(at - along)) / round.step[axis];
      }
      normal = norm(normal) > 0 ? unit(normal) : Vec3(0, -1, 0);
      return {here - (bend > 0 ? std::min(dot(slope, slope) / bend, bend / 8) : 0),
              round.position(at) - to_wall(at) * normal, normal, round.pit(node.i, node.j, node.k)};
    }

    /// Within this rank's columns.
    Approach nearest_approach(const Band &band, const Cavity &cavity)
    {
      const double voxel = band.lattice().voxel(band.level).y;
      Approach nearest;
      for_each_wet_node(
          band, cavity, farthest,
          [&](NodeColumn::Key key, Node node, float phi)
          {
            const Vec3 point =
                band.lattice().position(band.level, Node{key.second + node.i, node.j, key.first + node.k});

            // The paraboloid takes less than a voxel off.
            if (phi < -1 || voxel * phi + cavity.distance(point) > nearest.gap + voxel)
              return;
            if (const Approach here = approach_near({band, key}, node, cavity); here.gap < nearest.gap)
              nearest = here;
          });
      return nearest;
    }

    /// A ball that joins two bodies which touch between the nodes.
    Cavity neck_at(Vec3 centre, double radius)
    {
      const Vec3 half(radius, radius, radius);
      return {centre - half,
              centre + half,
              [=](Vec3 point) { return distance(point, centre) - radius; },
              radius,
              {}};
    }
  } // namespace

  double LevelSet::time_to_void(const WallDrive &drive) const
  {
    if (sums.opened_voids.size() == rules().voids.size())
      return HUGE_VAL;
    const WallDrive::Instant instant = drive.at(sums.time);
    double time = HUGE_VAL;
    for (std::size_t n = 0; n < rules().voids.size(); ++n)
      for (auto band = levels.begin(); band != levels.end() && sums.opened_voids.count(n) == 0; ++band)
        if (const Approach near = nearest_approach(band->second, rules().voids[n]); near.pit != no_pit)
        {
          const double voxel = rules().lattice.voxel(band->first).y;
          const Vec3 behind = near.position + touching * voxel * near.normal;
          const Grain &grain = rules().metal->grain_in_space(
              {behind.x, std::min(behind.y, rules().lattice.corner.y - touching * voxel), behind.z});
          const WallValues values =
              instant.values(drive.nearest(near.position, false, {}, instant), near.position);
          time = std::min(time, std::max(near.gap, 4 * touching * voxel) /
                                    instant.condition(values).speed(grain, grain.face(near.normal)));
        }
    return mpi::min(time, comm);
  }

  bool LevelSet::open_voids(std::vector<Event> &events)
  {
    struct Breach
    {
      std::size_t index;
      int level;
      PitId pit;
      std::optional<Vec3> neck;
    };
    std::vector<Breach> breaches;
    for (std::size_t n = 0; n < rules().voids.size(); ++n)
      for (auto band = levels.begin(); band != levels.end() && sums.opened_voids.count(n) == 0; ++band)
        if (const PitId pit = pit_within(band->second, rules().voids[n]); pit != no_pit)
          breaches.push_back({n, band->first, pit, {}});
        else if (const Approach near = nearest_approach(band->second, rules().voids[n]);
                 near.gap <= touching * rules().lattice.voxel(band->first).y)
          breaches.push_back({n, band->first, near.pit, near.position});
    if (!rules().voids.empty())
      breaches = mpi::all_gather(breaches, comm);
    for (const auto &[index, level, pit, neck] : breaches)
    {
      if (!sums.opened_voids.insert(index).second)
        continue;
      const Cavity &cavity = rules().voids[index];
      const double volume = mpi::sum(open_cavity(levels.at(level), cavity, pit, sums.time, contacts), comm);
      if (neck)
        open_cavity(levels.at(level), neck_at(*neck, rules().lattice.voxel(level).y), pit, sums.time,
                    contacts);
      events.push_back(
          event_at(sums.time, Event::Kind::void_opened, pit, 0.5 * (cavity.low + cavity.high), volume));
    }
    return !breaches.empty();
  }
} // namespace pitfront
