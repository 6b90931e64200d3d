#include "leak_forecast.h"

#include <pitfront/input/fit/range.h>
#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

#include "first_time.h"

#include <algorithm>
#include <numeric>

namespace pitfront::fit
{
  namespace
  {
    using Status = FitResults::Key::Status;

    constexpr int curve_steps = 48;

    /// The bands of the depths take one draw in so many.
    constexpr std::size_t band_stride = 4;

    /// A depth that is so many standard deviations from its curve is not explained.
    constexpr double outlying = 4;

    /// The share by which the depth of a real run may differ from the table without a finding.
    constexpr double table_tolerance = 0.01;

    /// The same for the age at which it cracks.
    constexpr double crack_tolerance = 0.03;

    class LeakForecast
    {
    public:
      LeakForecast(const Histories &histories_, Posterior posterior)
          : histories(histories_), problem(histories.problem), base(problem.case_with({})),
            draws(std::move(posterior.draws)), order(problem.pits.size()),
            scatter(draws, [](const Draw &draw) { return draw.scatter; })
      {
        results.has_converged = posterior.has_converged;
        results.time_scale = problem.time_scale;
        results.has_uncertainties = histories.has_uncertainties;
        for (std::size_t d = 0; d < draws.size(); d += band_stride)
          fewer_draws.push_back(draws[d]);

        std::vector<std::pair<double, double>> urgencies;
        for (std::size_t p = 0; p < order.size(); ++p)
        {
          const Sample &times =
              leaks.emplace_back(draws, [&](const Draw &draw) { return leak_time(p, draw); });
          urgencies.emplace_back(std::fmin(times.quantile(0.5), HUGE_VAL),
                                 -depth(p, base.time.end_time).value);
        }
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(),
                         [&](auto a, auto b) { return urgencies[a] < urgencies[b]; });
      }

      FitResults describe(const Runner &runner)
      {
        add_shared_keys();
        add_pits();
        add_first_leak();
        explain_own_keys();
        explain_residuals();
        check_against_a_run(runner);
        add_cracks(runner);
        for (const std::string &failure : histories.failures())
          results.findings.push_back(failure + " Depths beyond that are extrapolated.");
        if (!results.has_converged)
          results.findings.emplace_back("The sampling did not converge, so the intervals are doubtful. Fix a "
                                        "shared key, or narrow the ranges.");
        return std::move(results);
      }

    private:
      Histories::History history(std::size_t pit, const Draw &draw) const
      {
        return histories.of(pit, draw.common, draw.own.col(static_cast<Eigen::Index>(pit)));
      }

      std::vector<double> values(std::size_t pit, const Draw &draw) const
      {
        return histories.values(pit, draw.common, draw.own.col(static_cast<Eigen::Index>(pit)));
      }

      /// Infinite after the end time.
      double leak_time(std::size_t pit, const Draw &draw) const
      {
        const double time = history(pit, draw).time_at(histories.table_of(pit).wall);
        return time <= base.time.end_time ? time : HUGE_VAL;
      }

      /// Infinite after the end time, and after the pit has leaked.
      double crack_time(std::size_t pit, const Draw &draw) const
      {
        const double time =
            histories.crack_time(pit, draw.common, draw.own.col(static_cast<Eigen::Index>(pit)));
        return time <= std::min(base.time.end_time, leak_time(pit, draw)) ? time : HUGE_VAL;
      }

      /// The draw in which a quantity has its median, which has to be finite.
      const Draw &median_draw(const Sample &sample) const
      {
        return draws[std::find(sample.values.begin(), sample.values.end(), sample.quantile(0.5)) -
                     sample.values.begin()];
      }

      FitResults::Interval depth(std::size_t pit, double time) const
      {
        return Sample(fewer_draws, [&](const Draw &draw) { return history(pit, draw).depth_at(time); })
            .interval();
      }

      void add_shared_keys()
      {
        std::vector<Sample> places;
        for (Eigen::Index k = 0; k < histories.shared_count; ++k)
        {
          const FittedKey &given = problem.keys[k];
          const SearchRange range(given);
          const Sample &place = places.emplace_back(draws, [=](const Draw &draw) { return draw.common[k]; });
          const auto [middle, low, high] = place.interval();
          FitResults::Key &key = results.keys.emplace_back(FitResults::Key{
              given.path, given.unit, given.low, given.high, given.start, range.value_at(middle)});
          if (high - low > 0.8)
            results.findings.push_back(key.path + " is undetermined: the depths hardly narrow its range. The "
                                                  "forecast allows for all of that range.");
          else if (std::min(middle, 1 - middle) < 1.5 * place.deviation())
          {
            key.status = Status::on_bound;
            results.findings.push_back(
                key.path + " ends on its " + (middle < 0.5 ? "lower" : "upper") +
                " bound, or near it. The best value may lie beyond, so widen its range.");
          }
          else
          {
            key.status = Status::determined;
            key.standard_error = place.deviation() * range.slope_at(middle);
            key.low = range.value_at(low);
            key.high = range.value_at(high);
          }
        }
        for (const Sample &one : places)
        {
          std::vector<double> &row = results.correlations.emplace_back();
          for (const Sample &other : places)
            row.push_back(one.covariance(other) / (one.deviation() * other.deviation()));
        }
      }

