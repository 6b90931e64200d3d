#pragma once

#include <pitfront/level_set/rim_balance.h>
#include <pitfront/level_set/wall_drive.h>
#include <pitfront/level_set/wall_metal.h>

#include "stage.h"

#include <forward_list>

namespace pitfront
{
  /**
   * The speeds at the nodes of a column, with the fields of the middle of a round. A node moves as the
   * nearest point of the wall does, its foot. The fields are found as the band comes to the nodes, in small
   * blocks that share their samples of the wall. Near a grain boundary, the grains at the foot are found
   * again for each sub-step.
   */
  class NodeSpeeds
  {
  public:
    /// Keeps references to the first four. No row above `first_layer` will move.
    NodeSpeeds(const Neighbourhood &round_, const WallMetal &metal_, const WallDrive &drive_,
               const RimPaces &paces_, double from, double until, int first_layer);

    /// Gives some rows their speeds for a sub-step of length `dt`.
    void prepare(const PaddedColumn &padded, double dt, std::vector<ActiveRow> &active);

    /// Of all that have been found, in um/s.
    double fastest = 0;

  private:
    /// The condition in the middle of a block, and the laws there of the phases that its nodes have met.
    struct BlockLaws
    {
      Condition condition;

      /// As in WallDrive.
      float pace = 1;
      std::array<const Phase *, 3> phases = {};
      std::array<SpeedLaw, 3> laws = {};
      std::size_t count = 0;
    };

    /// A node that is near a boundary.
    struct BoundaryNode
    {
      BlockLaws *block = nullptr;
      Condition condition;

      /// Its foot, when it last looked, and what it found there.
      Vec3 foot = {};
      GrainSides sides = {};

      /// Whether it has been given the fields of a junction.
      bool is_led = false;
    };

    struct Row : RowSpeeds
    {
      /// A bit for each node that has its fields, and for each that is near a boundary.
      unsigned known = 0;
      unsigned near_boundary = 0;
      std::unique_ptr<std::array<BoundaryNode, NodeColumn::side>> nodes;
    };

    /// The speeds of the rim are kept as a layer of their own, above the first.
    static constexpr int rim_layer = -1;

    Row &row_at(int j, int k) { return rows[(j - top_layer - rim_layer) * NodeColumn::side + k]; }

    const Row &prepare_row(int j, int k, unsigned nodes, const float *phi, double dt);
    void find_block(int first_i, int first_j, int first_k);
    void note(double speed);
    static void set_crystal(Row &row, int i, const Grain &grain, const SpeedLaw &law);
    SpeedLaw law_of(const BoundaryNode &node, const Grain &grain);
    GrainSides sides_at(BoundaryNode &node, Vec3 foot) const;
    void meet_boundary(Row &row, Node at, const float *phi, double dt);

    const Neighbourhood &round;
    const WallMetal &metal;
    const WallDrive &drive;
    const RimPaces &paces;
    WallDrive::Instant instant;
    WallDrive::Nearest nearest;

    /// The times for which the fields are held.
    std::pair<double, double> interval;

    /// The time of the level set.
    double now;

    /// In um: how far a foot may move before its grains are looked up again.
    double patience;
    int top_layer;
    std::vector<Row> rows;
    std::forward_list<BlockLaws> blocks;
  };
} // namespace pitfront
