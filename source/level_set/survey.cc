#include <pitfront/level_set/column_wall.h>
#include <pitfront/level_set/survey.h>
#include <pitfront/level_set/wall_metal.h>

namespace pitfront
{
  namespace
  {
    /// The vertical line under which a pit is deepest.
    struct Deepest
    {
      double depth = -1;
      NodeColumn::Key key;
      int i = 0;
      int k = 0;
    };

    void add(PitSurvey &sum, const PitSurvey &part)
    {
      sum.coarsest = sum.id == no_pit ? part.coarsest : std::min(sum.coarsest, part.coarsest);
      sum.finest = std::max(sum.finest, part.finest);
      sum.id = part.id;
      if (part.sounding > sum.sounding)
        std::tie(sum.sounding, sum.depth) = std::tie(part.sounding, part.depth);
      sum.volume += part.volume;
      sum.wall_area += part.wall_area;
      sum.mouth_area += part.mouth_area;
      sum.moment = sum.moment + part.moment;
      sum.current += part.current;
      sum.fastest = std::max(sum.fastest, part.fastest);
      sum.fastest_rim = std::max(sum.fastest_rim, part.fastest_rim);
      sum.top = {sum.top.volume + part.top.volume, sum.top.rate + part.top.rate, sum.top.lag + part.top.lag};
      sum.off_the_map = sum.off_the_map || part.off_the_map;
    }

    /// How much of a layer of voxels belongs to the top of a pit.
    double part_in_top(int j)
    {
      return j < 2 ? 1 : j == 2 ? 0.5 : 0;
    }

    /// Measures this rank's columns of one band.
    class Surveyor
    {
    public:
      Surveyor(const Band &band_, const Microstructure &metal_, const WallDrive &drive_, double time,
               const Selection &some)
          : band(band_), metal(metal_, band.lattice().corner.y, band.lattice().voxel(band.level).y),
            drive(drive_), instant(drive.at(time)), voxel(band.lattice().voxel(band.level))
      {
        const std::set<NodeColumn::Key> near =
            some ? band.columns_near([&](PitId pit) { return some->count(pit) > 0; })
                 : std::set<NodeColumn::Key>();
        for (const auto &entry : band.own)
        {
          if (some && near.count(entry.first) == 0)
            continue;
          const Neighbourhood round(band, entry.first);
          wall.load(round);
          block_layers.fill(-1);
          wall.for_each_voxel([&](Node at, PitId pit) { add_wet(round, at, pit, 1, 1); },
                              [&](Node at, PitId pit, const std::array<float, 8> &phi)
                              { add_cut(round, at, pit, phi); });
          sound(round, entry.first);
        }
        for (const auto &[pit, line] : deepest)
        {
          of(pit).sounding = voxel.y * line.depth;
          const Neighbourhood round(band, line.key);
          const Grain &grain = *metal.sides_near(round.position(Vec3(line.i, line.depth, line.k))).grain;
          of(pit).depth = voxel.y * tip_depth(round, line.i, line.k, grain.has_facets());
        }
      }

      Survey pits;

    private:
      PitSurvey &of(PitId pit)
      {
        if (last == nullptr || last->id != pit)
        {
          last = &pits[pit];
          last->id = pit;
          last->coarsest = last->finest = band.level;
        }
        return *last;
      }

      void add_wet(const Neighbourhood &round, Node at, PitId pit, double part, double part_of_top)
      {
        PitSurvey &sums = of(pit);
        const double volume = part * voxel.x * voxel.y * voxel.z;
        sums.volume += volume;
        sums.top.volume += part_in_top(at.j) * volume;
        sums.moment = sums.moment + volume * round.position({at.i + 0.5, at.j + 0.5, at.k + 0.5});
        sums.mouth_area += at.j == 0 ? part_of_top * voxel.x * voxel.z : 0;
      }

      /// The voxels of a block of 2 by 2 by 2 share their samples, but for those next to the surface.
      Condition condition_at(Node voxel_at, Vec3 point)
      {
        const std::size_t block = voxel_at.i / 2 + NodeColumn::side / 2 * (voxel_at.k / 2);
        if (voxel_at.j < 2 || std::exchange(block_layers[block], voxel_at.j / 2) != voxel_at.j / 2)
        {
          nearest = drive.nearest(point, false, nearest, instant);
          blocks[block] = instant.local(nearest, point);
        }
        return blocks[block].at(point);
      }

      void add_cut(const Neighbourhood &round, Node at, PitId pit, const std::array<float, 8> &phi)
      {
        const VoxelCut cut(phi);
        add_wet(round, at, pit, cut.wet_volume, at.j == 0 ? wet_top(phi) : 0);
        PitSurvey &sums = of(pit);
        const Vec3 corner = round.position(Vec3(at.i, at.j, at.k));
        for (int n = 0; n < cut.loop_count; ++n)
        {
          const WallPatch patch(cut.loops[n], corner, round.step);
          const Condition condition = condition_at(at, patch.position);
          const WallFace face = metal.face_at(patch.position, patch.normal, condition);
          const double speed = face.speed(condition);
          sums.wall_area += patch.area;
          sums.current += 1e-18 * speed * face.grain->phase->charge_density * patch.area;
          if (const double rate = part_in_top(at.j) * speed * patch.area; rate > 0)
          {
            sums.top.rate += rate;
            sums.top.lag += nearest.before != nullptr ? rate * nearest.before->lag : 0;
          }
          sums.fastest = std::max(sums.fastest, speed);
          sums.fastest_rim = std::max(sums.fastest_rim, at.j == 0 ? speed : 0);
          sums.off_the_map = sums.off_the_map || !metal.metal.covers_in_space(patch.position);
        }
      }

      void sound(const Neighbourhood &round, NodeColumn::Key key)
      {
        for (int k = 0; k < round.nodes_k; ++k)
          for (int i = 0; i < round.nodes_i; ++i)
            if (const double depth = floor_under(round, i, k); depth >= 0)
              if (Deepest &line = deepest[round.pit(i, static_cast<int>(depth), k)]; depth > line.depth)
                line = {depth, key, i, k};
      }

      const Band &band;
      WallMetal metal;
      const WallDrive &drive;
      WallDrive::Instant instant;
      WallDrive::Nearest nearest;
      Vec3 voxel;
      ColumnWall wall;
      std::array<LocalCondition, NodeColumn::layer / 4> blocks;
      std::array<int, NodeColumn::layer / 4> block_layers = {};
      PitSurvey *last = nullptr;
      std::map<PitId, Deepest> deepest;
    };
  } // namespace

  Survey survey_pits(const Bands &bands, const Microstructure &metal, const WallDrive &drive, double time,
                     MPI_Comm comm, const Selection &some)
  {
    std::vector<PitSurvey> parts;
    mpi::together(comm,
                  [&]
                  {
                    for (const auto &entry : bands)
                    {
                      const Surveyor surveyor(entry.second, metal, drive, time, some);
                      for (const auto &pit : surveyor.pits)
                        if (!some || some->count(pit.first) > 0)
                          parts.push_back(pit.second);
                    }
                  });
    Survey survey;
    for (const PitSurvey &part : mpi::all_gather(parts, comm))
      add(survey[part.id], part);
    return survey;
  }
} // namespace pitfront
