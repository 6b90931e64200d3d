#pragma once

#include <pitfront/physics/network.h>

namespace pitfront
{
  /**
   * Fields that outlive their mesh: the nodes of a Network as loose points, each with its values, their
   * gradients, and their range among its neighbours. A point may lie on any rank.
   */
  struct Cloud
  {
    Cloud() = default;

    /// Takes the values at all nodes.
    Cloud(const Network &network, const std::vector<double> &values);

    /**
     * The values at the nodes of another network, each from the nearest point and within its range. So that
     * nothing leaks through a lid, a node below the surface takes a point below it, if there is one within
     * `reach` um. Collective.
     */
    std::vector<double> values_on(const Network &network, double reach) const;

    /// Point by point: x, y and z, and 1 if it is below the surface; then for each field its value, the
    /// least, the greatest and the gradient.
    std::vector<double> numbers;
  };
} // namespace pitfront
