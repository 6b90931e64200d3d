#include "first_time.h"

#include <algorithm>

namespace pitfront::fit
{
  FitResults::First first_of(const std::vector<Sample> &times, const FitProblem &problem, double end_time)
  {
    constexpr int chance_steps = 200;
    FitResults::First result{{}, {}, std::vector<double>(times.size())};
    Sample first = times[0];
    for (std::size_t d = 0; d < first.values.size(); ++d)
    {
      const auto pit = std::min_element(times.begin(), times.end(),
                                        [=](auto &a, auto &b) { return a.values[d] < b.values[d]; });
      first.values[d] = pit->values[d];
      if (std::isfinite(first.values[d]))
        result.shares[pit - times.begin()] += 1 / static_cast<double>(first.values.size());
    }
    result.time = first.interval();

    double last_inspection = 0;
    for (const InspectedPit &pit : problem.pits)
      last_inspection = std::max(last_inspection, pit.observations.back().time);
    const double from = std::fmin(last_inspection, 0.99 * first.quantile(0)),
                 to = std::fmin(end_time, 1.01 * first.quantile(1));
    for (int i = 0; i <= chance_steps; ++i)
    {
      const double time = from + (to - from) * i / chance_steps;
      result.chances.emplace_back(time, first.share_up_to(time));
    }
    return result;
  }
} // namespace pitfront::fit
