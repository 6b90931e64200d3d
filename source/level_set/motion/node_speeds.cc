#include "node_speeds.h"

namespace pitfront
{
  namespace
  {
    /// In voxels. A node that is farther from the wall keeps the grains that it found first.
    constexpr double near_wall = 2.5;

    /**
     * In voxels: how far a foot may move while its boundary is taken to be a plane. Among small grains
     * another boundary would soon be nearer, and each sub-step looks again.
     */
    double plane_reach(const WallMetal &metal)
    {
      return std::clamp(metal.metal.feature_size() / (6 * metal.voxel) - 1, 0.0, 0.8);
    }

    /// A wall runs along a boundary if the cosine between their normals is less than this.
    constexpr double steepest_run = 0.7;

    /// Into the metal, along i, j and k. It is zero where the level set is flat.
    Vec3 normal_at(const float *phi, bool of_rim)
    {
      constexpr std::array<int, 3> strides = {1, PaddedColumn::stride_j, PaddedColumn::stride_k};
      Vec3 central, upwind;
      for (std::size_t axis = 0; axis < 3; ++axis)
      {
        const double before = phi[0] - phi[-strides[axis]], after = phi[strides[axis]] - phi[0];
        central[axis] = (before + after) / 2;
        upwind[axis] = central[axis] > 0 ? std::max(before, 0.0) : std::min(after, 0.0);
      }

      // Metal on the surface is reached from the rim or from below.
      if (of_rim)
        central.y = upwind.y = std::min(phi[strides[1]] - phi[0], 0.F);

      // Midway between two walls, the central difference points to neither.
      const Vec3 gradient = dot(central, central) > 0.3 * dot(upwind, upwind) ? central : upwind;
      return dot(gradient, gradient) > 0 ? unit(gradient) : gradient;
    }
  } // namespace

  NodeSpeeds::NodeSpeeds(const Neighbourhood &round_, const WallMetal &metal_, const WallDrive &drive_,
                         const RimPaces &paces_, double from, double until, int first_layer)
      : round(round_), metal(metal_), drive(drive_), paces(paces_), instant(drive.at((from + until) / 2)),
        interval(from, until), now(from), patience(plane_reach(metal) * metal.voxel),
        top_layer(first_layer & -2),
        rows(std::size_t(round.layers - top_layer - rim_layer) * NodeColumn::side)
  {
  }

  void NodeSpeeds::note(double speed)
  {
    fastest = std::isnan(speed) ? HUGE_VAL : std::max(fastest, speed);
  }

  void NodeSpeeds::prepare(const PaddedColumn &padded, double dt, std::vector<ActiveRow> &active)
  {
    for (ActiveRow &row : active)
    {
      const float *phi = padded.at(0, row.j, row.k);
      unsigned on_wall = row.nodes;
      if (row.j == 0)
      {
        // Only a node that is wet, or may get so in the first stage, or lies on a lid, goes by the wall.
        row.rim_speeds = &prepare_row(rim_layer, row.k, row.nodes, phi, dt);
        for (int i = 0; i < NodeColumn::side; ++i)
          on_wall &= phi[i] < 1 || phi[i + PaddedColumn::stride_j] < phi[i] ? ~0U : ~(1U << i);
      }
      row.speeds = &prepare_row(row.j, row.k, on_wall, phi, dt);
    }
    now += dt;
  }

  const NodeSpeeds::Row &NodeSpeeds::prepare_row(int j, int k, unsigned nodes, const float *phi, double dt)
  {
    Row &row = row_at(j, k);
    for (int i = 0; (nodes & ~row.known) != 0; i += 2)
      if (((nodes & ~row.known) >> i & 3) != 0)
        find_block(i, j < 2 ? j : j & -2, k & -2);
    nodes &= row.near_boundary;
    for (int i = 0; nodes >> i != 0; ++i)
      if ((nodes >> i & 1) != 0 && (std::abs(phi[i]) < near_wall || (*row.nodes)[i].sides.grain == nullptr))
        meet_boundary(row, {i, j, k}, phi + i, dt);
    return row;
  }

