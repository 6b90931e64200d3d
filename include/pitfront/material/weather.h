#pragma once

#include <pitfront/input/sections/electrolyte.h>
#include <pitfront/input/sections/gases.h>
#include <pitfront/input/sections/weather.h>

namespace pitfront
{
  /// The solution at one time, before corrosion has changed it.
  struct Ambient
  {
    bool is_wet = true;

    /// In percent and um; not a number without a film.
    double humidity = NAN;
    double thickness = NAN;

    /// In K, mol/m^3 and S/m.
    double temperature = 0;
    double salt = 0;
    double conductivity = 0;

    /// In mol/m^3 and m^2/s.
    double oxygen = 0;
    double oxygen_diffusivity = 0;
  };

  /// The current density of a cathode that takes all the oxygen which crosses a film, or else a box of this
  /// height in um. It is infinite if oxygen is no field.
  double oxygen_limit(const Ambient &ambient, double height);

  /// The Ambient against the time in s. Without a table it is constant.
  class Weather
  {
  public:
    Weather(WeatherSettings settings_, const ElectrolyteSettings &electrolyte_,
            const OxygenSettings &oxygen_);

    /// At a jump, the first is just after it, and the second just before it.
    Ambient operator()(double time) const { return at(time + instant(time)); }
    Ambient before(double time) const { return at(time > 0 ? time - instant(time) : instant(0)); }

    /**
     * The first time after this one at which a step has to end, since the weather jumps or turns there, or
     * has changed by as much as a step can follow. Infinite if there is none.
     */
    double next_stop(double time) const;

    /// Whether the salt gets wet or dry at this time, or the table has a jump.
    bool jumps_at(double time) const;

    /// The settings that a model without weather needs, for the solution at the start.
    ElectrolyteSettings at_start() const;

    const WeatherSettings settings;

  private:
    Ambient at(double time) const;
    WeatherRow row_at(double time) const;
    double instant(double time) const { return 1e-11 * (time + span); }
    void find_stops();

    ElectrolyteSettings electrolyte;
    OxygenSettings oxygen;

    /// The time of the last row, and the stops up to it.
    double span = 0;
    std::vector<double> stops;
  };
} // namespace pitfront
