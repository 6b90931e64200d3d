#include <pitfront/output/fits/gumbel.h>
#include <pitfront/output/fits/power_law.h>

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace pitfront::testing
{
  TEST(PowerLaw, RecoversExactCurvesOnAnyScale)
  {
    for (const double b : {0.1, 0.5, 1.0, 3.0})
      for (const double end : {1e-3, 120.0, 3e7})
      {
        const double a = 6 / std::pow(end, b);
        std::vector<double> times, values;
        for (int i = 0; i <= 12; ++i)
        {
          times.push_back(end * i / 12);
          values.push_back(a * std::pow(times.back(), b) + 5);
        }
        const PowerLaw fit = fit_power_law(times, values).value();
        EXPECT_NEAR(fit.a / a, 1, 1e-8);
        EXPECT_NEAR(fit.b, b, 1e-9);
        EXPECT_NEAR(fit.c, 5, 1e-9);
        EXPECT_LT(fit.b_error, 1e-9);
      }
  }

  TEST(PowerLaw, AgreesWithScipyCurveFit)
  {
    const PowerLaw fit =
        fit_power_law({0, 20, 40, 60, 80, 100, 120}, {5.02, 6.21, 7.35, 8.31, 9.36, 10.24, 11.21}).value();
    EXPECT_NEAR(fit.a, 0.0835483, 1e-7);
    EXPECT_NEAR(fit.b, 0.8995582, 1e-6);
    EXPECT_NEAR(fit.c, 5.0100053, 1e-6);
    EXPECT_NEAR(fit.a_error, 0.00616476, 1e-7);
    EXPECT_NEAR(fit.b_error, 0.0150444, 1e-6);
    EXPECT_NEAR(fit.c_error, 0.0375919, 1e-6);
  }

  TEST(PowerLaw, IsAbsentWhenUndetermined)
  {
    EXPECT_FALSE(fit_power_law({0, 1, 2}, {1, 2, 4}));
    EXPECT_FALSE(fit_power_law({0, 1, 2, 3}, {1, 1, 1, 1}));
    EXPECT_FALSE(fit_power_law({0, 1, 2, 3}, {1, 2, NAN, 4}));
  }

  TEST(Gumbel, AgreesWithScipyGumbelR)
  {
    const Gumbel fit = fit_gumbel({11.2, 12.9, 10.4, 11.8, 14.6, 12.1, 10.9, 13.3}).value();
    EXPECT_NEAR(fit.location, 11.5338865, 1e-6);
    EXPECT_NEAR(fit.scale, 1.0559979, 1e-6);
    EXPECT_FALSE(fit_gumbel({1, 2}));
    EXPECT_FALSE(fit_gumbel({2, 2, 2}));
  }

  TEST(Gumbel, HasErrorsThatMatchTheScatterOfRepeatedFits)
  {
    std::mt19937 random(1);
    std::extreme_value_distribution<double> depth(5000, 2);
    constexpr int repeats = 2000;
    double location = 0, scale = 0, covariance = 0;
    for (int i = 0; i < repeats; ++i)
    {
      std::vector<double> samples(200);
      for (double &sample : samples)
        sample = depth(random);
      const Gumbel fit = fit_gumbel(samples).value();
      location += std::pow((fit.location - 5000) / fit.location_error, 2) / repeats;
      scale += std::pow((fit.scale - 2) / fit.scale_error, 2) / repeats;
      covariance += (fit.location - 5000) * (fit.scale - 2) / fit.covariance / repeats;
    }
    EXPECT_NEAR(location, 1, 0.1);
    EXPECT_NEAR(scale, 1, 0.1);
    EXPECT_NEAR(covariance, 1, 0.25);
  }
} // namespace pitfront::testing
