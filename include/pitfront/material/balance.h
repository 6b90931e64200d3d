#pragma once

#include <pitfront/material/grain.h>

#include <functional>

namespace pitfront
{
  /**
   * The potential phi, in V, at a wall that lies behind one resistance: phi = drop(i(applied - phi)). `drop`
   * takes a current density in A/m^2, and rises with it. A law that falls may have several, and the search
   * starts from 0.
   */
  double balanced_potential(const Grain &grain, Vec2 normal, double applied_potential,
                            const std::function<double(double)> &drop);
} // namespace pitfront
