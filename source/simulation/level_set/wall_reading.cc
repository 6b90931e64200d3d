#include "wall_reading.h"

#include <pitfront/level_set/column_wall.h>
#include <pitfront/level_set/wall_metal.h>
#include <pitfront/octree/octree.h>

#include <unordered_map>

namespace pitfront
{
  namespace
  {
    /// Makes the triangles of this rank's columns, which share their vertices.
    class SurfaceMaker
    {
    public:
      SurfaceMaker(const Setup &setup, const WallDrive &drive_, double time, bool idle)
          : reader(setup.model.fields, idle), metal(*setup.metal), drive(drive_), instant(drive.at(time))
      {
      }

      void add(const Band &band)
      {
        vertices.clear();
        wall_metal.emplace(metal, band.lattice().corner.y, band.lattice().voxel(band.level).y);
        ColumnWall wall;
        for (const auto &entry : band.own)
        {
          const Neighbourhood round(band, entry.first);
          wall.load(round);
          wall.for_each_voxel([](Node, PitId) {}, [&](Node at, PitId pit, const std::array<float, 8> &phi)
                              { add_voxel(round, at, pit, phi); });
        }
      }

      WallSurface surface;
      WallReader reader;

      /// What they add to the wall of each pit.
      std::map<PitId, PitMeasures> walls;

    private:
      void add_voxel(const Neighbourhood &round, Node at, PitId pit, const std::array<float, 8> &phi)
      {
        const VoxelCut cut(phi);
        const Vec3 corner = round.position(Vec3(at.i, at.j, at.k));
        const auto vertex = [&](int n)
        {
          const int from = cut.edges[n] / 3;
          const Octant edge{cut.edges[n] % 3, round.first.i + at.i + (from & 1), at.j + (from >> 1 & 1),
                            round.first.k + at.k + (from >> 2)};
          const auto [known, is_new] = vertices.emplace(edge, std::uint32_t(surface.vertices.size()));
          if (const Vec3 point = corner + scaled(cut.point(n), round.step); is_new)
            surface.vertices.push_back({float(point.x), float(point.y), float(point.z)});
          return known->second;
        };
        for (int l = 0; l < cut.loop_count; ++l)
        {
          const VoxelCut::Loop &loop = cut.loops[l];
          std::array<std::uint32_t, 3> corners = {vertex(loop.first), 0, vertex(loop.first + 1)};
          const std::size_t first = surface.triangles.size();
          for (int n = loop.first + 2; n < loop.first + loop.count; ++n)
          {
            corners = {corners[0], corners[2], vertex(n)};
            surface.triangles.push_back({corners, pit});
          }
          describe(WallPatch(loop, corner, round.step), first);
        }
      }

      /// Fills in the triangles from the `first` on, which make up one patch, and adds them to their pit.
      void describe(const WallPatch &patch, std::size_t first)
      {
        nearest = drive.nearest(patch.position, false, nearest, instant);
        const Condition condition = instant.condition(instant.values(nearest, patch.position));
        const WallFace face = wall_metal->face_at(patch.position, patch.normal, condition);
        const double speed = face.speed(condition),
                     density = 1e-6 * speed * face.grain->phase->charge_density;

        // One that lies along a boundary is shown as the face that it mostly is.
        const Grain &shown = face.backing.part > 0.7 ? *face.backing.grain : *face.grain;
        const Regime regime = reader.regime(shown, face.face, condition);
        reader.note(*face.grain, regime, condition, density);
        for (auto one = surface.triangles.begin() + std::ptrdiff_t(first); one != surface.triangles.end();
             ++one)
        {
          *one = {one->corners,   one->pit,     ByField<float>(condition.fields),
                  float(density), shown.number, regime};
          const std::array<Vec3, 3> points = corners_of(surface, *one);
          const double area = 1e-12 * norm(area_vector(points));
          if (regime == Regime::passive || !(area > 0))
            continue;
          PitMeasures &pit = walls.try_emplace(one->pit, PitMeasures{one->pit}).first->second;
          reader.add_area(pit, area, shown, regime, condition);
          pit.offer_penetration(-(1.0 / 3) * (points[0].y + points[1].y + points[2].y), speed);
        }
      }

