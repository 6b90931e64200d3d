#include "stage.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "level_set/motion/stage.cc"
#include <hwy/foreach_target.h>

// These come after that, which includes this file once for each instruction set.
#include "crystal_flux-inl.h"
#include "differences-inl.h"

HWY_BEFORE_NAMESPACE();
namespace pitfront::HWY_NAMESPACE
{
  namespace
  {
    /// Nodes within a voxel of the wall relax by this part of the rate, where their slope is out by more than
    /// this.
    constexpr float near_relaxation = 0.7F;
    constexpr float slope_tolerance = 0.15F;

    /**
     * In a wedge, the rim and the floor move a node alike. If the rim moves it by much less, although it is
     * the faster, the node lies on a flat shelf, as in a very poor conductor, and is not held back.
     */
    constexpr std::pair shelf_pace = {0.5F, 0.7F};
    constexpr std::pair outrunning = {1.05F, 1.25F};

    /// Rises from 0 to 1 over a range.
    HWY_INLINE Lanes ramp(Lanes value, std::pair<float, float> range)
    {
      return clamp((value - all(range.first)) * all(1 / (range.second - range.first)), 0, 1);
    }

    /// A bit for each node that is not cut off alike with all those next to it.
    HWY_INLINE unsigned active_nodes(const float *phi)
    {
      const Lanes centre = load(phi);
      auto differs = Abs(centre) < all(band_width);
      for (const int stride : {1, PaddedColumn::stride_j, PaddedColumn::stride_k})
        differs = Or(differs, Or(load(phi - stride) != centre, load(phi + stride) != centre));
      std::array<std::uint8_t, 8> bits = {};
      StoreMaskBits(Floats(), differs, bits.data());
      return bits[0];
    }

    /// The Hamiltonian, in um/s, for the nodes of a row from `first` on.
    HWY_INLINE Lanes flux_of(const RowSpeeds &speeds, int first, const Differences &differences, Lanes phi,
                             float most)
    {
      const Lanes slope = Sqrt(differences.squared_slope());
      Lanes flux = Min(load(&speeds.isotropic[first]), all(most)) * slope;
      if (const CrystalRow *row = speeds.crystals.get())
      {
        const Lanes part = load(&row->part[first]);
        const Lanes own = CrystalFlux(*row, first)(differences, And(Abs(phi) < all(2), part > all(0)));
        flux = flux + part * Min(own, all(2 * most));
      }
      if (const DragRow *row = speeds.drag.get())
      {
        Lanes across = all(0);
        for (int axis = 0; axis < 3; ++axis)
          across = across + differences.upwind(axis) * load(&row->across[axis][first]);
        const Lanes along = Sqrt(Max(slope * slope - across * across, all(0)));
        flux = Max(flux, Min(load(&row->speed[first]), all(most)) * along);
        flux = Max(flux, Min(load(&row->least[first]), all(most)));
      }
      return flux;
    }

    /// Whether nodes on the surface are metal, or have some within the reach of their stencil.
    HWY_INLINE hn::Mask<Floats> is_near_rim(const float *phi)
    {
      Lanes driest = load(phi);
      for (const int offset : {1, 2, PaddedColumn::stride_k, 2 * PaddedColumn::stride_k})
        driest = Max(driest, Max(load(phi - offset), load(phi + offset)));
      return driest > all(0);
    }

