#pragma once

#include <pitfront/level_set/band.h>

#include <memory>

/// The vector kernels of the level set. They work on rows of a column: the eight nodes that differ only in i.
/// Every instruction set gives the same bits.
namespace pitfront
{
  using RowValues = std::array<float, NodeColumn::side>;

  /// For each node of a row, the members of its SpeedLaw, and the axes of its crystal along i, j and k.
  struct CrystalRow
  {
    std::array<std::array<RowValues, 3>, 3> axes = {};
    RowValues along_001 = {}, steepness = {}, bend = {}, slowness = {}, limit = {};

    /// The part of the sub-step for which that law holds.
    RowValues part = {};
  };

  /// For each node of a row, the speed of its Drag and the normal of the boundary along i, j and k.
  struct DragRow
  {
    RowValues speed = {};
    std::array<RowValues, 3> across = {};

    /// The differences of a node beside an inert grain see that grain's wall, and would let it lag. So it
    /// moves as if they were no less than those of a distance, at this speed.
    RowValues least = {};
  };

  /// How fast the nodes of a row move, in um/s: the sum of the first two members, or the third if that is
  /// more.
  struct RowSpeeds
  {
    RowValues isotropic = {};
    std::unique_ptr<CrystalRow> crystals;
    std::unique_ptr<DragRow> drag;
  };

  /// A row that has nodes in or beside the band.
  struct ActiveRow
  {
    int j = 0;
    int k = 0;

    /// A bit for each of those nodes.
    unsigned nodes = 0;

    /// Whether the second stage has made a node wet, or dry.
    bool has_crossed = false;

    /// Those of the wall, and on the surface those of the rim too. They are null while the level set only
    /// relaxes.
    const RowSpeeds *speeds = nullptr;
    const RowSpeeds *rim_speeds = nullptr;

    /// What a stage makes of the level set. The second stage finds the start of the sub-step here.
    RowValues next = {};
  };

  /// A stage of Heun's method.
  struct Stage
  {
    /// In s per um of voxel. Speeds that came to light during the sub-step are held to `most`.
    float time = 0;
    float most = 0;

    /// The Courant number of the relaxation towards the distance.
    float relaxation = 0;

    bool is_second = false;
  };

  /// Lists them from a layer downwards.
  void find_active_rows(const PaddedColumn &padded, const Neighbourhood &round, int first_layer,
                        std::vector<ActiveRow> &rows);

  void take_stage(const PaddedColumn &padded, const Neighbourhood &round, const Stage &stage,
                  std::vector<ActiveRow> &rows);
} // namespace pitfront
