#include "forecast.h"

#include <pitfront/input/text/text.h>

#include "crack_forecast.h"

#include <algorithm>

namespace pitfront::fit
{
  namespace
  {
    constexpr double other_step = 1.6;
    constexpr double fewest_times = 48, most_times = 200;

    /// The speed at the time of perforation is a difference over this share of that time.
    constexpr double last_stretch = 0.02;

    /// Adds times up to the horizon, among which are the case's output times unless those are too many.
    void add_even_times(std::vector<double> &times, double horizon, double interval)
    {
      const double count = horizon / interval;
      const double step =
          count > most_times ? horizon / most_times : interval / std::ceil(fewest_times / count);
      const std::vector<double> given = times;
      const auto is_near = [&](double time)
      {
        const auto next = std::lower_bound(given.begin(), given.end(), time - 1e-6 * step);
        return next != given.end() && *next < time + 1e-6 * step;
      };
      for (int i = 0; i * step < horizon; ++i)
        if (!is_near(i * step))
          times.push_back(i * step);
    }

    void sort_times(std::vector<double> &times)
    {
      std::sort(times.begin(), times.end());
      times.erase(std::unique(times.begin(), times.end()), times.end());
    }

    /// Where the curves end that lead to a perforation. A run cannot be relied on to get to a barrier.
    double last_time(double perforation, const Comparison::Ends &ends)
    {
      return ends.is_barrier ? (1 - last_stretch) * perforation : perforation;
    }

    /// The interval of the time at which the depth is reached, from the band of the depth.
    void bracket(const std::vector<Estimate> &curve, const Comparison::Ends &ends,
                 FitResults::Experiment &experiment)
    {
      const auto at = [&](double time)
      { return std::find_if(curve.begin(), curve.end(), [=](auto &one) { return one.time == time; }); };
      const double last = last_time(experiment.time, ends);
      const auto end = at(last), before = at((1 - last_stretch) * last);
      if (end != curve.end() && before != curve.end() && end->value > before->value)
      {
        const double spread = std::log(end->high / end->value) * std::log(end->time / before->time) /
                              std::log(end->value / before->value);
        experiment.earliest = experiment.time * std::exp(-spread);
        experiment.latest = experiment.time * std::exp(spread);
      }
      else
        experiment.earliest = earliest_time_at(curve, ends.depth.value_or(NAN));
    }
  } // namespace

  Forecast::Forecast(const Comparison &comparison_, const Linearization &best)
      : comparison(comparison_), position(best.position)
  {
    plan();
    const std::vector<Trace> traces = comparison.run({best.position}, pattern)[0];
    for (std::size_t e = 0; e < traces.size(); ++e)
      if (!traces[e].failure.empty())
        failures[e] = traces[e].failure;
    const Model model = comparison.model(pattern, [this](auto &runs) { return outputs(runs); });
    const Vector values = outputs(traces), steps = other_step * best.steps;
    response = {values, differentiate(model, position, values, steps), steps};
    const Matrix top = response.slopes.topRows(best.residuals.size());
    jacobian = top.array().isNaN().select(best.jacobian, top);
  }

  void Forecast::plan()
  {
    const Parameters &base = comparison.base;
    pattern = comparison.requests(Comparison::Stage::fine);
    perforations.assign(pattern.size(), NAN);
    failures.resize(pattern.size());
    std::vector<Request> to_the_depth;
    for (std::size_t e = 0; e < pattern.size(); ++e)
      if (const std::optional<double> depth = comparison.ends[e].depth)
        to_the_depth.push_back({e, {}, false, {base.time.end_time}, *depth});
    const std::vector<Trace> scouts = comparison.run({position}, to_the_depth)[0];

    auto scout = scouts.begin();
    auto first = static_cast<Eigen::Index>(comparison.problem.observation_count());
    for (Request &request : pattern)
    {
      const std::size_t e = request.experiment;
      std::vector<double> &times = request.times;
      double end = base.time.end_time;
      if (comparison.ends[e].depth)
      {
        const Trace &trace = *scout++;
        failures[e] = trace.failure;
        end = trace.end_time;
        if (trace.reached_depth)
        {
          perforations[e] = end;
          end = last_time(end, comparison.ends[e]);
          times.push_back((1 - last_stretch) * end);
        }
      }
      times.push_back(end);
      sort_times(times);
      add_even_times(times, times.back(),
                     base.output.times_per_decade ? base.time.end_time / 12 : output_interval(base));
      sort_times(times);
      request.stop_depth = INFINITY;

      const std::vector<Observation> &observations = comparison.problem.experiments[e].observations;
      for (const Measure measure : all_measures)
        if (measure == Measure::depth || std::any_of(observations.begin(), observations.end(),
                                                     [=](auto &one) { return one.measure == measure; }))
        {
          curves.push_back({e, measure, first});
          first += static_cast<Eigen::Index>(times.size());
        }
    }
  }

  Vector Forecast::outputs(const std::vector<Trace> &traces) const
  {
    const Vector residuals =
        comparison.residuals(comparison.predictions(pattern, traces), Comparison::Stage::fine);
    Vector all(curves.back().first + pattern.back().times.size());
    all.head(residuals.size()) = residuals;
    for (const auto &[experiment, measure, first] : curves)
      for (std::size_t row = 0; row < pattern[experiment].times.size(); ++row)
        all[first + static_cast<Eigen::Index>(row)] = traces[experiment].at(row, measure);
    return all;
  }

  void Forecast::describe(const Uncertainty &uncertainty, FitResults &results) const
  {
    std::vector<double> depths;
    for (const Comparison::Ends &ends : comparison.ends)
      depths.push_back(ends.depth.value_or(NAN));
    results.set_stop_depths(depths);
    bool is_open = forecast_cracks(comparison, position, response.steps, uncertainty, results);
    for (const Curve &curve : curves)
    {
      const std::vector<double> &times = pattern[curve.experiment].times;
      const Response own = response.part(curve.first, times.size());
      const std::vector<Estimate> estimates =
          own.band(times, uncertainty, curve.measure == Measure::potential);
      is_open |= own.is_open(uncertainty);
      results.series.push_back({curve.experiment,
                                name_of(curve.measure),
                                unit_of(curve.measure, comparison.base.domain),
                                {},
                                estimates});
      if (curve.measure != Measure::depth)
        continue;
      const std::string name = comparison.problem.experiments[curve.experiment].name();
      results.experiments.push_back({name, perforations[curve.experiment]});
      bracket(estimates, comparison.ends[curve.experiment], results.experiments.back());
      if (const std::string &failure = failures[curve.experiment]; !failure.empty())
        results.findings.emplace_back("The forecast")
            .append(name.empty() ? "" : " for " + name)
            .append(" ends at " + results.time_scale.span(estimates.empty() ? 0 : estimates.back().time) +
                    ": ")
            .append(failure);
    }
    if (is_open)
      results.findings.emplace_back(
          "Some of the forecast depends on what the data leave undetermined. That part "
          "has no band, and is only one of many that fit as well.");
  }
} // namespace pitfront::fit
