#pragma once

#include <cmath>
#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

namespace pitfront
{
  namespace brine
  {
    enum class Salt;
  }

  /// A row of a weather table, in s, percent, K and S/m. A column that the table lacks is not a number.
  struct WeatherRow
  {
    double time = 0;
    double humidity = NAN;
    double temperature = NAN;
    double conductivity = NAN;
  };

  struct WeatherSettings
  {
    /// In g/m^2. With it, the electrolyte is the film that this salt draws from the air.
    std::optional<double> salt_load;
    brine::Salt salt = {};

    /// In percent.
    std::optional<double> humidity;

    std::filesystem::path file;

    /// The rows of the file; null without one. They are joined by straight lines.
    std::shared_ptr<const std::vector<WeatherRow>> table;
    bool repeats = false;

    bool exists() const { return salt_load || !file.empty(); }

    /// Whether the table has this column.
    bool varies(double WeatherRow::*column) const { return table && !std::isnan(table->front().*column); }

    /// In mol/m^3: the film at a humidity in percent. It is saturated in air that is drier than that.
    double film_concentration(double at_humidity, double temperature) const;

    /// In um.
    double film_thickness(double concentration) const;

    bool is_wet(double at_humidity, double temperature) const;
  };
} // namespace pitfront
