#pragma once

#include <pitfront/input/polarization/polarization.h>

/// Telling the anodic points of a branch from the cathodic ones. The points are sorted by potential.
namespace pitfront
{
  using PolarizationPoints = std::vector<PolarizationPoint>;

  /// The index of the first point above the potential that best parts negative from positive currents.
  std::size_t start_of_anodic(const PolarizationPoints &points);

  /// A fall of the current from the lowest potential on, which is how a cathodic branch looks without its
  /// sign.
  struct Dip
  {
    /// The first point that is anodic if the dip is the corrosion potential.
    std::size_t first_anodic = 0;

    /// Whether the current climbs at once on both sides, as where it passes through zero.
    bool is_sharp = false;
  };

  /// For currents of which none is negative. It must fall by this factor, and ends where it has risen by as
  /// much.
  std::optional<Dip> find_dip(const PolarizationPoints &points, double factor);

  /// Whether the current is large and positive at the lowest potentials, and negative at the highest.
  bool looks_reversed(const PolarizationPoints &points);
} // namespace pitfront
