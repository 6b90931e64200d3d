#include <pitfront/input/brine.h>
#include <pitfront/input/text/text.h>

#include "input/prm/digest.h"
#include "input/weather/weather_table.h"
#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_weather(std::vector<Key> &keys)
    {
      using namespace formats;
      const auto has_film = [](const Parameters &p) { return p.weather.salt_load.has_value(); };
      SectionKeys weather(keys, "Weather", &Parameters::weather);
      weather
          .add("Salt load", &WeatherSettings::salt_load,
               or_word("none", real(quantities::mass_per_area, {1e-3, 1e4})),
               "The dry salt on the surface. With it, the electrolyte is the film that the salt draws from "
               "humid air, and its thickness, concentration and conductivity follow from the humidity.")
          .addition();
      weather
          .add("Salt", &WeatherSettings::salt, choice<brine::Salt>({"sodium chloride", "magnesium chloride"}),
               "The first is wet above a humidity of 75%, and the second above 33%.")
          .only("with a Salt load", has_film)
          .addition();
      weather
          .add("Relative humidity", &WeatherSettings::humidity,
               or_word("none", real(quantities::humidity, above(1, 100))),
               "The humidity of the air, in percent.")
          .only("with a Salt load", has_film)
          .addition();
      weather
          .add_file(
              &WeatherSettings::file,
              [](const Parameters &p) { return p.weather.table ? digest_of(*p.weather.table) : ""; },
              "A table of the time or the date, and any of humidity, temperature and conductivity. Rows are "
              "joined by straight lines, and a repeated time is a jump.")
          .addition();
      weather
          .add("Repeat", &WeatherSettings::repeats, boolean(),
               "Whether the table starts again after its last row, as the cycle of a test chamber does.")
          .only("with a Weather/File", [](const Parameters &p) { return !p.weather.file.empty(); })
          .addition();
    }

    void load_weather(Draft &draft)
    {
      WeatherSettings &weather = draft.parameters.weather;
      if (weather.file.empty() || !draft.is_sound({"Weather/File"}))
        return;
      const auto table = draft.load(
          "Weather/File", weather.file.string(),
          [&] { return parse_weather(read_text(weather.file, limits::table_bytes), weather.file.string()); });
      if (!table)
        return;
      weather.table = {table, &table->rows};
      draft.warnings("Weather/File", table->warnings);
    }

    void check_table(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      const WeatherSettings &weather = p.weather;
      const std::string path = "Weather/File";
      const double last = weather.table->back().time;
      if (weather.varies(&WeatherRow::humidity) && !weather.salt_load)
        draft.mistake({path}, "a humidity needs Weather/Salt load, for the salt that it wets");
      else if (weather.varies(&WeatherRow::humidity) && weather.humidity)
        draft.mistake({"Weather/Relative humidity"}, "Weather/File has the humidity too; remove one");
      if (weather.varies(&WeatherRow::conductivity) && (p.transport.migrates() || p.has_strong_solution()))
        draft.mistake({path}, "the conductivity follows from the salt here, so the table cannot set it");
      else if (!weather.salt_load && !weather.varies(&WeatherRow::conductivity) && !p.has_strong_solution())
        draft.mistake({path}, "the temperature acts through the properties of the solution; set "
                              "Electrolyte/Solution to strong, or add a column of conductivity");
      if (weather.repeats && last == 0)
        draft.mistake({"Weather/Repeat"}, "a table that ends at 0 s cannot be repeated");
      else if (weather.repeats)
        check_interval(draft, "Weather/Repeat", last, limits::output_times, "cycles");
      else if (last < p.time.end_time * (1 - 1e-9))
        draft.warning(path, "the table ends at " + rounded(last) +
                                " s, and its last row is held from then on; Weather/Repeat would repeat it");
    }

    /// In um: the geometric mean over the rows in which the salt is wet; 0 if it never is.
    double usual_thickness(const Parameters &p)
    {
      const WeatherSettings &weather = p.weather;
      const std::vector<WeatherRow> constant(1);
      double sum = 0, count = 0;
      for (const WeatherRow &row : weather.table ? *weather.table : constant)
      {
        const double humidity = weather.humidity.value_or(row.humidity);
        const double temperature = std::isnan(row.temperature) ? p.electrolyte.temperature : row.temperature;
        if (!weather.is_wet(humidity, temperature))
          continue;
        sum += std::log(weather.film_thickness(weather.film_concentration(humidity, temperature)));
        ++count;
      }
      return count > 0 ? std::exp(sum / count) : 0;
    }

    void check_film(Draft &draft)
    {
      Parameters &p = draft.parameters;
      if (!p.weather.humidity && !p.weather.varies(&WeatherRow::humidity))
        return draft.mistake({"Weather/Salt load"},
                             "a film needs Weather/Relative humidity, or a column of it in Weather/File");
      if (draft.is_set("Domain/Top") && !draft.is_listing() && !p.domain.is_under_air())
        return draft.mistake({"Domain/Top"}, "the film of Weather/Salt load lies under air");
      p.domain.top = DomainSettings::Top::air;

      const double usual = usual_thickness(p);
      if (usual == 0)
        draft.warning("Weather/Salt load",
                      "the air is never damp enough to wet this salt, so nothing corrodes");
      else if (!draft.is_set("Domain/Height") ||
               (draft.is_listing() && p.domain.height == DomainSettings().height))
        p.domain.height = usual;
      else if (std::abs(std::log(p.domain.height / usual)) > std::log(3))
        draft.warning("Domain/Height", "the film is usually " + rounded(usual) +
                                           " um thick, and a mesh of this height misjudges the way out of a "
                                           "pit; remove this key to let the film set it");
    }

    /// Its checks come with the loading, since the film sets the height of the box, which the others rest on.
    void prepare_weather(Draft &draft)
    {
      load_weather(draft);
      if (draft.parameters.weather.table && draft.is_sound({"Weather/"}))
        check_table(draft);
      if (draft.parameters.weather.salt_load && draft.is_sound({"Weather/", "Domain/", "Electrolyte/"}))
        check_film(draft);
    }

    std::vector<std::string> weather_notes(const Parameters &p)
    {
      std::vector<std::string> notes;
      if (const auto &table = p.weather.table)
        notes.push_back("The weather has " + std::to_string(table->size()) + " rows over " +
                        rounded(table->back().time / 3600) + " h" +
                        (p.weather.repeats ? ", and repeats." : "."));
      if (p.weather.varies(&WeatherRow::temperature))
        notes.emplace_back("Its temperature acts on the solution alone, and not on the rate laws.");
      if (const double usual = p.weather.salt_load ? usual_thickness(p) : 0; usual > 0)
        notes.push_back("When the salt is wet, its film is usually " + rounded(usual) + " um thick.");
      return notes;
    }
  } // namespace

  const Section sections::weather = {declare_weather, prepare_weather, nullptr, weather_notes};
} // namespace pitfront