    /**
     * The same on the surface. The rim moves along it at its own speed, and the nodes inside follow the
     * floor. Those just behind the rim do the slower of the two. So a rim that outruns its wall leaves a
     * wedge whose slope is the ratio of their speeds, however much thinner than a voxel that is. A lid
     * whose underside is active dissolves from below, even if its rim has repassivated.
     */
    Lanes flux_on_surface(const ActiveRow &row, int first, Differences differences, const float *phi,
                          float most)
    {
      const Lanes centre = load(phi);
      const Lanes of_rim = flux_of(*row.rim_speeds, first, differences, centre, most);
      const auto feels_wall = Or(centre < all(1), load(phi + PaddedColumn::stride_j) < centre);
      if (AllFalse(Floats(), feels_wall))
        return of_rim;
      const Lanes level_slope = Sqrt(differences.squared_slope());
      differences.follow_floor(centre <= all(0));
      const Lanes of_floor = flux_of(*row.speeds, first, differences, centre, most);
      const Lanes pace = of_rim / (of_floor + all(1e-30F));
      const Lanes speed_ratio = pace * Sqrt(differences.squared_slope()) / (level_slope + all(1e-6F));
      const Lanes on_shelf = (all(1) - ramp(pace, shelf_pace)) * ramp(speed_ratio, outrunning);
      const Lanes held_back =
          IfThenElseZero(is_near_rim(phi), (all(1) - on_shelf) * Max(of_floor - of_rim, all(0)));
      const Lanes from_below =
          IfThenElseZero(feels_wall, of_floor * Neg(differences.forward[1]) / (level_slope + all(1e-6F)));
      return IfThenElse(centre > all(0), Max(of_rim, from_below), of_floor - held_back);
    }
  } // namespace

  void list_active_rows(const PaddedColumn &padded, const Neighbourhood &round, int first_layer,
                        std::vector<ActiveRow> &rows)
  {
    rows.clear();
    for (int j = first_layer; j < round.layers; ++j)
      for (int k = 0; k < round.nodes_k; ++k)
      {
        unsigned nodes = 0;
        for (int i = 0; i < NodeColumn::side; i += lanes)
          nodes |= active_nodes(padded.at(i, j, k)) << i;
        if (nodes &= (1U << round.nodes_i) - 1; nodes != 0)
        {
          ActiveRow &row = rows.emplace_back();
          std::tie(row.j, row.k, row.nodes) = std::tie(j, k, nodes);
        }
      }
  }

  void move_rows(const PaddedColumn &padded, const Neighbourhood &round, const Stage &stage,
                 std::vector<ActiveRow> &rows)
  {
    const std::array<float, 3> aspect = {float(-round.step.y / round.step.x), 1,
                                         float(-round.step.y / round.step.z)};
    for (ActiveRow &row : rows)
      for (int i = 0; i < NodeColumn::side; i += lanes)
      {
        const float *at = padded.at(i, row.j, row.k);
        const Differences differences(at, aspect, row.j == 0);
        const Lanes phi = load(at);
        Lanes moved = phi;
        if (row.speeds != nullptr)
          moved =
              moved - all(stage.time) * (row.j == 0 ? flux_on_surface(row, i, differences, at, stage.most)
                                                    : flux_of(*row.speeds, i, differences, phi, stage.most));

        // Nodes within a voxel of the wall say where it is, and relax only if their slope is far out.
        const Lanes lack = all(1) - Sqrt(IfThenElse(phi > all(0), differences.squared_slope(),
                                                    differences.squared_slope_backwards()));
        const Lanes far = clamp(Abs(phi) - all(1), 0, 1);
        const Lanes near = row.j > 0 ? all(near_relaxation) * Min(Abs(phi), all(1) - far) : all(0);
        moved = moved + CopySign(all(stage.relaxation), phi) *
                            (far * lack + near * (lack - clamp(lack, -slope_tolerance, slope_tolerance)));
        if (stage.is_second)
        {
          const Lanes start = load(&row.next[i]);
          moved = all(0.5F) * (moved + start);
          row.has_crossed = row.has_crossed || !AllFalse(Floats(), Xor(moved > all(0), start > all(0)));
        }
        StoreU(clamp(moved, -band_width, band_width), Floats(), &row.next[i]);
      }
  }
} // namespace pitfront::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pitfront
{
  HWY_EXPORT(list_active_rows);
  HWY_EXPORT(move_rows);

  void find_active_rows(const PaddedColumn &padded, const Neighbourhood &round, int first_layer,
                        std::vector<ActiveRow> &rows)
  {
    HWY_DYNAMIC_DISPATCH(list_active_rows)(padded, round, first_layer, rows);
  }

  void take_stage(const PaddedColumn &padded, const Neighbourhood &round, const Stage &stage,
                  std::vector<ActiveRow> &rows)
  {
    HWY_DYNAMIC_DISPATCH(move_rows)(padded, round, stage, rows);
  }
} // namespace pitfront
#endif
