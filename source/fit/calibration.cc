#include <pitfront/base/errors.h>
#include <pitfront/fit/calibration.h>
#include <pitfront/input/text/text.h>

#include "findings.h"
#include "forecast.h"
#include "inspections/leak_forecast.h"
#include "search.h"

#include <algorithm>
#include <numeric>

namespace pitfront::fit
{
  namespace
  {
    using Stage = Comparison::Stage;

    /// A search that ends more standard errors than this from the least of the linear model has stalled.
    constexpr double stalled_distance = 3;

    SearchResult require(std::optional<SearchResult> result, const Comparison &comparison,
                         const Vector &position, Stage stage)
    {
      if (result)
        return std::move(*result);
      std::string reason = "its pit grows far deeper than any that was measured.";
      const std::vector<Trace> traces = comparison.run({position}, comparison.requests(stage))[0];
      for (const Trace &trace : traces)
        if (!trace.failure.empty())
          reason = trace.failure;
      throw RunError(stage == Stage::coarse
                         ? "No run reaches the measurements, at any values that were tried. At the start: " +
                               reason
                         : "The best values of the coarse mesh fail on the case's own: " + reason);
    }

    void add_points(const Comparison &comparison, const Linearization &best, FitResults &results)
    {
      const Vector predicted = comparison.predictions(best.position, Stage::fine);
      auto series = results.series.begin();
      Eigen::Index row = 0;
      for (std::size_t e = 0; e < comparison.problem.experiments.size(); ++e)
        for (const Observation &one : comparison.problem.experiments[e].observations)
        {
          while (series->experiment != e || series->measure != name_of(one.measure))
            ++series;
          series->points.push_back(
              {one.time, one.value, one.uncertainty, predicted[row], -best.residuals[row]});
          results.has_uncertainties |= !std::isnan(one.uncertainty);
          ++row;
        }
    }

    /// To the second digit of the error.
    std::string rounded_like(double value, double error)
    {
      const double digits = std::floor(std::log10(std::abs(value))) - std::floor(std::log10(error)) + 2;
      return rounded(value, std::isfinite(digits) ? static_cast<int>(std::clamp(digits, 1.0, 8.0)) : 4);
    }

    std::string describe(const FitResults::Key &key)
    {
      const std::string unit = (key.unit.empty() ? "" : " ") + key.unit;
      if (key.status == FitResults::Key::Status::undetermined)
        return key.path + " is undetermined";
      if (key.status == FitResults::Key::Status::on_bound)
        return key.path + " = " + format_number(key.value) + unit + ", on its bound";
      const auto text = [&](double value) { return rounded_like(value, key.standard_error); };
      return key.path + " = " + text(key.value) + " +- " + rounded(key.standard_error, 2) + unit +
             " (95%: " + text(key.low) + " to " + text(key.high) + ")";
    }

    /// Such as "at 78 years (95%: 70 years to 85 years)".
    std::string describe(const FitResults::Interval &time, const TimeScale &scale)
    {
      const auto when = [&](double one)
      { return (scale.moment(one) == scale.span(one) ? "at " : "on ") + scale.moment(one); };
      if (std::isnan(time.value))
        return "not reached in the forecast" +
               (std::isnan(time.low) ? "" : ", but its band reaches it " + when(time.low));
      return "reached " + when(time.value) +
             (std::isnan(time.low)
                  ? ""
                  : " (95%: " + scale.moment(time.low) + " to " +
                        (std::isnan(time.high) ? "beyond the forecast" : scale.moment(time.high)) + ")");
    }

    /// When a fate is met. `subject(e)` names it for an experiment, and is empty if that cannot meet it.
    void add_fate(const FitResults &results, const std::vector<FitResults::Interval> &times,
                  const FitResults::Interval &first, const std::function<std::string(std::size_t)> &subject,
                  std::vector<std::string> &lines)
    {
      constexpr std::size_t most_pits = 5;
      std::vector<std::size_t> order(times.size());
      std::iota(order.begin(), order.end(), 0);
      if (results.inspections)
      {
        lines.push_back("  " + subject(0) + " is " + describe(first, results.time_scale) +
                        " by the first of the pits");
        std::stable_sort(order.begin(), order.end(),
                         [&](auto a, auto b)
                         { return times[a].value < std::fmin(times[b].value, HUGE_VAL); });
        order.resize(std::min(order.size(), most_pits));
      }
      for (const std::size_t e : order)
      {
        const std::string &name = results.experiments[e].name,
                          reached = describe(times[e], results.time_scale);
        if (results.inspections)
          lines.emplace_back("    Pit ").append(name).append(": ").append(reached);
        else if (!subject(e).empty())
          lines.push_back("  " + subject(e) + " is " + reached + (name.empty() ? "" : " with " + name));
      }
    }

