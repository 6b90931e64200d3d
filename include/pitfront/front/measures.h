#pragma once

#include <pitfront/front/box.h>
#include <pitfront/front/front.h>
#include <pitfront/material/microstructure.h>

#include <vector>

namespace pitfront
{
  /// The size of one pit, in um. The current is in A per metre of thickness, or in A when axisymmetric.
  struct PitMeasures
  {
    PitId id = no_pit;

    /// The x of the two edges of its mouth.
    double left = 0;
    double right = 0;

    double depth = 0;
    double width = 0;
    double area = 0;
    double current = 0;
  };

  /// All pits together: the greatest depth, and the sums of the rest.
  struct FrontMeasures
  {
    double depth = 0;
    double width = 0;
    double area = 0;
    double current = 0;

    /// From left to right.
    std::vector<PitMeasures> pits;
  };

  /// The greatest depth of any pit below y = 0, in um.
  double depth_of(const Front &front);

  /// Measures the pits, given the electrode potential at each marker.
  FrontMeasures measure(const Front &front, const Box &box, const Microstructure &metal,
                        const std::vector<double> &electrode_potential);
} // namespace pitfront
