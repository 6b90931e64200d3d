#include <pitfront/electrolyte/transport_model.h>
#include <pitfront/input/text/text.h>
#include <pitfront/parallel/mpi.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// As a part of the diffusion path, so the error after three rounds is about its cube. A thinner layer
    /// would make the front stiffer, and the time steps shorter.
    constexpr double layer = 0.08;

    /// Further rounds follow while one changes this part of the current.
    constexpr int least_rounds = 3;
    constexpr int most_rounds = 20;
    constexpr double round_tolerance = 0.02;

    /// Repassivation spreads until no activity changes by more than this.
    constexpr double activity_tolerance = 0.02;
    constexpr int most_activity_sweeps = 200;
  } // namespace

  TransportModel::TransportModel(const Parameters &parameters, Stiffness &laplacian_,
                                 PotentialSolver &solver_)
      : settings(parameters.transport), chemistry(parameters), laplacian(laplacian_), solver(solver_),
        height(parameters.domain.height), has_cut_cells(parameters.domain.is_3d())
  {
  }

  double TransportModel::layer_at(const WallPoint &point) const
  {
    return layer * 1e-6 * (std::abs(point.position.y) + std::min(point.scale, height));
  }

  double TransportModel::mismatch(const std::vector<WallPoint> &points, const std::vector<double> &current,
                                  const std::vector<double> &other) const
  {
    std::vector<double> sums(2, 0.0);
    double change = 0;
    for (std::size_t k = 0; k < points.size(); ++k)
    {
      change += points[k].area * (current[k] - other[k]);
      if (!has_cut_cells || k + 1 == points.size() || points[k + 1].face != points[k].face)
        sums[0] += std::abs(std::exchange(change, 0));
      sums[1] += points[k].area * std::abs(current[k]);
    }
    sums = mpi::sum_each(sums, laplacian.comm());
    return sums[0] > 0 ? sums[0] / sums[1] : 0;
  }

  bool TransportModel::is_last_round(int round, const std::vector<WallPoint> &points,
                                     const std::vector<double> &before, Solution &solution) const
  {
    if (round < least_rounds)
      return false;
    const double change = mismatch(points, solution.current, before);
    if (change > round_tolerance && round >= most_rounds)
      solution.unsettled = "the salt film did not settle, and its current was still changing by " +
                           rounded(100 * change) + "%";
    return change <= round_tolerance || round >= most_rounds;
  }

  TransportModel::Solution TransportModel::solve(const std::vector<WallPoint> &points,
                                                 const WallLaw &kinetics,
                                                 const std::vector<double> &wall_concentration,
                                                 const CathodeLaw &cathode)
  {
    const auto activity = [&](std::size_t k, double concentration) {
      return points[k].can_dissolve() ? chemistry.activity(concentration) : points[k].passive ? 0 : 1;
    };
    std::vector<double> active(points.size());
    for (std::size_t k = 0; k < points.size(); ++k)
      active[k] = activity(k, wall_concentration[k]);

    for (int sweep = 1;; ++sweep)
    {
      Solution solution = solve_with(points, kinetics, cathode, active, sweep > 1);
      const std::vector<double> on_wall = laplacian.values_at(points, solution.concentration);
      double change = 0;
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        const double now = activity(k, on_wall[k]);
        change = std::max(change, std::abs(now - std::exchange(active[k], now)));
      }
      change = mpi::max(change, laplacian.comm());
      if (change > activity_tolerance && sweep == most_activity_sweeps)
        solution.unsettled =
            "repassivation did not settle, and the active part of some wall was still changing by " +
            rounded(100 * change) + "%";
      if (change <= activity_tolerance || sweep == most_activity_sweeps)
        return solution;
    }
  }
} // namespace pitfront
