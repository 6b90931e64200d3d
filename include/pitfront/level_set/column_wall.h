#pragma once

#include <pitfront/level_set/band.h>
#include <pitfront/level_set/voxel_cut.h>

namespace pitfront
{
  /// A piece of wall within a voxel.
  struct WallPatch
  {
    /// `step` is as in Neighbourhood.
    WallPatch(const VoxelCut::Loop &loop, Vec3 first_corner, Vec3 step);

    Vec3 position;
    Vec3 normal;

    /// In um^2.
    double area = 0;
  };

  /**
   * The wall in the voxels of one column. Straight lines between nodes cut the corners of a curved wall, so
   * the level set is first moved by the mean of that error.
   */
  class ColumnWall
  {
  public:
    /// Keeps a reference to the neighbourhood.
    void load(const Neighbourhood &round_);

    /// i and k run from 0 to 8, and j from 0 on.
    float phi(int i, int j, int k) const
    {
      return j < round->layers ? values[(j * nodes + k) * nodes + i] : band_width;
    }

    /// Calls wet(voxel, pit) for each voxel that is all wet, and cut(voxel, pit, corner values) for each that
    /// has wall.
    template <typename Wet, typename Cut>
    void for_each_voxel(const Wet &wet, const Cut &cut) const;

  private:
    static constexpr int nodes = NodeColumn::side + 1;

    /// A bit for each wet node of a row along i.
    unsigned wet_bits(int j, int k) const { return j < round->layers ? bits[j * nodes + k] : 0; }

    const Neighbourhood *round = nullptr;
    PaddedColumn padded;
    std::vector<float> values;
    std::vector<unsigned> bits;
  };

  template <typename Wet, typename Cut>
  void ColumnWall::for_each_voxel(const Wet &wet, const Cut &cut) const
  {
    for (int j = 0; j < round->layers; ++j)
      for (int k = 0; k < round->voxels_k; ++k)
      {
        const std::array<unsigned, 4> rows = {wet_bits(j, k), wet_bits(j + 1, k), wet_bits(j, k + 1),
                                              wet_bits(j + 1, k + 1)};
        const unsigned some = rows[0] | rows[1] | rows[2] | rows[3];
        const unsigned all = rows[0] & rows[1] & rows[2] & rows[3];
        for (int i = 0; i < round->voxels_i && some >> i != 0; ++i)
          if ((all >> i & 3) == 3)
            wet(Node{i, j, k}, round->pit(i, j, k));
          else if ((some >> i & 3) != 0)
          {
            std::array<float, 8> corners = {};
            int wettest = 0;
            for (int c = 0; c < 8; ++c)
            {
              corners[c] = phi(i + (c & 1), j + (c >> 1 & 1), k + (c >> 2));
              wettest = corners[c] < corners[wettest] ? c : wettest;
            }
            cut(Node{i, j, k}, round->pit(i + (wettest & 1), j + (wettest >> 1 & 1), k + (wettest >> 2)),
                corners);
          }
      }
  }
} // namespace pitfront
