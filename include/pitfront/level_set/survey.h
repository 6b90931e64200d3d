#pragma once

#include <pitfront/level_set/band.h>
#include <pitfront/level_set/wall_drive.h>
#include <pitfront/material/microstructure.h>

namespace pitfront
{
  /// By level.
  using Bands = std::map<int, Band>;

  /// The measures of one pit, in um, s and A.
  struct PitSurvey
  {
    /// The radius of a hemisphere, and less for a shallow or a rugged pit.
    double scale() const
    {
      return std::max(least_scale, wall_area > 0 ? std::min(3 * volume / wall_area, depth) : depth);
    }

    /// A shelf lowers the scale as it spreads. Its rim breaks into fingers at any resolution, so it repays
    /// neither ever finer voxels nor ever shorter steps.
    bool is_mostly_shelf() const { return mouth_area > 0.6 * wall_area && depth > 1.5 * scale(); }

    PitId id = no_pit;

    /// The levels that it lies on. They differ only just after a merge.
    int coarsest = 0;
    int finest = 0;

    /// That of the leaves of the octree on its wall.
    int leaf_level = 0;

    /// As in GrowthRules.
    double least_scale = 0;

    /// None of these counts a cover, or the holes in it.
    double depth = 0;
    double volume = 0;
    double wall_area = 0;
    double mouth_area = 0;

    /// The depth under the deepest line of nodes, at which alone the tip is sought, whatever the ranks.
    double sounding = 0;

    /// The integral of the position over its volume.
    Vec3 moment;

    double current = 0;
    double fastest = 0;

    /// Within the first layer of voxels.
    double fastest_rim = 0;

    /// Its first two layers of voxels, and half of the third.
    struct Top
    {
      double volume = 0;

      /// In um^3/s: what its current dissolves, and the same weighted by the lag of the samples.
      double rate = 0;
      double lag = 0;
    } top;

    /// Whether its wall has left the map of the grains.
    bool off_the_map = false;
  };

  using Survey = std::map<PitId, PitSurvey>;

  /// Some pits; without a value, all of them.
  using Selection = std::optional<std::set<PitId>>;

  /// Measures pits, for all ranks. Collective.
  Survey survey_pits(const Bands &bands, const Microstructure &metal, const WallDrive &drive, double time,
                     MPI_Comm comm, const Selection &some = {});

  /// The depth of the wall under a vertical line of nodes, in voxels; negative where there is none.
  double floor_under(const Neighbourhood &round, int i, int k);

  /// The depth of the tip of a pit in voxels, given the line under which it is deepest. It lies between the
  /// lines. Only facets make it sharp.
  double tip_depth(const Neighbourhood &round, int i, int k, bool may_be_sharp);
} // namespace pitfront
