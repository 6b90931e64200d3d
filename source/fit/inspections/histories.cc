#include "histories.h"

#include "input/statistics/median.h"

namespace pitfront::fit
{
  Histories::Histories(const FitProblem &problem_, const Runner &runner, const Say &say) : problem(problem_)
  {
    for (const FittedKey &key : problem.keys)
      ++(key.is_own ? own_count : shared_count);
    own_count += problem.start_time ? 1 : 0;

    std::vector<double> shares;
    for (const InspectedPit &pit : problem.pits)
    {
      tables.try_emplace(pit.experiment, problem, pit.experiment, runner, say);
      for (const Observation &one : pit.observations)
      {
        has_uncertainties |= !std::isnan(one.uncertainty);
        if (const double share = one.uncertainty / one.value; std::isfinite(share))
          shares.push_back(share);
      }
    }
    if (!shares.empty())
      usual_share = median(shares);
  }

  Place Histories::place_of(const Coordinates &shared, const Coordinates &own) const
  {
    Place place{};
    for (Eigen::Index k = 0; k < static_cast<Eigen::Index>(problem.keys.size()); ++k)
      place[k] = std::clamp(k < shared_count ? shared[k] : own[k - shared_count], 0.0, 1.0);
    return place;
  }

  Histories::History Histories::of(std::size_t pit, const Coordinates &shared, const Coordinates &own) const
  {
    const std::optional<FittedKey> &range = problem.start_time;
    return {table_of(pit).curve(place_of(shared, own)),
            range ? range->low + (range->high - range->low) * std::clamp(own[own_count - 1], 0.0, 1.0) : 0};
  }

  double Histories::crack_time(std::size_t pit, const Coordinates &shared, const Coordinates &own) const
  {
    return of(pit, shared, own).start + table_of(pit).crack_age(place_of(shared, own));
  }

  std::vector<double> Histories::values(std::size_t pit, const Coordinates &shared,
                                        const Coordinates &own) const
  {
    return table_of(pit).values_at(place_of(shared, own));
  }

  double Histories::residual(std::size_t pit, std::size_t observation, const History &history) const
  {
    const Observation &one = problem.pits[pit].observations[observation];
    const double depth = history.depth_at(one.time);
    return std::isnan(one.uncertainty) ? std::log(std::max(depth / one.value, 1e-12)) / usual_share
                                       : (depth - one.value) / one.uncertainty;
  }

  double Histories::sum_of_squares(std::size_t pit, const Coordinates &shared, const Coordinates &own) const
  {
    const History history = of(pit, shared, own);
    double sum = 0;
    for (std::size_t i = 0; i < problem.pits[pit].observations.size(); ++i)
      sum += std::pow(residual(pit, i, history), 2);
    return sum;
  }

  std::vector<std::string> Histories::failures() const
  {
    std::vector<std::string> all;
    for (const auto &[experiment, table] : tables)
      if (!table.failure.empty())
        all.push_back(table.failure);
    return all;
  }
} // namespace pitfront::fit
