#include "growth_table.h"

#include <pitfront/base/errors.h>
#include <pitfront/input/fit/range.h>
#include <pitfront/input/text/text.h>

#include <algorithm>

namespace pitfront::fit
{
  namespace
  {
    constexpr double ages_per_decade = 16;
    constexpr double tolerance = 0.003;
    constexpr std::size_t first_count = 5, greatest_count = 33, most_nodes = 405;

    /// Runs go this far beyond the wall, so that the nodes round a pit that leaks have real depths.
    constexpr double overshoot = 1.5;

    /// Lagrange's, for the nodes 0 to 3.
    std::array<double, 4> cubic_weights(double x)
    {
      return {-(x - 1) * (x - 2) * (x - 3) / 6, x * (x - 2) * (x - 3) / 2, -x * (x - 1) * (x - 3) / 2,
              x * (x - 1) * (x - 2) / 6};
    }

    /// Beyond the end of the run, the nearness grows as a stress intensity does, with the root of the depth.
    std::vector<double> log_nearness(const Trace &trace, const std::vector<double> &log_depths)
    {
      // That of a pit under compression is 0.
      constexpr double least = 1e-6;
      std::vector<double> logs;
      for (const double ratio : trace.nearness)
        logs.push_back(std::log(std::max(ratio, least)));
      for (std::size_t i = logs.size(); i < log_depths.size(); ++i)
        logs.push_back(logs.back() + (log_depths[i] - log_depths[i - 1]) / 2);
      return logs;
    }
  } // namespace

  double GrowthTable::Curve::log_value(std::size_t age) const
  {
    double sum = 0;
    for (std::size_t n = 0; n < count; ++n)
      sum += weights[n] * nodes[n][age];
    return sum;
  }

  double GrowthTable::Curve::depth_at(double age) const
  {
    const std::vector<double> &at = *ages;
    if (age < 0)
      return 0;
    const double steps = age < at[1] ? age / at[1] : 1 + ages_per_decade * std::log10(age / at[1]);
    const std::size_t i = std::min(static_cast<std::size_t>(steps), at.size() - 2);
    const double share = steps - static_cast<double>(i);
    return std::exp((1 - share) * log_value(i) + share * log_value(i + 1));
  }

  double GrowthTable::Curve::age_at(double depth) const
  {
    const double wanted = std::log(depth);
    std::size_t low = 0, high = ages->size() - 1;
    if (log_value(high) < wanted)
      return INFINITY;
    if (log_value(low) >= wanted)
      return 0;
    while (high > low + 1)
    {
      const std::size_t middle = (low + high) / 2;
      (log_value(middle) < wanted ? low : high) = middle;
    }
    return age_after(low, wanted);
  }

  double GrowthTable::Curve::age_after(std::size_t age, double wanted) const
  {
    const std::vector<double> &at = *ages;
    const double share = (wanted - log_value(age)) / (log_value(age + 1) - log_value(age));
    return age == 0 ? share * at[1] : at[age] * std::pow(at[age + 1] / at[age], share);
  }

  GrowthTable::GrowthTable(const FitProblem &problem_, std::size_t experiment_, const Runner &runner,
                           const Say &say)
      : problem(problem_), experiment(experiment_), counts(problem.keys.size(), first_count)
  {
    const Parameters base = problem.case_with(problem.experiments[experiment].settings);
    deepest = wall = base.greatest_depth().value_or(0);
    may_crack = base.cracking.exists();
    double youngest = 1e-4 * base.time.end_time;
    for (const Observation &one : problem.experiments[experiment].observations)
    {
      shallowest = std::min(shallowest, one.value);
      deepest = std::max(deepest, one.value);
      youngest = std::min(youngest, one.time > 0 ? one.time / 10 : youngest);
    }
    stop_depth = overshoot * deepest;
    if (base.load.exists() && (may_crack || base.load.assists_dissolution))
      stop_depth = std::min(stop_depth, base.load.thickness.value_or(stop_depth));
    ages = {0};
    for (auto i = static_cast<int>(std::ceil(ages_per_decade * std::log10(base.time.end_time / youngest)));
         i >= 0; --i)
      ages.push_back(base.time.end_time * std::pow(10, -i / ages_per_decade));

    for (bool is_refined = true; is_refined;)
    {
      fill(runner);
      std::vector<double> errors;
      for (std::size_t k = 0; k < counts.size(); ++k)
        errors.push_back(
            std::max(error_along(k, grid, shallowest, deepest), error_along(k, crack_grid, 1, 1)));
      say("  " + std::to_string(grid.size()) + (grid.size() == 1 ? " run" : " runs") +
          (errors.empty() ? ""
                          : std::string(", between which depths ") +
                                (may_crack ? "and the nearness to a crack " : "") + "are good to about " +
                                rounded(100 * *std::max_element(errors.begin(), errors.end()), 2) + "%"));
      for (std::size_t k = 0; k < counts.size(); ++k)
        if (counts[k] == greatest_count || grid.size() / counts[k] * (2 * counts[k] - 1) > most_nodes)
          errors[k] = 0;
      const auto worst = std::max_element(errors.begin(), errors.end());
      is_refined = worst != errors.end() && *worst > tolerance;
      if (is_refined)
        counts[worst - errors.begin()] = 2 * counts[worst - errors.begin()] - 1;
    }
  }

