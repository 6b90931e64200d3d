#include "preview.h"

#include "inspections.h"
#include "measured_columns.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// Sets the geometry to the first in which the table can be read. Otherwise the last mistake is thrown.
    Measurements read_in_any_geometry(const std::filesystem::path &file, MeasurementSettings &settings)
    {
      using Geometry = DomainSettings::Geometry;
      const Geometry own = settings.domain.geometry;
      for (const Geometry geometry : {own, Geometry::axisymmetric, Geometry::three_dimensional})
        try
        {
          settings.domain.geometry = geometry;
          return read_measurements(file, settings);
        }
        catch (const InputError &)
        {
          settings.domain.geometry = own;
        }
      return read_measurements(file, settings);
    }

    std::vector<double> column_of(const Measurements &table, std::optional<Measure> measure,
                                  double Observation::*member)
    {
      std::vector<double> values;
      for (const MeasuredGroup &group : table.groups)
        for (const Observation &one : group.observations)
          if (one.measure == measure.value_or(one.measure) && !std::isnan(one.*member))
            values.push_back(one.*member);
      std::sort(values.begin(), values.end());
      return values;
    }

    /// Whether all but the highest and the lowest lie within 20 mV.
    bool is_held(const std::vector<double> &potentials)
    {
      return potentials.size() >= 4 && potentials[potentials.size() - 2] - potentials[1] < 0.02;
    }
  } // namespace

  bool holds_measurements(const std::filesystem::path &file, std::string_view start)
  try
  {
    const std::string rows = whole_start(start);
    const MeasuredColumns header = find_measured_columns(Lines(rows), file.string(), false);
    const Measure first = header.measures.front().measure;
    if (first != Measure::current || header.measures.back().measure != Measure::potential)
      return first != Measure::potential;
    MeasurementSettings settings{{}, {}, {}, true};
    return is_held(column_of(read_in_any_geometry(file, settings), Measure::potential, &Observation::value));
  }
  catch (const InputError &)
  {
    return names_sizes(Lines(whole_start(start)));
  }

  MeasurementPreview preview_measurements(const std::filesystem::path &file, const Parameters &settings)
  {
    MeasurementSettings options{settings.domain, settings.greatest_depth(), {}, true};
    const Measurements table = read_in_any_geometry(file, options);
    MeasurementPreview preview{table.rows, {}, table.warnings, table.notes};
    const std::vector<double> times = column_of(table, std::nullopt, &Observation::time);
    preview.entries.emplace_back("time", table.time_scale.moment(times.front()) + " to " +
                                             table.time_scale.moment(times.back()) + "; " +
                                             table.time_source);
    if (!table.pit_source.empty())
      preview.entries.emplace_back("pits", std::to_string(count_pits(table)) + "; " + table.pit_source);
    if (table.groups.size() > 1)
      preview.entries.emplace_back("experiments", std::to_string(table.groups.size()));
    for (const auto &[measure, headings] : table.headings)
    {
      const std::string unit = " " + unit_of(measure, options.domain);
      const auto range = [&](const std::vector<double> &values)
      {
        return rounded(values.front(), 6) + " to " + rounded(values.back(), 6) + unit + ", " +
               std::to_string(values.size()) + (values.size() == 1 ? " value" : " values");
      };
      if (const auto values = column_of(table, measure, &Observation::value); !values.empty())
        preview.entries.emplace_back(name_of(measure),
                                     range(values) + (headings.size() > 1 ? "; columns " : "; column ") +
                                         joined(headings, ", "));
      if (const auto errors = column_of(table, measure, &Observation::uncertainty); !errors.empty())
        preview.entries.emplace_back(name_of(measure) + " error", range(errors));
    }
    return preview;
  }
} // namespace pitfront