    void add_perforations(const FitResults &results, std::vector<std::string> &lines)
    {
      std::vector<FitResults::Interval> times;
      for (const FitResults::Experiment &one : results.experiments)
        times.push_back({one.time, one.earliest, one.latest});
      const auto subject = [&](std::size_t e) -> std::string
      {
        if (results.inspections && !results.stop_depths.empty())
          return "The back of the wall";
        const double depth = results.stop_depth_of(e);
        return std::isnan(depth) ? "" : "A depth of " + rounded(depth) + " um";
      };
      add_fate(results, times, results.inspections ? results.inspections->first_leak : FitResults::Interval(),
               subject, lines);
    }

    void add_cracks(const FitResults &results, std::vector<std::string> &lines)
    {
      const bool has_first = results.inspections && results.inspections->first_crack;
      add_fate(
          results, results.cracks,
          has_first ? results.inspections->first_crack->time : FitResults::Interval(),
          [](std::size_t) { return "The start of a crack"; }, lines);
    }
  } // namespace

  FitResults calibrate(const FitProblem &problem, const Runner &runner, const Say &say)
  {
    if (!problem.pits.empty())
      return forecast_leaks(problem, runner, say);
    const Comparison comparison(problem, runner);
    const SearchObserver observer = [&](const Vector &position, const Vector &residuals)
    {
      std::string line = "  misfit " + rounded(100 * comparison.relative_misfit(residuals), 3) + "%";
      const std::vector<double> values = comparison.values_at(position);
      for (std::size_t k = 0; k < values.size(); ++k)
        line += (k == 0 ? " at " : ", ") + problem.keys[k].path + " = " + rounded(values[k], 5);
      say(line);
    };
    const int faces = comparison.base.mesh.faces_per_pit;

    say("Searching with " + std::to_string(coarse_faces(faces)) + " faces per pit");
    const Vector start = comparison.start();
    const Linearization coarse =
        require(search_widely(comparison.least_squares(Stage::coarse), start, observer), comparison, start,
                Stage::coarse)
            .best;

    say("Refining with " + std::to_string(faces) + " faces per pit");
    const LeastSquares fine = comparison.least_squares(Stage::fine);
    const auto [best, has_settled] =
        require(search(fine, coarse, observer), comparison, coarse.position, Stage::fine);

    say("Estimating the errors, and forecasting");
    const Forecast forecast(comparison, best);
    const Uncertainty uncertainty =
        estimate_uncertainty(fine, best, forecast.second_jacobian(), comparison.error_model(coarse.position));

    FitResults results;
    results.time_scale = problem.time_scale;
    results.misfit = comparison.relative_misfit(best.residuals);
    results.has_converged = has_settled && !(uncertainty.distance > stalled_distance);
    if (!results.has_converged)
      results.findings.emplace_back(
          "The search did not converge, so better values may exist, and the errors are "
          "doubtful. Start it again from these values, or narrow the ranges.");
    describe_keys(comparison, best.position, uncertainty, results);
    forecast.describe(uncertainty, results);
    add_points(comparison, best, results);
    return results;
  }

  std::vector<std::string> conclusions(const FitResults &results)
  {
    std::vector<std::string> lines = {
        "\nThe misfit is " + rounded(100 * results.misfit, 3) + "%, after " + std::to_string(results.runs) +
        " runs" +
        (results.failed_runs > 0 ? ", of which " + std::to_string(results.failed_runs) + " failed." : ".")};
    for (const FitResults::Key &key : results.keys)
      lines.push_back("  " + describe(key));
    if (!std::isnan(results.stop_depth))
      add_perforations(results, lines);
    if (!results.cracks.empty())
      add_cracks(results, lines);
    lines.insert(lines.end(), results.findings.begin(), results.findings.end());
    return lines;
  }
} // namespace pitfront::fit
