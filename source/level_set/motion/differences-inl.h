// Highway includes this once for each instruction set.
#if defined(PITFRONT_DIFFERENCES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PITFRONT_DIFFERENCES_INL_H
#undef PITFRONT_DIFFERENCES_INL_H
#else
#define PITFRONT_DIFFERENCES_INL_H
#endif

#include <pitfront/level_set/band.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace pitfront::HWY_NAMESPACE
{
  namespace hn = hwy::HWY_NAMESPACE;

  /// Nodes side by side in a row of a column.
  using Floats = hn::CappedTag<float, NodeColumn::side>;
  using Lanes = hn::Vec<Floats>;
  inline constexpr int lanes = int(hn::MaxLanes(Floats()));

  /// One for each of i, j and k.
  using Triple = std::array<Lanes, 3>;

  HWY_INLINE Lanes all(float value)
  {
    return hn::Set(Floats(), value);
  }

  HWY_INLINE Lanes load(const float *values)
  {
    return hn::LoadU(Floats(), values);
  }

  HWY_INLINE Lanes clamp(Lanes value, float least, float greatest)
  {
    return Min(Max(value, all(least)), all(greatest));
  }

  /// The one-sided differences of a level set along i, j and k, per vertical voxel.
  struct Differences
  {
    /// `aspect` is the vertical edge of a voxel over each of its edges. Nothing comes to the surface from
    /// above.
    HWY_INLINE Differences(const float *phi, const std::array<float, 3> &aspect, bool on_surface)
    {
      along(0, phi, 1, aspect[0]);
      along(1, phi, PaddedColumn::stride_j, aspect[1]);
      along(2, phi, PaddedColumn::stride_k, aspect[2]);
      if (on_surface)
        backward[1] = all(0);
    }

    /// Godunov's gradient along an axis, for a wall that moves towards positive values.
    HWY_INLINE Lanes upwind(int axis) const
    {
      return IfThenElse(backward[axis] + forward[axis] > all(0), Max(backward[axis], all(0)),
                        Min(forward[axis], all(0)));
    }

    /// The squared length of that gradient.
    HWY_INLINE Lanes squared_slope() const
    {
      const Lanes x = rise(0), y = rise(1), z = rise(2);
      return x * x + y * y + z * z;
    }

    /// The same for a wall that moves towards negative values.
    HWY_INLINE Lanes squared_slope_backwards() const
    {
      const Lanes x = fall(0), y = fall(1), z = fall(2);
      return x * x + y * y + z * z;
    }

    /// A wet node on the surface is there to say how far the floor is, and has to follow it. For that, its
    /// gradient is made up to unit length, but to no more than 1.5 times what the node below bears out.
    HWY_INLINE void follow_floor(hn::Mask<Floats> where)
    {
      constexpr float floor_gain = 1.5F;
      const Lanes rest = all(1) - rise(0) * rise(0) - rise(2) * rise(2);
      backward[1] =
          IfThenElseZero(where, Min(Sqrt(Max(rest, all(0))), Max(all(floor_gain) * forward[1], all(0))));
    }

    Triple backward;
    Triple forward;

  private:
    HWY_INLINE Lanes rise(int axis) const { return Max(Max(backward[axis], Neg(forward[axis])), all(0)); }
    HWY_INLINE Lanes fall(int axis) const { return Max(Max(Neg(backward[axis]), forward[axis]), all(0)); }

    /// Koren's limiter: half of the second difference that gives third order, unless there is a kink.
    static HWY_INLINE Lanes half_bend(Lanes upwind, Lanes central)
    {
      const Lanes smooth = all(1.F / 6) * upwind + all(1.F / 3) * central;
      return Max(Min(Min(upwind, central), smooth), Min(Max(Max(upwind, central), smooth), all(0)));
    }

    HWY_INLINE void along(int axis, const float *phi, int stride, float factor)
    {
      const Lanes before = load(phi - stride);
      const Lanes after = load(phi + stride);
      const Lanes left = load(phi) - before;
      const Lanes right = after - load(phi);
      backward[axis] =
          all(factor) * (left + half_bend(left - (before - load(phi - 2 * stride)), right - left));
      forward[axis] = all(factor) * (right - half_bend(load(phi + 2 * stride) - after - right, right - left));
    }
  };
} // namespace pitfront::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
