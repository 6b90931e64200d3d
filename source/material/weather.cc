#include <pitfront/input/brine.h>
#include <pitfront/material/kinetics.h>
#include <pitfront/material/weather.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// A step may change the film's thickness or the conductivity by this, in the logarithm, or the
    /// temperature by this many K.
    constexpr double stride = 0.4;
    constexpr double stride_in_kelvin = 10;

    /// A turn of the weather ends a step if it has come this part of a stride, and goes back by as much.
    constexpr double least_turn = 0.15;

    /// Between two rows, the weather is looked at this often.
    constexpr int looks = 32;

    /// In strides.
    double distance(const Ambient &a, const Ambient &b)
    {
      if (!a.is_wet || !b.is_wet)
        return a.is_wet == b.is_wet ? 0 : HUGE_VAL;
      return std::max(std::fmax(std::abs(std::log(a.conductivity / b.conductivity)),
                                std::abs(std::log(a.thickness / b.thickness))) /
                          stride,
                      std::abs(a.temperature - b.temperature) / stride_in_kelvin);
    }
  } // namespace

  double oxygen_limit(const Ambient &ambient, double height)
  {
    const double path = 1e-6 * (std::isnan(ambient.thickness) ? height : ambient.thickness);
    return ambient.oxygen > 0 ? 4 * faraday_constant * ambient.oxygen_diffusivity * ambient.oxygen / path
                              : HUGE_VAL;
  }

  Weather::Weather(WeatherSettings settings_, const ElectrolyteSettings &electrolyte_,
                   const OxygenSettings &oxygen_)
      : settings(std::move(settings_)), electrolyte(electrolyte_), oxygen(oxygen_)
  {
    electrolyte.is_strong = electrolyte.is_strong || settings.salt_load;
    if (settings.table)
      find_stops();
  }

  WeatherRow Weather::row_at(double time) const
  {
    if (!settings.table)
      return {};
    const std::vector<WeatherRow> &rows = *settings.table;
    time = settings.repeats ? std::fmod(time, span) : time;
    const auto next = std::partition_point(rows.begin(), rows.end(),
                                           [&](const WeatherRow &row) { return row.time <= time; });
    if (next == rows.begin() || next == rows.end())
      return next == rows.end() ? rows.back() : rows.front();
    WeatherRow row = *(next - 1);
    const double part = (time - row.time) / (next->time - row.time);
    for (const auto column : {&WeatherRow::humidity, &WeatherRow::temperature, &WeatherRow::conductivity})
      row.*column += part * (*next.*column - row.*column);
    return row;
  }

  Ambient Weather::at(double time) const
  {
    const WeatherRow row = row_at(time);
    Ambient now;
    now.temperature = std::isnan(row.temperature) ? electrolyte.temperature : row.temperature;
    now.salt = electrolyte.salt_concentration;
    now.conductivity = std::isnan(row.conductivity) ? electrolyte.conductivity : row.conductivity;
    now.oxygen = oxygen.concentration.value_or(0);
    now.oxygen_diffusivity = oxygen.diffusivity;
    if (settings.salt_load)
    {
      now.humidity = settings.humidity.value_or(row.humidity);
      now.is_wet = settings.is_wet(now.humidity, now.temperature);
      now.salt = settings.film_concentration(now.humidity, now.temperature);
      now.thickness = settings.film_thickness(now.salt);
    }
    if (!electrolyte.is_strong)
      return now;

    // The user's oxygen is that of pure water at the temperature of the case.
    const brine::Salt salt = settings.salt_load ? settings.salt : brine::Salt::sodium_chloride;
    const brine::Solutes solutes = salt == brine::Salt::sodium_chloride ? brine::Solutes{now.salt, 0, 0}
                                                                        : brine::Solutes{0, now.salt, 0};
    now.conductivity = brine::conductivity(salt, now.salt, now.temperature);
    now.oxygen *= brine::oxygen_solubility_factor(solutes, now.temperature) *
                  brine::oxygen_in_water(now.temperature) / brine::oxygen_in_water(electrolyte.temperature);
    now.oxygen_diffusivity *= brine::oxygen_diffusivity_factor(solutes, now.temperature) /
                              brine::oxygen_diffusivity_factor({}, electrolyte.temperature);
    return now;
  }

  ElectrolyteSettings Weather::at_start() const
  {
    const Ambient first = (*this)(0);
    ElectrolyteSettings start = electrolyte;
    start.conductivity = first.conductivity;
    start.salt_concentration = first.salt;
    return start;
  }

  bool Weather::jumps_at(double time) const
  {
    return settings.table && time > 0 && distance(before(time), (*this)(time)) > 1e-3;
  }

  void Weather::find_stops()
  {
    const std::vector<WeatherRow> &rows = *settings.table;
    span = rows.back().time;

    // The weather at the last stop, and when it has been farthest from that.
    Ambient anchor = (*this)(0);
    double farthest = 0, reach = 0;
    const auto stop_at = [&](double time)
    {
      stops.push_back(farthest = time);
      anchor = (*this)(time);
      reach = 0;
    };
    const auto look_at = [&](double last, double time)
    {
      const Ambient now = before(time);
      if (reach > least_turn && (!now.is_wet || distance(before(farthest), now) > least_turn) &&
          distance(anchor, now) < reach)
        stop_at(farthest);
      if (now.is_wet != anchor.is_wet)
      {
        for (double high = time, middle = (last + high) / 2; last < middle && middle < high;
             middle = (last + high) / 2)
          (at(middle).is_wet == anchor.is_wet ? last : high) = middle;
        return stop_at(last);
      }
      if (const double gone = distance(anchor, now); gone >= 1)
        stop_at(time);
      else if (gone > reach)
        std::tie(farthest, reach) = std::pair(time, gone);
    };
    for (std::size_t i = 1; i < rows.size(); ++i)
    {
      const double from = rows[i - 1].time, to = rows[i].time;
      for (int k = 1; k <= looks && from < to; ++k)
        look_at(from + (to - from) * (k - 1) / looks, k < looks ? from + (to - from) * k / looks : to);
      if (jumps_at(to) || (i + 1 == rows.size() && (settings.repeats || reach > 0)))
        stop_at(to);
    }
  }

  double Weather::next_stop(double time) const
  {
    if (stops.empty())
      return HUGE_VAL;
    const double soonest = time + 10 * instant(time);
    const double start = settings.repeats ? span * std::floor(soonest / span) : 0;
    const auto next = std::upper_bound(stops.begin(), stops.end(), soonest - start);
    if (next != stops.end())
      return start + *next;
    return settings.repeats ? start + span + stops.front() : HUGE_VAL;
  }
} // namespace pitfront