      FitResults::Series series_of(std::size_t pit) const
      {
        FitResults::Series series{
            results.series.size(), name_of(Measure::depth), unit_of(Measure::depth, base.domain), {}, {}};
        const std::vector<Observation> &observations = problem.pits[pit].observations;
        for (std::size_t i = 0; i < observations.size(); ++i)
        {
          const Sample residual(fewer_draws, [&](const Draw &draw)
                                { return -histories.residual(pit, i, history(pit, draw)); });
          const Observation &one = observations[i];
          series.points.push_back(
              {one.time, one.value, one.uncertainty, depth(pit, one.time).value, residual.quantile(0.5)});
        }
        const double end =
            std::max(std::fmin(leaks[pit].quantile(0.5), base.time.end_time), observations.back().time);
        for (int i = 0; i <= curve_steps; ++i)
        {
          const double time = end * i / curve_steps;
          const auto [value, low, high] = depth(pit, time);
          series.curve.push_back({time, value, low, high});
        }
        return series;
      }

      void add_pits()
      {
        FitResults::Inspections &inspections = results.inspections.emplace(FitResults::Inspections());
        inspections.end_time = base.time.end_time;
        for (const FittedKey &key : problem.keys)
          if (key.is_own)
            inspections.own_keys.emplace_back(key.path, key.unit);
        for (const std::size_t p : order)
        {
          const InspectedPit &given = problem.pits[p];
          const std::string settings = problem.experiments[given.experiment].name();
          const auto [time, earliest, latest] = leaks[p].interval();
          results.experiments.push_back(
              {given.name + (settings.empty() ? "" : " (" + settings + ")"), time, earliest, latest});
          results.series.push_back(series_of(p));

          FitResults::Inspections::Pit &pit = inspections.pits.emplace_back();
          pit.last_depth = given.observations.back().value;
          for (std::size_t k = histories.shared_count; k < problem.keys.size(); ++k)
            pit.values.push_back(
                Sample(draws, [&](const Draw &draw) { return values(p, draw)[k]; }).interval());
          if (problem.start_time)
            pit.start = Sample(draws, [&](const Draw &draw) { return history(p, draw).start; }).interval();
        }
      }

      void add_first_leak()
      {
        std::vector<Sample> times;
        std::vector<double> walls;
        for (const std::size_t p : order)
        {
          times.push_back(leaks[p]);
          walls.push_back(histories.table_of(p).wall);
        }
        results.set_stop_depths(walls);
        const FitResults::First first = first_of(times, problem, base.time.end_time);
        FitResults::Inspections &inspections = *results.inspections;
        inspections.first_leak = first.time;
        inspections.chances = first.chances;
        for (std::size_t n = 0; n < order.size(); ++n)
          inspections.pits[n].chance_of_first = first.shares[n];
      }

      void add_cracks(const Runner &runner)
      {
        if (std::none_of(order.begin(), order.end(), [&](auto p) { return histories.table_of(p).may_crack; }))
          return;
        std::vector<Sample> times;
        for (const std::size_t p : order)
          results.cracks.push_back(
              times.emplace_back(draws, [&](const Draw &draw) { return crack_time(p, draw); }).interval());
        const std::vector<double> &shares =
            results.inspections->first_crack.emplace(first_of(times, problem, base.time.end_time)).shares;
        if (const auto n = std::max_element(shares.begin(), shares.end()) - shares.begin();
            !std::isnan(results.cracks[n].value))
          check_crack(order[n], median_draw(times[n]), runner);
      }

      /// Runs a pit to its crack.
      void check_crack(std::size_t pit, const Draw &draw, const Runner &runner)
      {
        const double expected = crack_time(pit, draw) - history(pit, draw).start;
        if (!(expected > 0))
          return;
        const Trace trace = runner({{problem.pits[pit].experiment,
                                     values(pit, draw),
                                     false,
                                     {2 * expected},
                                     HUGE_VAL,
                                     Cracks::end_it}})[0];
        if (std::abs(trace.crack_time / expected - 1) <= crack_tolerance)
          return;
        const TimeScale &scale = problem.time_scale;
        results.findings.push_back(
            "A run of the pit that cracks first differs from its forecast, which is interpolated between "
            "runs: it " +
            (std::isnan(trace.crack_time) ? "has no crack by an age of " + scale.span(trace.end_time)
                                          : "cracks at an age of " + scale.span(trace.crack_time)) +
            ", against " + scale.span(expected) + ". Narrow the ranges, or raise Mesh/Faces per pit.");
      }