  void NodeSpeeds::find_block(int first_i, int first_j, int first_k)
  {
    // The potential is singular at the mouth, so each of the first two layers has blocks of its own.
    const int last_j = std::min(first_j < 2 ? first_j : first_j + 1, round.layers - 1);
    const Vec3 middle =
        round.position({first_i + 0.5, first_j < 2 ? std::max(first_j, 0) : first_j + 0.5, first_k + 0.5});
    nearest = drive.nearest(middle, first_j == rim_layer, nearest, instant);
    const LocalCondition local = instant.local(nearest, middle);
    const Grain *grain = metal.plain_grain(middle, (band_width + Drag::farthest + 1) * metal.voxel);
    auto pace = float(drive.pace(nearest, interval.first, interval.second));
    if (first_j < 2 && nearest.before != nullptr)
      if (const auto of_rim = paces.find(nearest.before->pit); of_rim != paces.end())
        pace *= float(of_rim->second);
    SpeedLaw in_middle;
    if (grain != nullptr)
      in_middle = SpeedLaw(*grain, local.condition);
    else
      blocks.push_front({local.condition, pace});
    const bool has_facets = grain != nullptr && grain->has_facets();
    const double rise_of_bound = has_facets ? in_middle.fastest() / in_middle(Grain::Face()) : 1;
    for (int j = first_j; j <= last_j; ++j)
      for (int k = first_k; k < first_k + 2; ++k)
      {
        Row &row = row_at(j, k);
        row.known |= 3U << first_i;
        for (int i = first_i; i < std::min(first_i + 2, round.nodes_i) && k < round.nodes_k; ++i)
        {
          const Condition condition = local.at(round.position(Vec3(i, std::max(j, 0), k)));
          if (grain == nullptr)
          {
            row.near_boundary |= 1U << i;
            if (!row.nodes)
              row.nodes = std::make_unique<std::array<BoundaryNode, NodeColumn::side>>();
            (*row.nodes)[i] = {&blocks.front(), condition};
            continue;
          }
          const SpeedLaw law =
              in_middle
                  .shifted(condition.electrode_potential - local.condition.electrode_potential,
                           condition.speed_limit)
                  .times(pace);
          const double speed = law(Grain::Face());
          if (has_facets)
            set_crystal(row, i, *grain, law);
          else
            row.isotropic[i] = float(speed);
          note(rise_of_bound > 1 ? rise_of_bound * speed : speed);
        }
      }
  }

  void NodeSpeeds::set_crystal(Row &row, int i, const Grain &grain, const SpeedLaw &law)
  {
    if (!row.crystals)
      row.crystals = std::make_unique<CrystalRow>();
    CrystalRow &to = *row.crystals;
    for (std::size_t n = 0; n < 3; ++n)
    {
      const Vec3 axis = grain.orientation->spatial_axes()[n];
      std::tie(to.axes[n][0][i], to.axes[n][1][i], to.axes[n][2][i]) =
          std::tuple(float(axis.x), float(-axis.y), float(axis.z));
    }
    std::tie(to.along_001[i], to.steepness[i], to.bend[i], to.slowness[i], to.limit[i], to.part[i]) =
        std::tuple(law.along_001, law.steepness, law.bend, law.slowness, law.limit, 1.F);
  }

  SpeedLaw NodeSpeeds::law_of(const BoundaryNode &node, const Grain &grain)
  {
    BlockLaws &block = *node.block;
    std::size_t slot =
        std::find(block.phases.begin(), block.phases.end(), grain.phase.get()) - block.phases.begin();
    if (slot == block.phases.size())
    {
      slot = block.count++ % block.phases.size();
      block.phases[slot] = grain.phase.get();
      block.laws[slot] = SpeedLaw(grain, block.condition);
      note(block.pace * block.laws[slot].fastest());
    }
    return block.laws[slot]
        .shifted(node.condition.electrode_potential - block.condition.electrode_potential,
                 node.condition.speed_limit)
        .times(block.pace);
  }

