#pragma once

#include <pitfront/front/measures.h>
#include <pitfront/input/sections/load.h>
#include <pitfront/stress/flaws.h>

/// The engineering rules by which a pit becomes a crack.
namespace pitfront
{
  /**
   * In MPa sqrt(m), at the peak of the load, and 0 under compression. A trench is an edge crack in a strip
   * (Tada, Paris and Irwin), and any other pit goes by the area of its outline (Murakami and Endo). The depth
   * counts as longer by `short_crack_length`, in um.
   */
  double stress_intensity(const Flaw &flaw, const Plate &plate, const LoadSettings &load,
                          double short_crack_length);

  /// How near a pit is to a crack, by the rule that it is nearest by.
  struct Nearness
  {
    /// It cracks at 1. This grows as the load does.
    double ratio = 0;
    const char *rule = "";
  };

  /// Takes the stress intensity, the rate of penetration and perhaps the greatest stress from the measures.
  Nearness nearness_to_crack(const PitMeasures &pit, const LoadSettings &load, const CrackSettings &rules);
} // namespace pitfront
