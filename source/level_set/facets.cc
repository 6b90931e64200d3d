#include <pitfront/level_set/column_wall.h>
#include <pitfront/level_set/level_set.h>

namespace pitfront
{
  Facets facets_of(const LevelSet &front)
  {
    Facets facets;
    ColumnWall wall;
    for (const auto &[level, band] : front.bands())
      for (const auto &column : band.own)
      {
        const Neighbourhood round(band, column.first);
        const auto add_voxel = [&](Node at, PitId pit, const std::array<float, 8> &phi)
        {
          const VoxelCut cut(phi);
          const auto point = [&](int n) { return round.position(Vec3(at.i, at.j, at.k) + cut.point(n)); };
          const auto survey = front.pits().find(pit);
          const double scale = survey != front.pits().end()
                                   ? survey->second.scale()
                                   : round.step.x * front.rules().lattice.voxels_per_scale;
          for (int l = 0; l < cut.loop_count; ++l)
            for (int first = cut.loops[l].first, n = first + 2; n < first + cut.loops[l].count; ++n)
              facets.push_back({{point(first), point(n - 1), point(n)}, pit, scale});
        };
        wall.load(round);
        wall.for_each_voxel([](Node, PitId) {}, add_voxel);
      }
    return mpi::all_gather(facets, front.partition().comm);
  }
} // namespace pitfront