      /// Such as "the pits 3, 17 and 12 more", for those of the results that `is_it` picks by their number.
      template <typename Predicate>
      std::string pits_where(Predicate is_it) const
      {
        constexpr std::size_t most_named = 5;
        std::vector<std::string> names;
        for (std::size_t n = 0; n < order.size(); ++n)
          if (is_it(n))
            names.push_back(results.experiments[n].name);
        const std::size_t count = names.size();
        names.resize(std::min(count, most_named));
        return count == 0
                   ? ""
                   : (count == 1 ? "the pit " : "the pits ") + joined(names, ", ") +
                         (count > most_named ? " and " + std::to_string(count - most_named) + " more" : "");
      }

      void explain_own_keys()
      {
        for (std::size_t k = 0; k < results.inspections->own_keys.size(); ++k)
        {
          const FittedKey &key = problem.keys[histories.shared_count + k];
          const auto is_on_bound = [&](std::size_t n)
          {
            const double value = results.inspections->pits[n].values[k].value;
            return value == key.low || value == key.high;
          };
          if (const std::string pits = pits_where(is_on_bound); !pits.empty())
            results.findings.push_back(key.path + " ends on its bound for " + pits +
                                       ". Widen its range, since a pit that is held back leaks too late.");
        }
      }

      void explain_residuals()
      {
        double squares = 0, sizes = 0;
        for (const FitResults::Series &series : results.series)
          for (const FitResults::Series::Point &point : series.points)
          {
            squares += point.residual * point.residual;
            sizes += std::pow(
                std::isnan(point.uncertainty) ? 1 : std::max(1.0, point.value / point.uncertainty), 2);
          }
        results.misfit = std::sqrt(squares / sizes);
        const auto unknowns =
            histories.shared_count + histories.own_count * static_cast<Eigen::Index>(order.size());
        results.degrees_of_freedom =
            std::max(0, static_cast<int>(problem.observation_count()) - static_cast<int>(unknowns));

        const double factor = scatter.quantile(0.5);
        if (histories.has_uncertainties && scatter.quantile(0.01) > 1.05)
          results.findings.push_back(
              "The residuals are " + rounded(factor, 3) +
              " times the stated uncertainties, and the errors are widened by as much.");
        const auto strays = [&](std::size_t n)
        {
          const auto &points = results.series[n].points;
          double sum = 0, greatest = 0;
          for (const FitResults::Series::Point &one : points)
          {
            sum += one.residual;
            greatest = std::max(greatest, std::abs(one.residual));
          }
          // Curves that pass wholly above or below their depths widen the scatter, which must not excuse
          // them.
          const double offset = std::abs(sum) / static_cast<double>(points.size());
          return greatest > outlying * factor || (histories.has_uncertainties && offset > outlying);
        };
        if (const std::string pits = pits_where(strays); !pits.empty())
          results.findings.push_back("The model does not follow the depths of " + pits +
                                     ". Check them, and do not rely on that forecast.");
      }

      /// Runs the first pit with the draw in which it has its median depth at its time of perforation.
      void check_against_a_run(const Runner &runner)
      {
        const std::size_t pit = order[0];
        const double time = results.series[0].curve.back().time;
        const Sample depths(draws, [&](const Draw &draw) { return history(pit, draw).depth_at(time); });
        const double expected = depths.quantile(0.5);
        const Draw &draw = median_draw(depths);
        const Request request{
            problem.pits[pit].experiment, values(pit, draw), false, {time - history(pit, draw).start}};
        results.inspections->case_values = request.values;
        results.inspections->case_experiment = request.experiment;
        if (!(request.times[0] > 0))
          return;
        const Trace trace = runner({request})[0];

        // A pit that the load assists cannot pass the back face, so it is judged by when it gets there.
        const double error = results.inspections->table_error =
            std::abs((trace.reached_depth ? trace.end_time / request.times[0]
                                          : trace.at(0, Measure::depth) / expected) -
                     1);
        if (std::isnan(error))
          results.findings.push_back("The run that checks the forecast of the first pit failed: " +
                                     trace.failure);
        else if (error > table_tolerance)
          results.findings.push_back(
              "A run of the first pit differs by " + rounded(100 * error, 2) +
              "% in depth from its forecast, which is interpolated between runs. Narrow the "
              "ranges, or raise Mesh/Faces per pit.");
      }

      const Histories &histories;
      const FitProblem &problem;
      const Parameters base;
      std::vector<Draw> draws, fewer_draws;

      /// The numbers of the pits, from the most urgent on, and the time at which each pit leaks.
      std::vector<std::size_t> order;
      std::vector<Sample> leaks;

      Sample scatter;
      FitResults results;
    };
  } // namespace

  FitResults forecast_leaks(const FitProblem &problem, const Runner &runner, const Say &say)
  {
    say("Running the case over the ranges of its keys");
    const Histories histories(problem, runner, say);
    say("Fitting the pits, and forecasting");
    return LeakForecast(histories, sample_posterior(histories)).describe(runner);
  }
} // namespace pitfront::fit
