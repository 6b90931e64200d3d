// Highway includes this once for each instruction set.
#if defined(PITFRONT_CRYSTAL_FLUX_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef PITFRONT_CRYSTAL_FLUX_INL_H
#undef PITFRONT_CRYSTAL_FLUX_INL_H
#else
#define PITFRONT_CRYSTAL_FLUX_INL_H
#endif

#include "differences-inl.h"
#include "stage.h"

HWY_BEFORE_NAMESPACE();
namespace pitfront::HWY_NAMESPACE
{
  /**
   * Godunov's flux for H(p) = speed(p / |p|) |p| in a crystal. H is not convex, and a facet is a kink of it,
   * so the extremum is sought among 27 gradients between the backward and the forward differences, and near
   * the wall again among closer ones round the best.
   */
  class CrystalFlux
  {
  public:
    /// For the nodes of a row from `first` on.
    HWY_INLINE CrystalFlux(const CrystalRow &row, int first)
        : along_001(load(&row.along_001[first])), steepness(load(&row.steepness[first])),
          bend(load(&row.bend[first])), slowness(load(&row.slowness[first])), limit(load(&row.limit[first]))
    {
      for (int n = 0; n < 3; ++n)
        for (int axis = 0; axis < 3; ++axis)
          axes[n][axis] = load(&row.axes[n][axis][first]);
    }

    HWY_INLINE Lanes operator()(const Differences &differences, hn::Mask<Floats> is_near_wall) const
    {
      const auto &[backward, forward] = differences;
      Trials trials;
      Triple signs, spacing;
      for (int n = 0; n < 3; ++n)
      {
        trials[n] = {
            backward[n], forward[n],
            IfThenZeroElse(backward[n] * forward[n] < all(0), all(0.5F) * (backward[n] + forward[n]))};
        signs[n] = IfThenElse(backward[n] <= forward[n], all(1), all(-1));
        spacing[n] = IfThenElseZero(is_near_wall, all(0.5F) * Abs(forward[n] - backward[n]));
      }
      Choice best = extremum(trials, signs);
      for (;;)
      {
        const auto goes_on = Max(Max(spacing[0], spacing[1]), spacing[2]) > all(finest_search);
        if (AllFalse(Floats(), goes_on))
          return best.value;
        for (int n = 0; n < 3; ++n)
        {
          spacing[n] = IfThenElseZero(goes_on, all(0.5F) * spacing[n]);
          trials[n] = {best.gradient[n], Max(best.gradient[n] - spacing[n], Min(backward[n], forward[n])),
                       Min(best.gradient[n] + spacing[n], Max(backward[n], forward[n]))};
        }
        best = extremum(trials, signs);
      }
    }

  private:
    /// The search goes on until its trial gradients are this close together.
    static constexpr float finest_search = 0.04F;

    /// Three values along each axis.
    using Trials = std::array<Triple, 3>;

    struct Choice
    {
      /// Takes the other where it is less, after multiplying by a sign.
      HWY_INLINE void offer(const Choice &other, Lanes sign)
      {
        const auto is_better = sign * other.value < sign * value;
        value = IfThenElse(is_better, other.value, value);
        for (int n = 0; n < 3; ++n)
          gradient[n] = IfThenElse(is_better, other.gradient[n], gradient[n]);
      }

      Lanes value;
      Triple gradient;
    };

    /// Good to 0.01% for exponents within 3 of zero, and positive for all.
    static HWY_INLINE Lanes exponential(Lanes exponent)
    {
      const Lanes x = all(1.F / 32) * exponent;
      Lanes power = all(1) + x * (all(1) + x * (all(0.5F) + x * all(1.F / 6)));
      for (int squarings = 0; squarings < 5; ++squarings)
        power = power * power;
      return power;
    }

    HWY_INLINE Choice at(Lanes x, Lanes y, Lanes z) const
    {
      const auto component = [&](int n) HWY_ATTR
      { return Abs(x * axes[n][0] + (y * axes[n][1] + z * axes[n][2])); };
      const Lanes length = Sqrt(x * x + (y * y + z * z + all(1e-20F)));
      const Lanes off = Max(Max(component(0), component(1)), component(2)) / length - all(1);
      const Lanes free = along_001 * exponential(off * (steepness + bend * off));
      return {Min(free / (all(1) + free * slowness), limit) * length, {x, y, z}};
    }

    /// Godunov's rule: the least along an axis whose sign is 1, and the greatest along the others.
    Choice extremum(const Trials &trials, const Triple &signs) const
    {
      const auto over_x = [&](Lanes y, Lanes z) HWY_ATTR
      {
        Choice best = at(trials[0][0], y, z);
        best.offer(at(trials[0][1], y, z), signs[0]);
        best.offer(at(trials[0][2], y, z), signs[0]);
        return best;
      };
      const auto over_z = [&](Lanes y) HWY_ATTR
      {
        Choice best = over_x(y, trials[2][0]);
        best.offer(over_x(y, trials[2][1]), signs[2]);
        best.offer(over_x(y, trials[2][2]), signs[2]);
        return best;
      };
      Choice best = over_z(trials[1][0]);
      for (int n = 1; n < 3; ++n)
        best.offer(over_z(trials[1][n]), signs[1]);
      return best;
    }

    std::array<Triple, 3> axes;
    Lanes along_001, steepness, bend, slowness, limit;
  };
} // namespace pitfront::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
