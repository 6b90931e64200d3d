#pragma once

#include <pitfront/input/parameters.h>

#include <string>
#include <vector>

namespace pitfront
{
  /// In V, with the reference offset, and in A/m^2, positive if anodic.
  struct PolarizationPoint
  {
    double potential = 0;
    double current_density = 0;
  };

  /// A measured polarization curve, and the anodic branch that was made of it.
  struct PolarizationCurve
  {
    /// Every point of the file, in its order.
    std::vector<PolarizationPoint> measured;

    /// At least two smoothed points, with rising potentials and positive currents.
    std::vector<PolarizationPoint> anodic;

    std::vector<std::string> notes;
  };
} // namespace pitfront
