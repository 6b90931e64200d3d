#pragma once

#include <pitfront/physics/physics.h>
#include <pitfront/physics/potential.h>

/// What all models of the electrolyte do with the rate law.
namespace pitfront
{
  /// The rate law at a potential of the metal. If `held_at_peak`, it does not fall past its peak.
  WallLaw anode_law(const Problem &problem, double metal_potential, bool held_at_peak);

  /// Whether any wall has an active-passive law. Collective.
  bool has_peak(const Problem &problem);

  /// E at each point.
  std::vector<double> electrode_potentials(const Problem &problem, const Solution &solution);

  /// Fills in what the findings say of active-passive laws, from E at each point as expected and as solved.
  void find_branches(const std::vector<WallPoint> &points, const std::vector<double> &expected,
                     const std::vector<double> &solved, MPI_Comm comm, Findings &findings);
} // namespace pitfront
