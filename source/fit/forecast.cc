#include "forecast.h"

#include <pitfront/input/text/text.h>

#include <algorithm>

namespace pitfront::fit
{
  namespace
  {
    using Estimate = FitResults::Series::Estimate;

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

    /// The interval of the time at which the depth is reached, from the band of the depth.
    void bracket(const std::vector<Estimate> &curve, double depth, FitResults::Experiment &experiment)
    {
      const auto at = [&](double time)
      { return std::find_if(curve.begin(), curve.end(), [=](auto &one) { return one.time == time; }); };
      const auto end = at(experiment.time), before = at((1 - last_stretch) * experiment.time);
      if (end != curve.end() && before != curve.end() && end->value > before->value)
      {
        const double spread = std::log(end->high / end->value) * std::log(end->time / before->time) /
                              std::log(end->value / before->value);
        experiment.earliest = end->time * std::exp(-spread);
        experiment.latest = end->time * std::exp(spread);
      }
      else if (const auto first =
                   std::find_if(curve.begin(), curve.end(), [=](auto &one) { return one.high >= depth; });
               first != curve.end() && first != curve.begin())
      {
        const Estimate &last = *(first - 1);
        experiment.earliest =
            last.time + (first->time - last.time) * (depth - last.high) / (first->high - last.high);
      }
    }
  } // namespace

  Forecast::Forecast(const Comparison &comparison_, const Linearization &best)
      : comparison(comparison_), steps(other_step * best.steps)
  {
    plan(best.position);
    const Model model = [this](const std::vector<Vector> &positions)
    {
      std::vector<Vector> all;
      for (const std::vector<Trace> &traces : comparison.run(positions, pattern))
        all.push_back(outputs(traces));
      return all;
    };
    const std::vector<Trace> traces = comparison.run({best.position}, pattern)[0];
    for (std::size_t e = 0; e < traces.size(); ++e)
      if (!traces[e].failure.empty())
        failures[e] = traces[e].failure;
    values = outputs(traces);
    derivatives = differentiate(model, best.position, values, steps);
    const Matrix top = derivatives.topRows(best.residuals.size());
    jacobian = top.array().isNaN().select(best.jacobian, top);
  }

  void Forecast::plan(const Vector &position)
  {
    const Parameters &base = comparison.base;
    pattern = comparison.requests(Comparison::Stage::fine);
    perforations.assign(pattern.size(), NAN);
    failures.resize(pattern.size());
    std::vector<Trace> scouts;
    if (base.stop.depth)
    {
      std::vector<Request> to_the_depth;
      for (const Request &request : pattern)
        to_the_depth.push_back({request.experiment, {}, false, {base.time.end_time}, *base.stop.depth});
      scouts = comparison.run({position}, to_the_depth)[0];
    }

    auto first = static_cast<Eigen::Index>(comparison.problem.observation_count());
    for (Request &request : pattern)
    {
      const std::size_t e = request.experiment;
      std::vector<double> &times = request.times;
      const double end = scouts.empty() ? base.time.end_time : scouts[e].end_time;
      if (!scouts.empty())
        failures[e] = scouts[e].failure;
      if (!scouts.empty() && scouts[e].reached_depth)
      {
        perforations[e] = end;
        times.push_back((1 - last_stretch) * end);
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

  FitResults::Series Forecast::band(const Curve &curve, const Uncertainty &uncertainty, bool &is_open) const
  {
    const std::vector<double> &times = pattern[curve.experiment].times;
    const auto count = static_cast<Eigen::Index>(times.size());
    const Vector own = values.segment(curve.first, count);
    const Matrix slopes = derivatives.middleRows(curve.first, count);
    const Vector spreads = uncertainty.quantile * uncertainty.propagate(slopes);
    const bool has_no_band = uncertainty.leaves_open(slopes.array().isNaN().select(0, slopes),
                                                     own.array().isNaN().select(0, own), steps);
    is_open |= has_no_band;

    FitResults::Series series{
        curve.experiment, name_of(curve.measure), unit_of(curve.measure, comparison.base.domain), {}, {}};
    for (Eigen::Index i = 0; i < count && !std::isnan(own[i]); ++i)
    {
      const double value = own[i], spread = has_no_band ? NAN : spreads[i];
      if (curve.measure == Measure::potential || value <= 0)
        series.curve.push_back({times[i], value, value - spread, value + spread});
      else
        series.curve.push_back(
            {times[i], value, value * std::exp(-spread / value), value * std::exp(spread / value)});
    }
    return series;
  }

  void Forecast::describe(const Uncertainty &uncertainty, FitResults &results) const
  {
    results.stop_depth = comparison.base.stop.depth.value_or(NAN);
    bool is_open = false;
    for (const Curve &curve : curves)
    {
      const std::vector<Estimate> &estimates =
          results.series.emplace_back(band(curve, uncertainty, is_open)).curve;
      if (curve.measure != Measure::depth)
        continue;
      const std::string name = comparison.problem.experiments[curve.experiment].name();
      results.experiments.push_back({name, perforations[curve.experiment]});
      bracket(estimates, results.stop_depth, results.experiments.back());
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
