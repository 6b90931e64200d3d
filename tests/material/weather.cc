#include <pitfront/input/brine.h>
#include <pitfront/material/weather.h>

#include <gtest/gtest.h>

#include <random>

namespace pitfront::testing
{
  namespace
  {
    Weather film_under(std::vector<WeatherRow> rows, bool repeats)
    {
      WeatherSettings settings;
      settings.salt_load = 1;
      settings.table = std::make_shared<std::vector<WeatherRow>>(std::move(rows));
      settings.repeats = repeats;
      return {settings, {}, {}};
    }
  } // namespace

  TEST(Weather, StopsWhereTheSaltGetsWetAndDry)
  {
    const Weather weather = film_under({{0, 50}, {100, 90}, {200, 50}}, true);
    const double wetting =
        2.5 * (100 * brine::deliquescence_humidity(brine::Salt::sodium_chloride, 298.15) - 50);
    std::vector<double> jumps;
    bool has_crest = false;
    for (double time = 0; (time = weather.next_stop(time)) < 2000;)
    {
      has_crest = has_crest || std::abs(time - 1900) < 5;
      if (weather.jumps_at(time))
        jumps.push_back(time);
    }
    ASSERT_EQ(jumps.size(), 20U);
    EXPECT_NEAR(jumps[18], 1800 + wetting, 1e-6);
    EXPECT_NEAR(jumps[19], 2000 - wetting, 1e-6);
    EXPECT_TRUE(weather(jumps[18]).is_wet && !weather.before(jumps[18]).is_wet);
    EXPECT_TRUE(has_crest);
  }

  TEST(Weather, NoStepHidesAWetSpellOrAGreatChange)
  {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> humidity(60, 100), kelvin(275, 315), gap(1, 5000);
    for (int trial = 0; trial < 20; ++trial)
    {
      std::vector<WeatherRow> rows;
      for (double time = 0; rows.size() < 30; time += random() % 8 == 0 ? 0 : gap(random))
        rows.push_back({time, humidity(random), kelvin(random)});
      const Weather weather = film_under(rows, trial % 2 == 0);
      for (double time = 0; time < 2.5 * rows.back().time;)
      {
        const double next = std::min(weather.next_stop(time), 2.5 * rows.back().time);
        ASSERT_GT(next, time);
        const Ambient first = weather(time);
        for (int k = 1; k <= 20; ++k)
        {
          const Ambient later = weather.before(time + (next - time) * k / 20);
          ASSERT_EQ(later.is_wet, first.is_wet) << trial << " at " << time;
          ASSERT_LT(first.is_wet ? std::abs(std::log(later.thickness / first.thickness)) : 0, 1)
              << trial << " at " << time;
        }
        time = next;
      }
    }
  }
} // namespace pitfront::testing