  std::vector<double> GrowthTable::values_at(const Place &place) const
  {
    std::vector<double> values;
    for (std::size_t k = 0; k < counts.size(); ++k)
      values.push_back(SearchRange(problem.keys[k]).value_at(place[k]));
    return values;
  }

  void GrowthTable::fill(const Runner &runner)
  {
    std::size_t size = 1;
    for (const std::size_t count : counts)
      size *= count;
    std::vector<Request> requests;
    for (std::size_t node = 0; node < size; ++node)
    {
      Place place{};
      for (std::size_t k = 0, rest = node; k < counts.size(); rest /= counts[k++])
        place[k] = static_cast<double>(rest % counts[k]) / static_cast<double>(counts[k] - 1);
      requests.push_back({experiment, values_at(place), false, ages, stop_depth,
                          may_crack ? Cracks::followed : Cracks::ignored});
    }
    const std::vector<Trace> traces = runner(requests);
    grid.clear();
    crack_grid.clear();
    for (std::size_t node = 0; node < size; ++node)
    {
      grid.push_back(log_depths(requests[node], traces[node]));
      if (may_crack)
        crack_grid.push_back(log_nearness(traces[node], grid.back()));
    }
  }

  std::vector<double> GrowthTable::log_depths(const Request &request, const Trace &trace)
  {
    std::string name;
    for (std::size_t k = 0; k < counts.size(); ++k)
      name += (k == 0 ? " with " : ", ") + problem.keys[k].path + " = " + rounded(request.values[k]);
    const std::size_t rows = trace.rows.size();
    const auto depth = [&](std::size_t row) { return trace.at(row, Measure::depth); };
    if (rows < (trace.reached_depth ? 1 : 2) || !(depth(0) > 0))
      throw RunError("The run" + name +
                     " gives no growth of a pit that is there from the start. Narrow the ranges, or "
                     "mend the case. " +
                     trace.failure);
    if (!trace.failure.empty() && depth(rows - 1) < wall && failure.empty())
      failure =
          "The run" + name + " ends at a depth of " + rounded(depth(rows - 1)) + " um: " + trace.failure;

    // Beyond the end of the run, the growth goes on with its last power of the age.
    const double last_age = trace.reached_depth ? trace.end_time : ages[rows - 1],
                 last_growth = (trace.reached_depth ? request.stop_depth : depth(rows - 1)) - depth(0);
    const std::size_t before = rows - std::min<std::size_t>(rows, 3);
    const double power =
        before > 0 && depth(before) > depth(0)
            ? std::log(last_growth / (depth(before) - depth(0))) / std::log(last_age / ages[before])
            : 1;
    std::vector<double> logs;
    for (std::size_t i = 0; i < ages.size(); ++i)
      logs.push_back(
          std::log(i < rows ? depth(i) : depth(0) + last_growth * std::pow(ages[i] / last_age, power)));
    if (!std::isfinite(logs.back()))
      throw RunError("The pit of the run" + name + " is through the wall from the start.");
    return logs;
  }

  double GrowthTable::error_along(std::size_t key, const Grid &logs, double least, double greatest) const
  {
    std::size_t stride = 1;
    for (std::size_t k = 0; k < key; ++k)
      stride *= counts[k];
    double error = 0;
    for (std::size_t node = 0; node < logs.size(); ++node)
      for (std::size_t age = 0; age < ages.size() && node / stride % counts[key] + 4 < counts[key]; ++age)
      {
        const auto at = [&](std::size_t n) { return logs[node + n * stride][age]; };
        // A cubic is out by at most a 24th of the fourth difference.
        if (std::max(at(0), at(4)) > std::log(least) && std::min(at(0), at(4)) < std::log(greatest))
          error = std::max(error, std::abs(at(0) - 4 * at(1) + 6 * at(2) - 4 * at(3) + at(4)) / 24);
      }
    return error;
  }

  double GrowthTable::crack_age(const Place &place) const
  {
    if (!may_crack)
      return INFINITY;

    // Unlike a depth, the nearness may fall again, so it cannot be bisected.
    const Curve nearness = curve(place, crack_grid);
    for (std::size_t age = 0; age < ages.size(); ++age)
      if (nearness.log_value(age) >= 0)
        return age == 0 ? 0 : nearness.age_after(age - 1, 0);
    return INFINITY;
  }

  GrowthTable::Curve GrowthTable::curve(const Place &place, const Grid &logs) const
  {
    Curve curve;
    curve.ages = &ages;
    curve.count = 1;
    curve.weights[0] = 1;
    std::array<std::size_t, 64> numbers{};
    for (std::size_t k = 0, stride = 1; k < counts.size(); stride *= counts[k++])
    {
      const double x = place[k] * static_cast<double>(counts[k] - 1);
      const std::size_t first = std::clamp<std::size_t>(static_cast<std::size_t>(x), 1, counts[k] - 3) - 1;
      const std::array<double, 4> weights = cubic_weights(x - static_cast<double>(first));
      for (std::size_t n = 4; n-- > 0;)
        for (std::size_t i = 0; i < curve.count; ++i)
        {
          curve.weights[n * curve.count + i] = curve.weights[i] * weights[n];
          numbers[n * curve.count + i] = numbers[i] + (first + n) * stride;
        }
      curve.count *= 4;
    }
    for (std::size_t i = 0; i < curve.count; ++i)
      curve.nodes[i] = logs[numbers[i]].data();
    return curve;
  }
} // namespace pitfront::fit
