#include <pitfront/input/brine.h>
#include <pitfront/input/sections/weather.h>

#include <algorithm>

namespace pitfront
{
  double WeatherSettings::film_concentration(double at_humidity, double temperature) const
  {
    // At 100% a film would grow without end; in truth it runs off.
    constexpr double dampest = 99;
    return brine::concentration_at(salt, std::min(at_humidity, dampest) / 100, temperature);
  }

  double WeatherSettings::film_thickness(double concentration) const
  {
    return 1e3 * salt_load.value_or(0) / (brine::molar_mass(salt) * concentration);
  }

  bool WeatherSettings::is_wet(double at_humidity, double temperature) const
  {
    return at_humidity >= 100 * brine::deliquescence_humidity(salt, temperature);
  }
} // namespace pitfront
