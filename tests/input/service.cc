#include "input/weather/weather_table.h"
#include "support.h"

namespace pitfront::testing
{
  namespace
  {
    const std::string free_mode = "Control/Mode=free", cathode = "Cathode/Exchange current density=1e-3",
                      species = "Transport/Model=species", air = "Domain/Top=air",
                      salt = "Weather/Salt load=1", damp = "Weather/Relative humidity=89%";

    std::vector<WeatherRow> rows_of(const std::string &text)
    {
      return parse_weather(text, "weather.csv").rows;
    }
  } // namespace

  TEST(Service, RefusesWhatMakesNoSense)
  {
    EXPECT_TRUE(refuses_settings({"Oxygen/Concentration=0.25"}, {"nothing uses the oxygen"}));
    EXPECT_TRUE(refuses_settings({air}, {"must be free"}));
    EXPECT_TRUE(refuses_settings({air, free_mode, cathode, species}, {"Transport/Transient"}));
    EXPECT_TRUE(refuses_settings({cathode, "Cathode/Remote area=10"}, {"needs free corrosion"}));
    EXPECT_TRUE(
        refuses_settings({cathode, free_mode, air, "Cathode/Remote area=10"}, {"the bulk at the top"}));
    EXPECT_TRUE(refuses_settings({"Surface/Bare=true", "Cover/Porous path=10"}, {"no mouth"}));
    EXPECT_TRUE(refuses_settings({cathode, free_mode, salt}, {"Relative humidity"}));
    EXPECT_TRUE(refuses_settings({cathode, free_mode, salt, damp, "Domain/Top=bulk"}, {"under air"}));
    EXPECT_TRUE(refuses_settings({cathode, free_mode, salt, "Weather/Relative humidity=0.9"}, {"humidity"}));
    EXPECT_TRUE(refuses_settings({"Electrolyte/Solution=strong", "Electrolyte/Salt concentration=7 M"},
                                 {"saturated"}));
    EXPECT_NO_THROW(with_settings({free_mode, "Hydrogen/Water exchange current density=1e-6"}));
  }

  TEST(Service, AFilmSetsTheBoxAndSurvivesBeingPrinted)
  {
    // 1 g/m^2 at 89% is 5.9 um in COMSOL's example of atmospheric corrosion.
    const Case input = with_settings({cathode, free_mode, "Weather/Salt load=100 ug/cm^2", damp});
    EXPECT_NEAR(input.parameters.domain.height, 5.9, 0.1);
    EXPECT_TRUE(input.parameters.domain.is_under_air());
    const Case again = parse_case(to_prm(input.parameters));
    EXPECT_EQ(to_prm(again.parameters), to_prm(input.parameters));
    EXPECT_TRUE(again.warnings.empty());
    EXPECT_TRUE(
        is_warned(with_settings({cathode, free_mode, salt, "Weather/Relative humidity=60"}), "never damp"));
  }

  TEST(WeatherTable, ReadsWhatStationsAndChambersWrite)
  {
    for (const char *text :
         {"time (h),humidity (%),temperature (degC)\n0,80,20\n1,90,25\n24,70,30\n",
          "Time [min];Temp [K];RH [%]\n0;293,15;80\n60;298,15;90\n1440;303,15;70\n",
          "Timestamp,Air temperature (°F),Relative humidity (%)\n2024-02-29 00:00,68,80\n2024-02-29 "
          "01:00,77,90\n"
          "2024-03-01 00:00,86,70\n",
          "timestamp,RH,temperature\n2024-02-29T00:00:00Z,80,20\n2024-02-29T01:00:00Z,90,25\n2024-03-01T00:"
          "00:00Z,70,30\n",
          "Date;RH;Temp\n01.02.2024 00:00;80;20\n01.02.2024 01:00;90;25\n02.02.2024 00:00;70;30\n",
          "Date,RH,Temp\n02/01/2024 00:00,80,20\n02/01/2024 01:00,90,25\n02/02/2024 00:00,70,30\n"})
    {
      const std::vector<WeatherRow> rows = rows_of(text);
      ASSERT_EQ(rows.size(), 3U) << text;
      EXPECT_EQ(rows[1].time, 3600) << text;
      EXPECT_EQ(rows[2].time, 86400) << text;
      EXPECT_EQ(rows[1].humidity, 90) << text;
      EXPECT_NEAR(rows[2].temperature, 303.15, 1e-9) << text;
      EXPECT_TRUE(std::isnan(rows[0].conductivity)) << text;
    }
  }

  TEST(WeatherTable, BridgesGapsAndSaysSo)
  {
    const WeatherTable table = parse_weather("time,humidity\n0,80\n10,NaN\n40,100\n", "weather.csv");
    EXPECT_EQ(table.rows.at(1).humidity, 85);
    EXPECT_EQ(table.warnings.size(), 1U);
  }

  TEST(WeatherTable, NamesTheLineOfAMistake)
  {
    EXPECT_TRUE(refuses([] { rows_of("time,humidity\n0,80\n10,-999\n"); }, {"weather.csv:3", "humidity"}));
    EXPECT_TRUE(refuses([] { rows_of("time,humidity\n5,80\n1,80\n"); }, {"weather.csv:3", "goes back"}));
    EXPECT_TRUE(refuses([] { rows_of("time,temperature\n0,298\n"); }, {"weather.csv:2", "degC"}));
    EXPECT_TRUE(refuses([] { rows_of("time,humidity\n0,0.8\n1,0.9\n"); }, {"percent"}));
    EXPECT_TRUE(refuses([] { rows_of("date,humidity\n45809,80\n45810,90\n"); },
                        {"weather.csv:2", "days or seconds"}));
    read_corruptions("date,RH (%),temp\n2024-02-29 00:00,80,20\n2024-02-29 01:00,90,25\n", rows_of);
  }
} // namespace pitfront::testing
