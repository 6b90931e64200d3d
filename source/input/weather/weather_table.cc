#include "weather_table.h"

#include <pitfront/base/errors.h>
#include <pitfront/base/profile.h>
#include <pitfront/input/tables/table.h>
#include <pitfront/input/text/mistakes.h>
#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

#include "input/fit/calendar.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// A column but that of the time, with the values that it may have.
    struct Reading
    {
      Column column;
      double WeatherRow::*member;
      double least, greatest;
      const char *range;
    };

    const std::vector<Reading> readings = {
        {{{"humidity", "relative humidity", "RH", "rel humidity", "rel hum", "hum"},
          quantities::humidity,
          NAN,
          {},
          true},
         &WeatherRow::humidity,
         0,
         105,
         "from 0 to 100%"},
        {{{"temperature", "air temperature", "surface temperature", "temp", "air temp"},
          quantities::temperature,
          NAN,
          "degC",
          true},
         &WeatherRow::temperature,
         213.15,
         373.15,
         "from -60 to 100 degC; a column without a unit is in degC"},
        {{{"conductivity", "sigma"}, quantities::conductivity, NAN, {}, true},
         &WeatherRow::conductivity,
         1e-6,
         1e3,
         "from 1e-6 to 1000 S/m"}};

    /// The table with its dates read in one order of day and month. The time is NaN where there is no such
    /// day.
    Table read_in_order(std::string_view text, const std::string &name, double DateReadings::*order,
                        bool &has_dates)
    {
      std::vector<Column> columns = {
          {{"time", "t", "elapsed time", "date", "timestamp", "datetime", "date time", "date and time"},
           quantities::time,
           {}}};
      columns[0].read_word = [&](std::string_view cell) -> std::optional<double>
      {
        const std::optional<DateReadings> date = read_date(cell);
        has_dates = has_dates || date;
        return date ? std::optional(*date.*order) : std::nullopt;
      };
      for (const Reading &reading : readings)
        columns.push_back(reading.column);
      return parse_table(text, name, columns);
    }

    /// The time from the first row to the last; infinite if a date does not exist, or the time goes back.
    double span_of(const std::vector<double> &times)
    {
      const bool are_dates = std::none_of(times.begin(), times.end(), [](double t) { return std::isnan(t); });
      return are_dates && std::is_sorted(times.begin(), times.end()) ? times.back() - times.front()
                                                                     : HUGE_VAL;
    }

    Table read_with_dates(std::string_view text, const std::string &name)
    {
      bool has_dates = false;
      Table table = read_in_order(text, name, &DateReadings::day_first, has_dates);
      if (const ColumnSource &source = table.sources[0];
          !has_dates && !source.is_unit_stated &&
          (contains(folded(source.heading), "date") || contains(folded(source.heading), "stamp")))
        throw InputError(
            place(name, table.lines.front()) + ": the column " + in_quotes(source.heading) +
            " has plain numbers, which could be days or seconds; write dates such as 2025-06-01 14:00, or "
            "call it time and give its unit");
      if (!has_dates)
        return table;

      // In the wrong order, each day would last a month.
      if (Table other = read_in_order(text, name, &DateReadings::month_first, has_dates);
          span_of(other.columns[0]) < span_of(table.columns[0]))
        table = std::move(other);
      const double first = table.columns[0].front();
      for (double &time : table.columns[0])
        time -= first;
      return table;
    }

    void check_times(const Table &table, const std::string &name, Mistakes &mistakes)
    {
      const std::vector<double> &times = table.columns[0];
      for (std::size_t i = 0; i < times.size() && mistakes.empty(); ++i)
        if (!(times[i] >= 0))
          mistakes.add(place(name, table.lines[i]) +
                       ": the time is below 0 or before the first row, or there is no such day");
        else if (i > 0 && times[i] < times[i - 1])
          mistakes.add(place(name, table.lines[i]) +
                       ": the time goes back; a clock must not change to winter time");
    }
  } // namespace

  WeatherTable parse_weather(std::string_view text, const std::string &name)
  {
    const Table table = read_with_dates(text, name);
    WeatherTable weather{{}, table.warnings};
    Mistakes mistakes;
    check_times(table, name, mistakes);
    mistakes.throw_if_any();
    for (const double time : table.columns[0])
      weather.rows.push_back({time});

    if (const double first = weather.rows.front().time; first > 0)
      weather.warnings.push_back(name + ": the table starts at " + rounded(first) +
                                 " s, and its first row is held until then");

    bool has_any = false;
    for (std::size_t c = 0; c < readings.size(); ++c)
    {
      const Reading &reading = readings[c];
      const std::vector<double> &values = table.columns[c + 1];
      const std::string &title = reading.column.names[0];
      Profile known;
      for (std::size_t i = 0; i < values.size() && !mistakes.overflowing(); ++i)
        if (values[i] < reading.least || values[i] > reading.greatest)
          mistakes.add(place(name, table.lines[i]) + ": the " + title + " must be " + reading.range);
        else if (!std::isnan(values[i]))
          known.append(weather.rows[i].time, values[i]);
      if (known.at.empty())
        continue;
      has_any = true;
      if (reading.member == &WeatherRow::humidity &&
          *std::max_element(known.value.begin(), known.value.end()) <= 1)
        mistakes.add(name + ": no humidity is above 1; give it in percent");
      if (const auto gaps =
              std::count_if(values.begin(), values.end(), [](double v) { return std::isnan(v); }))
        weather.warnings.push_back(std::string(name)
                                       .append(": rows without a ")
                                       .append(title)
                                       .append(", which are bridged by straight lines: ")
                                       .append(std::to_string(gaps)));
      for (std::size_t i = 0; i < values.size(); ++i)
        weather.rows[i].*reading.member = std::isnan(values[i]) ? known(weather.rows[i].time) : values[i];
    }
    if (!has_any && mistakes.empty())
      mistakes.add(name + ": the table has no column of humidity, temperature or conductivity");
    mistakes.throw_if_any();
    return weather;
  }
} // namespace pitfront
