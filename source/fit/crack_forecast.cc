#include "crack_forecast.h"

namespace pitfront::fit
{
  namespace
  {
    /// The nearness to a crack is taken at the start, and at so many even times after it.
    constexpr int time_steps = 48;

    /// For each run, the time of its crack and then its nearness at each time.
    constexpr Eigen::Index run_size = time_steps + 2;

    std::vector<Request> plan(const Comparison &comparison)
    {
      std::vector<double> times;
      for (int i = 0; i <= time_steps; ++i)
        times.push_back(comparison.base.time.end_time * (i / double{time_steps}));
      std::vector<Request> pattern;
      for (std::size_t e = 0; e < comparison.ends.size(); ++e)
        if (comparison.ends[e].may_crack)
          pattern.push_back(
              {e, {}, false, times, comparison.ends[e].depth.value_or(HUGE_VAL), Cracks::end_it});
      return pattern;
    }

    Vector outputs(const std::vector<Trace> &traces)
    {
      Vector all = Vector::Constant(run_size * static_cast<Eigen::Index>(traces.size()), NAN);
      double *run = all.data();
      for (const Trace &trace : traces)
      {
        run[0] = trace.crack_time;
        std::copy(trace.nearness.begin(), trace.nearness.end(), run + 1);
        run += run_size;
      }
      return all;
    }
  } // namespace

  bool forecast_cracks(const Comparison &comparison, const Vector &position, const Vector &steps,
                       const Uncertainty &uncertainty, FitResults &results)
  {
    const std::vector<Request> pattern = plan(comparison);
    if (pattern.empty())
      return false;
    const std::vector<Trace> best = comparison.run({position}, pattern)[0];
    const Vector values = outputs(best);
    const Response all{values, differentiate(comparison.model(pattern, outputs), position, values, steps),
                       steps};

    bool is_open = false;
    results.cracks.resize(comparison.ends.size());
    for (std::size_t n = 0; n < pattern.size(); ++n)
    {
      const Request &request = pattern[n];
      const Eigen::Index first = run_size * static_cast<Eigen::Index>(n);
      FitResults::Interval &crack = results.cracks[request.experiment];
      if (const double time = best[n].crack_time; !std::isnan(time))
      {
        const Response response = all.part(first, 1);
        const Estimate found = response.band({time}, uncertainty).front();
        crack = {time, found.low < 0 ? 0 : found.low, found.high};
        is_open |= response.is_open(uncertainty);
        continue;
      }
      const Response nearness = all.part(first + 1, request.times.size());
      crack.low = earliest_time_at(nearness.band(request.times, uncertainty), 1);
      is_open |= nearness.is_open(uncertainty);
      if (const std::string name = comparison.problem.experiments[request.experiment].name();
          !best[n].failure.empty())
        results.findings.push_back("The search for a crack" + (name.empty() ? "" : " with " + name) +
                                   " ends at " + results.time_scale.span(best[n].end_time) + ": " +
                                   best[n].failure);
    }
    return is_open;
  }
} // namespace pitfront::fit
