#include <pitfront/level_set/topology.h>

namespace pitfront
{
  namespace
  {
    /**
     * In voxels: how far from the wall a coarser level may put a wet node. The first lets the tip of a
     * crystal pass, which its facets restore. The second holds back a ball of less than three voxels in
     * radius.
     */
    constexpr float most_lost_depth = 1;
    constexpr float most_lost_void = 0.35F;

    /// In voxels: how near to the bottom of its pit, or to a void, a node has to be to count.
    constexpr double margin = 3;

    /// From the nodes that the next coarser level keeps.
    float coarser_phi(const Neighbourhood &round, Node node)
    {
      float sum = 0;
      for (int c = 0; c < 8; ++c)
      {
        const auto even = [c](int index, int bit) { return index + (index & 1) * ((c & bit) != 0 ? 1 : -1); };
        sum += round.phi(even(node.i, 1), even(node.j, 2), even(node.k, 4));
      }
      return sum / 8;
    }

    bool is_near(const Cavity &cavity, Vec3 point, double reach)
    {
      for (std::size_t axis = 0; axis < 3; ++axis)
        if (point[axis] < cavity.low[axis] - reach || point[axis] > cavity.high[axis] + reach)
          return false;
      return true;
    }
  } // namespace

  std::vector<PitId> pits_with_fine_features(const Band &band, const std::map<PitId, double> &depths,
                                             const std::vector<const Cavity *> &voids)
  {
    const double voxel = band.lattice().voxel(band.level).y;
    std::vector<PitId> found;
    for (const auto &[key, column] : band.own)
    {
      const Neighbourhood round(band, key);
      for (int n = 0; n < static_cast<int>(column.phi.size()); ++n)
      {
        const PitId pit = column.pit[n];
        if (pit == no_pit || column.phi[n] <= -band_width || depths.count(pit) == 0 ||
            std::find(found.begin(), found.end(), pit) != found.end())
          continue;
        const Node node = NodeColumn::node(n);
        const float lost = coarser_phi(round, node);
        const Vec3 point = round.position(Vec3(node.i, node.j, node.k));
        if ((lost > most_lost_depth && (node.j + margin) * voxel > depths.at(pit)) ||
            (lost > most_lost_void &&
             std::any_of(voids.begin(), voids.end(),
                         [&](const Cavity *cavity) { return is_near(*cavity, point, margin * voxel); })))
          found.push_back(pit);
      }
    }
    return mpi::all_gather(found, band.partition->comm);
  }
} // namespace pitfront
