#include <pitfront/material/balance.h>

namespace pitfront
{
  double balanced_potential(const Grain &grain, Vec2 normal, double applied_potential,
                            const std::function<double(double)> &drop)
  {
    const auto too_low = [&](double phi)
    { return phi < drop(grain.current_density(applied_potential - phi, normal).value); };
    double low = 0;
    double high = 1e-3;
    while (too_low(high) && high < 1e6)
      low = std::exchange(high, 2 * high);
    for (int k = 0; k < 40; ++k)
      (too_low((low + high) / 2) ? low : high) = (low + high) / 2;
    return low;
  }
} // namespace pitfront
