#include <pitfront/parallel/mpi.h>
#include <pitfront/physics/transport_model.h>

#include "salt_film.h"

#include <algorithm>

namespace pitfront
{
  using namespace salt_film;

  namespace
  {
    /// A sweep that undoes more than this part of the one before is damped.
    constexpr double swing = 0.5;
  } // namespace

  void TransportModel::declare(FieldList &fields)
  {
    metal = fields.add(concentration_field(settings, false));
    fields.limit_speed();

    const Chemistry &chemistry = medium.chemistry;
    fields.derive({"activity"}, metal, [&chemistry](double c) { return chemistry.activity(c); });
    if (chemistry.has_ph())
      fields.derive({"ph", "ph", "pH", "", 1, "least_ph"}, metal,
                    [&chemistry](double c) { return chemistry.ph(c); });
    if (chemistry.speciation)
      fields.derive({"chloride", "chloride_mol_m3", "Chloride", "mol/l", 1e3}, metal,
                    [&chemistry](double c) { return chemistry.chloride(c); });
  }

  double TransportModel::layer_at(const WallPoint &point) const
  {
    return salt_film::layer_at(point, medium.domain);
  }

  double TransportModel::mismatch(const Problem &problem, const std::vector<double> &current,
                                  const std::vector<double> &other) const
  {
    return salt_film::mismatch(problem, current, other, medium.domain);
  }

  bool TransportModel::is_last_round(int round, const Problem &problem, const std::vector<double> &before,
                                     Ions &ions) const
  {
    if (round < least_rounds)
      return false;
    const double change = mismatch(problem, ions.current, before);
    if (change > round_tolerance && round >= most_rounds)
      ions.unsettled = unsettled(change);
    return change <= round_tolerance || round >= most_rounds;
  }

  void TransportModel::solve_at(const Task &task, Solution &solution) const
  {
    const std::vector<WallPoint> &points = task.problem.points;
    const Stiffness &stiffness = task.problem.stiffness;
    const auto activity = [&](std::size_t k, double concentration) {
      return points[k].can_dissolve() ? medium.chemistry.activity(concentration) : points[k].passive ? 0 : 1;
    };

    // The past says which points are active, since a wall that has repassivated gives off no ions to wake it.
    std::vector<double> active(points.size());
    for (std::size_t k = 0; k < points.size(); ++k)
      active[k] = activity(k, task.expected[metal][k]);

    Ions ions(0);
    double change = HUGE_VAL, damping = 1;
    std::vector<double> misses(points.size(), 0.0);
    for (int sweep = 1; sweep <= most_activity_sweeps && change > activity_tolerance; ++sweep)
    {
      ions = solve_with(task, active, sweep > 1);
      solution.on_wall[metal] = stiffness.values_at(points, ions.concentration);

      // In free corrosion, a wall that slows down raises the potential of the rest, and may swing to and fro.
      std::vector<double> sums(2, 0.0);
      change = 0;
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        const double before = std::exchange(misses[k], activity(k, solution.on_wall[metal][k]) - active[k]);
        change = std::max(change, std::abs(misses[k]));
        sums[0] += before * misses[k];
        sums[1] += before * before;
      }
      change = mpi::max(change, stiffness.comm());
      if (sums = mpi::sum_each(sums, stiffness.comm()); sums[0] < -swing * sums[1])
        damping /= 2;
      for (std::size_t k = 0; k < points.size(); ++k)
        active[k] += damping * misses[k];
    }
    if (change > activity_tolerance)
      ions.unsettled = still_repassivating(change);

    for (std::size_t k = 0; k < points.size(); ++k)
      solution.on_wall[slot::speed_limit][k] = 1e6 * ions.limit[k] / points[k].grain->phase->charge_density;
    solution.at_nodes[slot::potential] = std::move(ions.potential);
    solution.at_nodes[metal] = std::move(ions.concentration);
    solution.current = std::move(ions.current);
    solution.cathodic = std::move(ions.cathodic);
    solution.findings.unsettled = ions.unsettled;
  }
} // namespace pitfront