  GrainSides NodeSpeeds::sides_at(BoundaryNode &node, Vec3 foot) const
  {
    const Vec3 way = foot - node.foot;
    GrainSides sides = node.sides;
    sides.distance -= dot(way, sides.normal);
    const double reach = (sides.beyond != nullptr ? 1 : 0.5) * patience;
    if (sides.grain != nullptr && dot(way, way) < reach * reach && sides.distance > 0)
      return sides;
    node.foot = foot;
    return node.sides = metal.sides_near(foot);
  }

  void NodeSpeeds::meet_boundary(Row &row, Node at, const float *phi, double dt)
  {
    const Vec3 in_nodes = normal_at(phi, at.j == rim_layer), normal(in_nodes.x, -in_nodes.y, in_nodes.z);
    const Vec3 foot = round.position(Vec3(at.i, std::max(at.j, 0), at.k) - *phi * in_nodes);
    BoundaryNode &node = (*row.nodes)[at.i];
    const Grain *const last_grain = node.sides.grain, *const last_beyond = node.sides.beyond;
    const GrainSides sides = sides_at(node, foot);
    const Grain &grain = *sides.grain;
    if (&grain == last_grain && sides.beyond == nullptr && last_beyond == nullptr)
      return;

    // No node can follow a wall into its corner with an inert grain, so the last one stands in for that.
    const bool leads = at.j != rim_layer && std::abs(*phi) < near_wall && is_at_junction(sides, metal.voxel);
    const bool is_new =
        leads && std::abs(dot(normal, sides.normal)) < steepest_run && !std::exchange(node.is_led, true);
    if (is_new)
    {
      const Vec3 junction = foot + sides.distance * sides.normal;
      const Vec3 track = normal - dot(normal, sides.normal) * sides.normal;
      const Grain &active = grain.phase->rate_factor > 0 ? grain : *sides.beyond;

      // The fields travel with it, at the speed that they give.
      for (int pass = 0; pass < 2; ++pass)
      {
        const double speed = law_of(node, active)(active.face(normal));
        nearest = drive.nearest_on_track(junction, (speed / (norm(track) + 1e-3)) * track, now, nearest);
        node.condition.electrode_potential =
            instant.condition(instant.values(nearest, junction)).electrode_potential;
      }
    }
    const SpeedLaw law = law_of(node, grain);
    if ((is_new || &grain != last_grain) && grain.has_facets())
      set_crystal(row, at.i, grain, law);

    double own_part = 1, speed_beyond = 0, dragged = 0, least = 0;
    if (sides.beyond != nullptr)
    {
      const double own_speed = law(grain.face(normal)), facing = dot(normal, sides.normal);
      const SpeedLaw beyond = law_of(node, *sides.beyond);

      // The wall crosses the boundary within the sub-step.
      if (const double approach = dt * own_speed * facing; approach > sides.distance)
      {
        own_part = sides.distance / approach;
        speed_beyond = beyond(sides.beyond->face(normal));
      }
      else if (leads && !is_wet(*phi) && std::abs(facing) < steepest_run)
        least = own_speed;
      dragged = Drag(sides, normal, own_speed, beyond, metal.voxel).speed;
    }
    row.isotropic[at.i] =
        float((grain.has_facets() ? 0 : own_part * law(Grain::Face())) + (1 - own_part) * speed_beyond);
    if (row.crystals)
      row.crystals->part[at.i] = grain.has_facets() ? float(own_part) : 0;
    if (dragged + least > 0 && !row.drag)
      row.drag = std::make_unique<DragRow>();
    if (DragRow *drag = row.drag.get())
      std::tie(drag->speed[at.i], drag->least[at.i], drag->across[0][at.i], drag->across[1][at.i],
               drag->across[2][at.i]) = std::tuple(float(dragged), float(least), float(sides.normal.x),
                                                   float(-sides.normal.y), float(sides.normal.z));
  }
} // namespace pitfront
