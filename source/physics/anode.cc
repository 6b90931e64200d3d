#include "anode.h"

#include <pitfront/parallel/mpi.h>

namespace pitfront
{
  namespace
  {
    /// In V: how far a wall has to be from where it was expected, to have jumped.
    constexpr double least_jump = 0.03;

  } // namespace

  void find_branches(const std::vector<WallPoint> &points, const std::vector<double> &expected,
                     const std::vector<double> &solved, MPI_Comm comm, Findings &findings)
  {
    std::vector<double> flags(3, 0.0);
    for (std::size_t k = 0; k < points.size(); ++k)
    {
      const std::optional<ActivePeak> &peak = points[k].grain->phase->peak;
      if (!peak || !points[k].can_dissolve())
        continue;
      const bool active = solved[k] < peak->passive_from;
      if (active)
        flags[0] = 1;
      if (active != (expected[k] < peak->passive_from) && std::abs(solved[k] - expected[k]) > least_jump)
        flags[active ? 1 : 2] = 1;
    }
    flags = mpi::max_each(flags, comm);
    findings.active = flags[0] > 0;
    findings.jumped_to_active = flags[1] > 0;
    findings.jumped_to_passive = flags[2] > 0;
  }

  WallLaw anode_law(const Problem &problem, double metal_potential, bool held_at_peak)
  {
    return [&problem, metal_potential, held_at_peak](std::size_t k, double phi)
    {
      if (!problem.points[k].can_dissolve())
        return CurrentDensity();
      const CurrentDensity i = problem.current_density(k, metal_potential - phi);
      const std::optional<ActivePeak> &peak = problem.points[k].grain->phase->peak;
      if (!held_at_peak || !peak || metal_potential - phi < peak->potential)
        return i;
      const double at_peak = problem.current_density(k, peak->potential).value;
      return i.value > at_peak ? i : CurrentDensity{at_peak, 0};
    };
  }

  bool has_peak(const Problem &problem)
  {
    return mpi::any(std::any_of(problem.points.begin(), problem.points.end(),
                                [](auto &point) { return point.grain->phase->peak.has_value(); }),
                    problem.stiffness.comm());
  }

  std::vector<double> electrode_potentials(const Problem &problem, const Solution &solution)
  {
    std::vector<double> values = solution.on_wall[slot::potential];
    for (double &value : values)
      value = problem.applied_potential + solution.offset - value;
    return values;
  }
} // namespace pitfront
