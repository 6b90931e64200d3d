#pragma once

#include <pitfront/front/drive.h>
#include <pitfront/mesh/front_manifold.h>
#include <pitfront/output/record.h>
#include <pitfront/simulation/stepping/setup.h>

namespace pitfront
{
  /**
   * What the laws make of the fields along a front, which `fields` gives between two arc lengths. Each rank
   * gets the markers of its own share. With a cathode, the passive surface has one at each sample of the
   * potential. Collective.
   */
  Record read_front(const Setup &setup, const FrontManifold &wall,
                    const std::function<WallFields(double, double)> &fields, bool solve_is_idle = false);
} // namespace pitfront
