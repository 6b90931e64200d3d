#include "analytic.h"

namespace pitfront::testing
{
  namespace
  {
    using Values = AnalyticFit::Values;

    /// Of the times 10 to 100 s.
    const double root_of_squares = std::sqrt(38500.0);

    /// A depth of 5 + 0.1 t, measured to 0.2, which cracks at a depth of 25 after 200 s.
    struct Loaded : AnalyticFit
    {
      Loaded()
          : AnalyticFit({{"speed", "um/s", 0.05, 0.2, 0.07}},
                        [](const Values &v, double t) { return 5 + v[0] * t; })
      {
        parameters.load.stress = 100;
        parameters.load.thickness = 45;
        parameters.cracking.stress_corrosion_threshold = 1;
        parameters.time.end_time = 600;
        nearness = [this](const Values &values, double time) { return std::sqrt(depth(values, time) / 25); };
        measure({0.1}, 10);
        for (Observation &one : observations())
          one.uncertainty = 0.2;
      }

      /// Half the width of the interval of the speed, or of any time, in logarithms.
      const double spread = 1.959964 * 0.2 / root_of_squares / 0.1;
    };
  } // namespace

  TEST(Cracks, HaveTheIntervalOfLinearRegression)
  {
    const Loaded fit;
    const FitResults results = fit.fit();
    const auto [time, low, high] = results.cracks.at(0);
    EXPECT_NEAR(time, 20 / results.keys[0].value, 1e-6);
    EXPECT_NEAR(std::log(high / time), fit.spread, 0.01 * fit.spread);
    EXPECT_NEAR(std::log(time / low), fit.spread, 0.01 * fit.spread);
    EXPECT_EQ(results.stop_depth, 45);
  }

  TEST(Cracks, HaveAnEarliestTimeIfOnlyTheBandReachesThem)
  {
    Loaded fit;
    fit.parameters.time.end_time = 198;
    const auto [time, low, high] = fit.fit().cracks.at(0);
    EXPECT_TRUE(std::isnan(time) && std::isnan(high));
    EXPECT_NEAR(low, 200 / (1 + fit.spread), 0.3);
  }

  TEST(Cracks, DoNotFollowAPerforation)
  {
    Loaded fit;
    fit.parameters.stop.depth = 20;
    const FitResults results = fit.fit();
    EXPECT_NEAR(results.experiments.at(0).time, 150, 0.2);
    EXPECT_TRUE(std::isnan(results.cracks.at(0).value));
  }

  TEST(Cracks, HaveNoIntervalIfTheDataSayNothingOfTheirThreshold)
  {
    Loaded fit;
    fit.problem.keys.push_back({"threshold", "", 20, 30, 25});
    fit.nearness = [&](const Values &values, double time) { return fit.depth(values, time) / values[1]; };
    const FitResults results = fit.fit();
    EXPECT_TRUE(std::isnan(results.cracks.at(0).low));
    EXPECT_TRUE(finds(results, "depends on what the data leave undetermined"));
  }

  TEST(Cracks, AreNotSoughtByRunsThatMeetTheMeasurements)
  {
    Loaded fit;
    fit.problem.keys.clear();
    fit.parameters.stop.at_first_crack = true;
    const fit::Request request{0, {}, false, {10}};
    EXPECT_FALSE(fit::parameters_of(fit.problem, request).load.exists());
    fit.parameters.load.assists_dissolution = true;
    const Parameters assisted = fit::parameters_of(fit.problem, request);
    EXPECT_TRUE(assisted.load.exists());
    EXPECT_FALSE(assisted.cracking.exists() || assisted.stop.at_first_crack);
  }

  TEST(Cracks, ThePerforationOfAnAssistedPitKeepsItsInterval)
  {
    Loaded fit;
    fit.parameters.load.assists_dissolution = true;
    const FitResults results = fit.fit();
    const FitResults::Experiment &found = results.experiments.at(0);
    EXPECT_NEAR(found.time, 400, 0.5);
    EXPECT_NEAR(std::log(found.latest / found.time), fit.spread, 0.05 * fit.spread);
  }

  TEST(Cracks, OfInspectedPitsAreTheFirstPassageOfANearnessThatFallsAgain)
  {
    Loaded fit;
    fit.problem.keys[0].is_own = true;
    fit.parameters.load.thickness = 60;
    fit.nearness = [&](const Values &values, double time)
    {
      const double share = fit.depth(values, time) / 25;
      return 3 * share / (2 + share * share);
    };
    const Values speeds = {0.12, 0.06};
    for (const double speed : speeds)
    {
      InspectedPit &pit = fit.problem.pits.emplace_back(InspectedPit{std::to_string(speed), 0, {}});
      for (const double time : {50, 100, 150})
        pit.observations.push_back({Measure::depth, time, 5 + speed * time, 0.01});
    }
    const FitResults results = fit.fit();
    for (std::size_t p = 0; p < speeds.size(); ++p)
      EXPECT_NEAR(results.cracks.at(p).value * speeds[p], 20, 0.3);
    EXPECT_NEAR(results.inspections->first_crack->shares.at(0), 1, 1e-9);
    EXPECT_EQ(results.findings, std::vector<std::string>());
  }
} // namespace pitfront::testing
