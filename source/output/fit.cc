#include <pitfront/output/files/file.h>
#include <pitfront/output/files/file_names.h>
#include <pitfront/output/fit.h>
#include <pitfront/output/tables/csv.h>

#include "output/fits/inspection_results.h"
#include "output/report/json.h"
#include "output/report/page.h"

#include <algorithm>
#include <array>

namespace pitfront
{
  namespace
  {
    void write_tables(const std::filesystem::path &folder, const FitResults &results)
    {
      CsvRows values, residuals, forecast;
      values.row("key", "value", "standard_error");
      for (const FitResults::Key &key : results.keys)
        values.row(key.path, key.value, key.standard_error);
      residuals.row("experiment", "quantity", "unit", "time_s", "measured", "uncertainty", "model",
                    "residual");
      forecast.row("experiment", "quantity", "unit", "time_s", "value", "low", "high");
      for (const auto &[experiment, measure, unit, points, curve] : results.series)
      {
        for (const FitResults::Series::Point &point : points)
          residuals.row(experiment + 1, measure, unit, point.time, point.value, point.uncertainty,
                        point.model, point.residual);
        for (const FitResults::Series::Estimate &one : curve)
          forecast.row(experiment + 1, measure, unit, one.time, one.value, one.low, one.high);
      }
      write_atomically(folder / fit_files::values, values.take());
      write_atomically(folder / fit_files::residuals, residuals.take());
      write_atomically(folder / fit_files::forecast, forecast.take());
    }

    Json summary_of(const FitResults &results, const std::string &title)
    {
      constexpr std::array statuses = {"determined", "undetermined", "on bound"};
      Json keys = Json::array(), experiments = Json::array();
      for (const FitResults::Key &key : results.keys)
        keys.push_back({{"key", key.path},
                        {"unit", key.unit},
                        {"status", statuses.at(static_cast<std::size_t>(key.status))},
                        {"value", key.value},
                        {"standard_error", key.standard_error},
                        {"interval", {key.low, key.high}},
                        {"range", {key.least, key.greatest}},
                        {"start", key.start}});
      for (const FitResults::Experiment &one : results.experiments)
      {
        const std::size_t e = experiments.size();
        experiments.push_back({{"settings", one.name},
                               {"perforation_time_s", one.time},
                               {"perforation_interval_s", {one.earliest, one.latest}}});
        if (!results.stop_depths.empty())
          experiments.back()["stop_depth_um"] = results.stop_depths[e];
        if (!results.cracks.empty())
          experiments.back().update({{"crack_time_s", results.cracks[e].value},
                                     {"crack_interval_s", {results.cracks[e].low, results.cracks[e].high}}});
      }
      const TimeScale &scale = results.time_scale;
      Json summary = {{"title", title},
                      {"status", "finished"},
                      {"converged", results.has_converged},
                      {"warnings", results.warnings},
                      {"findings", results.findings},
                      {"keys", keys},
                      {"correlations", results.correlations},
                      {"relative_misfit", results.misfit},
                      {"degrees_of_freedom", results.degrees_of_freedom},
                      {"stop_depth_um", results.stop_depth},
                      {"experiments", experiments},
                      {"runs", results.runs},
                      {"failed_runs", results.failed_runs},
                      {"time_unit", scale.unit},
                      {"time_unit_s", scale.seconds},
                      {"start_date", scale.origin ? Json(scale.date(0)) : Json()}};
      if (results.inspections)
        summary["inspections"] = inspection_summary(results, *results.inspections);
      return summary;
    }

    Json series_of(const FitResults &results)
    {
      // A page cannot show more apart; the tables have all.
      constexpr std::size_t most_experiments = 24, most_pits = 500;
      Json all = Json::array();
      for (const FitResults::Series &series : results.series)
      {
        if (series.experiment >= (results.inspections ? most_pits : most_experiments))
          break;
        Json points = Json::array(), curve = Json::array();
        for (const FitResults::Series::Point &point : series.points)
          points.push_back({point.time, point.value, point.uncertainty, point.residual});
        for (const FitResults::Series::Estimate &one : series.curve)
          curve.push_back({one.time, one.value, one.low, one.high});
        all.push_back({{"experiment", series.experiment},
                       {"measure", series.measure},
                       {"unit", series.unit},
                       {"points", points},
                       {"curve", curve}});
      }
      return all;
    }
  } // namespace

  void FitResults::set_stop_depths(const std::vector<double> &depths)
  {
    for (const double depth : depths)
      stop_depth = std::fmax(stop_depth, depth);
    if (!std::isnan(stop_depth) &&
        std::any_of(depths.begin(), depths.end(), [&](double depth) { return depth != stop_depth; }))
      stop_depths = depths;
  }

  void write_fit(const std::filesystem::path &folder, const FitResults &results, const std::string &title,
                 const std::string &parameter_text)
  {
    write_tables(folder, results);
    if (results.inspections)
      write_inspection_tables(folder, results, *results.inspections);
    const Json summary = summary_of(results, title);
    Json report = {{"summary", summary},
                   {"series", series_of(results)},
                   {"weighted", results.has_uncertainties},
                   {"origin", results.time_scale.origin.value_or(NAN)},
                   {"chances", results.inspections ? Json(results.inspections->chances) : Json()},
                   {"parameters", shortened(parameter_text, page_parameter_bytes)}};
    if (results.inspections && results.inspections->first_crack)
      report["crack_chances"] = results.inspections->first_crack->chances;
    write_page(folder, "fit.html", {"fit_charts.js", "fit_pits.js", "fit.js"}, json_text(report, -1));
    write_atomically(folder / file_names::summary, json_text(summary, 2) + '\n');
  }
} // namespace pitfront
