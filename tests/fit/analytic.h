#pragma once

#include <pitfront/fit/calibration.h>

#include <gtest/gtest.h>

#include <random>

namespace pitfront::testing
{
  /// A fit whose runs are a formula for the depth.
  struct AnalyticFit
  {
    using Values = std::vector<double>;
    using Depth = std::function<double(const Values &values, double time)>;

    AnalyticFit(std::vector<FittedKey> keys, Depth depth_) : depth(std::move(depth_))
    {
      problem.keys = std::move(keys);
      problem.experiments.resize(1);
      problem.case_with = [this](const KeyValues &) { return parameters; };
    }

    std::vector<Observation> &observations() { return problem.experiments[0].observations; }

    /// At 10, 20, ... s, with a relative normal error.
    void measure(const Values &truth, int count, double error = 0, unsigned seed = 1)
    {
      std::mt19937 random(seed);
      std::normal_distribution<double> normal;
      observations().clear();
      for (int i = 1; i <= count; ++i)
        observations().push_back(
            {Measure::depth, 10.0 * i, depth(truth, 10.0 * i) * (1 + error * normal(random))});
    }

    /// A depth that is not a number is a failure. No pit passes the back of a part whose load matters.
    fit::Trace run(fit::Request request) const
    {
      const bool seeks_crack = request.cracks != fit::Cracks::ignored;
      if (seeks_crack || parameters.load.assists_dissolution)
        request.stop_depth = std::min(request.stop_depth, parameters.load.thickness.value());
      fit::Trace trace;
      std::seed_seq seed(
          reinterpret_cast<const unsigned char *>(request.values.data()),
          reinterpret_cast<const unsigned char *>(request.values.data() + request.values.size()));
      std::mt19937 random(seed);
      std::normal_distribution<double> normal;
      for (const double time : request.times)
      {
        const double value = depth(request.values, time);
        if (std::isnan(value))
        {
          trace.failure = "No step is possible.";
          break;
        }
        if (value > request.stop_depth)
        {
          for (double step = time; step > 1e-9; step /= 2)
            trace.end_time += depth(request.values, trace.end_time + step) <= request.stop_depth ? step : 0;
          trace.reached_depth = true;
          break;
        }
        trace.end_time = time;
        trace.rows.emplace_back(all_measures.size(), value * (1 + noise * normal(random) +
                                                              (request.is_coarse ? coarse_error : 0)));
      }
      if (seeks_crack)
        add_crack(request, trace);
      return trace;
    }

    void add_crack(const fit::Request &request, fit::Trace &trace) const
    {
      double time = 0;
      for (double step = trace.end_time / 64; step > 1e-9; step /= 2)
        while (time + step <= trace.end_time && nearness(request.values, time + step) < 1)
          time += step;
      trace.crack_time = time < trace.end_time - 1e-6 ? time : NAN;
      for (std::size_t row = 0; row < trace.rows.size(); ++row)
        if (request.cracks == fit::Cracks::followed || !(request.times[row] > trace.crack_time))
          trace.nearness.push_back(nearness(request.values, request.times[row]));
    }

    FitResults fit() const
    {
      const auto runner = [this](const std::vector<fit::Request> &requests)
      {
        std::vector<fit::Trace> traces;
        for (const fit::Request &request : requests)
        {
          for (std::size_t k = 0; k < problem.keys.size(); ++k)
            EXPECT_TRUE(request.values[k] >= problem.keys[k].low &&
                        request.values[k] <= problem.keys[k].high);
          traces.push_back(run(request));
        }
        return traces;
      };
      return fit::calibrate(problem, runner, [](const std::string &) {});
    }

    Depth depth;

    /// To a crack, which begins at 1.
    Depth nearness;
    Parameters parameters;
    FitProblem problem;

    /// Relative errors of the runs.
    double noise = 0, coarse_error = 0;
  };

  inline ::testing::AssertionResult finds(const FitResults &results, const std::string &part)
  {
    std::string all;
    for (const std::string &finding : results.findings)
      all += finding + "\n";
    return all.find(part) != std::string::npos ? ::testing::AssertionSuccess()
                                               : ::testing::AssertionFailure() << all;
  }
} // namespace pitfront::testing