      const Microstructure &metal;
      std::optional<WallMetal> wall_metal;
      const WallDrive &drive;
      WallDrive::Instant instant;
      WallDrive::Nearest nearest;

      /// By edge: its direction in the place of a level, and its first node.
      std::unordered_map<Octant, std::uint32_t, Octant::Hash> vertices;
    };

    /// What a hole in the cover adds to its pit.
    struct HoleShare
    {
      PitId pit;
      double volume;
      double area;
    };

    /// Collective.
    std::vector<HoleShare> holes_of(const LevelSet &front)
    {
      std::vector<std::pair<PitId, const Hole *>> holes;
      for (const auto &[pit, its_own] : front.holes_by_pit())
        for (const Hole *hole : its_own)
          holes.emplace_back(pit, hole);
      std::vector<HoleShare> mine;
      const mpi::Share share(holes.size(), front.partition().comm);
      for (std::size_t n = share.begin; n < share.end; ++n)
      {
        const auto [volume, area] = holes[n].second->measure(front.rules().lattice.corner);
        mine.push_back({holes[n].first, volume, area});
      }
      return mpi::all_gather(mine, front.partition().comm);
    }

    FrontMeasures measures_of(const LevelSet &front, const std::vector<HoleShare> &holes,
                              const std::vector<PitMeasures> &walls)
    {
      const double cover = -front.rules().lattice.corner.y;
      std::map<PitId, PitMeasures> pits;
      for (const auto &[id, pit] : front.pits())
      {
        const double x = pit.moment.x / pit.volume, z = pit.moment.z / pit.volume;
        const double mouth = cover > 0 ? 0 : pit.mouth_area;
        pits[id] = {id, NAN, NAN, cover + pit.depth, NAN, NAN, pit.current, x, z, pit.volume, mouth};
      }
      for (const HoleShare &hole : holes)
      {
        pits.at(hole.pit).volume += hole.volume;
        pits.at(hole.pit).mouth_area += hole.area;
      }
      for (const PitMeasures &part : walls)
        if (const auto pit = pits.find(part.id); pit != pits.end())
          pit->second.add_wall(part);
      FrontMeasures all{0, NAN, NAN, 0, {}, 0, 0};
      for (const auto &[id, pit] : pits)
      {
        all.depth = std::max(all.depth, pit.depth);
        all.current += pit.current;
        *all.volume += pit.volume;
        *all.mouth_area += pit.mouth_area;
        all.pits.push_back(pit);
      }
      return all;
    }
  } // namespace

  Record read_wall(const Setup &setup, const LevelSet &front, const WallDrive &drive, bool idle)
  {
    MPI_Comm comm = front.partition().comm;
    const LevelSet::Totals &totals = front.totals();
    SurfaceMaker maker(setup, drive, totals.time, idle);
    mpi::together(comm,
                  [&]
                  {
                    for (const auto &entry : front.bands())
                      maker.add(entry.second);
                  });
    std::vector<PitMeasures> walls;
    for (const auto &entry : maker.walls)
      walls.push_back(entry.second);

    const std::vector<HoleShare> holes = holes_of(front);
    Record record{totals.time,
                  measures_of(front, holes, mpi::all_gather(walls, comm)),
                  {},
                  totals.charge,
                  NAN,
                  totals.undissolved_volume,
                  drive.at(totals.time).applied_potential};
    for (const HoleShare &hole : holes)
      record.undissolved_volume += hole.volume;
    record.extremes =
        maker.reader.extremes([&](auto values) { return mpi::max_each(std::move(values), comm); });
    record.made_up_volume = totals.rims.made_up;
    for (const auto &entry : front.pits())
      record.has_shelf = record.has_shelf || front.has_shelf(entry.first);
    record.surface = std::move(maker.surface);
    for (const Hole *hole : front.lid().holes)
      record.cover_holes.push_back({hole->shape.low, hole->shape.high, hole->shape.distance});
    return record;
  }
} // namespace pitfront
