#include <pitfront/level_set/column_wall.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// Linear interpolation errs by a twelfth of the second differences on average, and the flat triangles
    /// between the crossings add to that.
    constexpr float sag = 0.1F;

    /// In voxels. Where the level set has a kink, second differences say nothing of the wall.
    constexpr float most_sag = 0.15F;
  } // namespace

  WallPatch::WallPatch(const VoxelCut::Loop &loop, Vec3 first_corner, Vec3 step)
      : position(first_corner + scaled(loop.centroid, step)),
        normal(scaled(loop.area, {-step.y * step.z, -step.x * step.z, -step.x * step.y})), area(norm(normal))
  {
    normal = area > 0 ? (1 / area) * normal : Vec3(0, -1, 0);
  }

  void ColumnWall::load(const Neighbourhood &round_)
  {
    round = &round_;
    padded.fill(*round);
    values.resize(std::size_t(round->layers) * nodes * nodes);
    std::array<int, nodes> inwards_i = {}, inwards_k = {};
    for (int n = 0; n < nodes; ++n)
      std::tie(inwards_i[n], inwards_k[n]) = round->inwards(n);
    bits.assign(std::size_t(round->layers) * nodes, 0);
    for (int j = 0; j < round->layers; ++j)
      for (int k = 0; k < nodes; ++k)
        for (int i = 0; i < nodes; ++i)
        {
          const float *at = padded.at(i, j, k);
          float phi = *at;
          if (std::abs(phi) < 2)
          {
            // On the surface only the rim counts, which is a line in that plane. A kink on a side of the box
            // lies on the nodes, so nothing cuts it.
            const auto bend = [](const float *middle, int stride)
            { return middle[-stride] + middle[stride] - 2 * *middle; };
            const float sum = bend(at + inwards_i[i], 1) +
                              bend(at + inwards_k[k] * PaddedColumn::stride_k, PaddedColumn::stride_k) +
                              (j > 0 ? bend(at, PaddedColumn::stride_j) : 0);
            phi -= std::clamp(sag * sum, -most_sag, most_sag);
            phi = is_wet(*at) ? std::min(phi, -1e-6F) : std::max(phi, 1e-6F);
          }
          values[(j * nodes + k) * nodes + i] = phi;
          bits[j * nodes + k] |= is_wet(phi) ? 1U << i : 0;
        }
  }
} // namespace pitfront
