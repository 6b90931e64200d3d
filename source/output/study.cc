#include <pitfront/base/errors.h>
#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>
#include <pitfront/output/checkpoints/fingerprint.h>
#include <pitfront/output/files/file.h>
#include <pitfront/output/files/file_names.h>
#include <pitfront/output/study.h>
#include <pitfront/output/tables/csv.h>

#include "output/report/page.h"
#include "output/report/study_summary.h"

#include <algorithm>
#include <optional>
#include <set>

namespace pitfront
{
  namespace fs = std::filesystem;

  namespace
  {
    /// Columns of study.csv, and where a case's summary.json has each.
    using Columns = std::vector<std::pair<const char *, const char *>>;

    /// These come after the swept values.
    const Columns outcome_columns = {{"status", "/status"},
                                     {"stop_reason", "/stop_reason"},
                                     {"message", "/message"},
                                     {"time_s", "/final/time_s"},
                                     {"depth_um", "/final/depth_um"},
                                     {"width_um", "/final/width_um"},
                                     {"area_um2", "/final/area_um2"},
                                     {"current", "/final/current"},
                                     {"pits", "/final/pits"},
                                     {"cells", "/final/cells"},
                                     {"rebuilds", "/final/rebuilds"},
                                     {"worst_scaled_jacobian", "/worst_scaled_jacobian"},
                                     {"perforation_time_s", "/perforation_time_s"},
                                     {"wall_seconds", "/wall_seconds"},
                                     {"volume_um3", "/final/volume_um3"},
                                     {"mouth_area_um2", "/final/mouth_area_um2"},
                                     {"plan_area_um2", "/plan_area_um2"},
                                     {"warnings", "/warnings"}};

    /// These come last, so that no other column changes its place.
    const Columns later_columns = {{"crack_time_s", "/crack_time_s"},
                                   {"crack_pit", "/crack_pit"},
                                   {"crack_rule", "/crack_rule"},
                                   {"stress_concentration", "/final/stress_concentration"},
                                   {"greatest_stress_MPa", "/final/greatest_stress_MPa"},
                                   {"stress_intensity_MPa_sqrt_m", "/final/stress_intensity_MPa_sqrt_m"}};

    /// One case's unreadable files must not keep the others out of the table.
    std::optional<std::string> read_if_there(const fs::path &file)
    try
    {
      return read_bytes(file);
    }
    catch (const RunError &)
    {
      return std::nullopt;
    }

    Json read_outcome(const fs::path &folder)
    {
      std::error_code error;
      Json summary = Json::parse(read_if_there(folder / file_names::summary).value_or(""), nullptr, false);
      if (!summary.contains("status"))
        summary = {
            {"status", "unfinished"},
            {"message", fs::exists(folder / file_names::statistics, error) ? "interrupted" : "not started"}};
      if (const std::optional<std::string> failure = read_if_there(folder / file_names::failure))
        summary.update({{"status", "failed"}, {"stop_reason", "failure"}, {"message", *failure}});

      Json outcome = {{"has_report", fs::exists(folder / file_names::report, error)}};
      for (const Columns *columns : {&outcome_columns, &later_columns})
        for (const auto &[column, place] : *columns)
        {
          const Json::json_pointer pointer(place);
          outcome[column] = summary.contains(pointer) ? summary[pointer] : Json();
        }
      return outcome;
    }

    /// Adds those of a case to the study's, but for any that the study has itself, and leaves their number.
    void take_warnings(Json &outcome, const std::set<std::string> &of_study, std::vector<std::string> &all)
    {
      Json &own = outcome["warnings"];
      if (!own.is_array())
        return;
      for (const Json &warning : own)
        if (warning.is_string() && of_study.count(warning.get<std::string>()) == 0)
          all.push_back(outcome["case"].get<std::string>() + ": " + warning.get<std::string>());
      own = own.size();
    }

    /// That of a value such as "-0.15 V", which is written in its key's own unit. Not a number for a word or
    /// a list.
    double number_in(std::string_view value)
    {
      const bool is_list = value.find_first_of(",;") != std::string_view::npos;
      const std::optional<double> number = parse_number(take_word(value));
      const std::string_view unit = take_word(value);
      return number && !is_list && !parse_number(unit) && trimmed(value).empty() ? *number : NAN;
    }

    void add_cells(CsvRows &rows, const Json &outcome, const Columns &columns)
    {
      for (const auto &column : columns)
        if (const Json &value = outcome[column.first]; value.is_number())
          rows.cell(value.get<double>());
        else
          rows.cell(value.is_string() ? value.get<std::string>() : "");
    }

    std::string study_table(const Json &outcomes, const std::vector<std::string> &keys)
    {
      const auto number_of = [](const Json &outcome, const std::string &key)
      { return number_in(outcome["values"].value(key, "")); };
      std::vector<std::string> numeric_keys;
      for (const std::string &key : keys)
        if (std::any_of(outcomes.begin(), outcomes.end(),
                        [&](const Json &one) { return !std::isnan(number_of(one, key)); }))
          numeric_keys.push_back(key);

      CsvRows rows;
      rows.cell("case");
      for (const std::string &key : keys)
        rows.cell(key);
      for (const auto &column : outcome_columns)
        rows.cell(column.first);
      for (const std::string &key : numeric_keys)
        rows.cell(key + " (value)");
      for (const auto &column : later_columns)
        rows.cell(column.first);
      rows.end_row();

      for (const Json &outcome : outcomes)
      {
        rows.cell(outcome["case"].get<std::string>());
        for (const std::string &key : keys)
          rows.cell(outcome["values"].value(key, ""));
        add_cells(rows, outcome, outcome_columns);
        for (const std::string &key : numeric_keys)
          rows.cell(number_of(outcome, key));
        add_cells(rows, outcome, later_columns);
        rows.end_row();
      }
      return rows.take();
    }

    void write_study_report(const fs::path &folder, const Json &summary, Json outcomes,
                            const std::string &parameter_text)
    {
      Json report = {{"summary", summary}, {"parameters", shortened(parameter_text, page_parameter_bytes)}};
      for (Json *list : {&outcomes, &report["summary"]["groups"], &report["summary"]["warnings"]})
        if (list->size() > page_table_rows)
          list->erase(list->begin() + page_table_rows, list->end());
      for (Json &outcome : outcomes)
        if (Json &message = outcome["message"]; message.is_string())
          message = shortened(message.get<std::string>(), 400);
      report["cases"] = std::move(outcomes);
      write_page(folder, "study.html", {"gumbel.js", "study_times.js", "study.js"}, json_text(report, -1));
    }
  } // namespace

  StudyResults::StudyResults(fs::path folder, std::vector<Case> cases)
      : folder_(std::move(folder)), cases_(std::move(cases))
  {
  }

  bool StudyResults::has_finished(std::size_t index, const std::string &parameter_text,
                                  const std::string &default_text) const
  {
    const fs::path folder = folder_ / cases_.at(index).folder;
    const std::optional<std::string> before = read_if_there(folder / file_names::parameters);
    return read_outcome(folder)["status"] == "finished" && before &&
           describe_changes(listed_values(*before), listed_values(parameter_text),
                            listed_values(default_text))
               .empty();
  }

  void StudyResults::record_failure(std::size_t index, const std::string &message) const
  {
    const fs::path folder = folder_ / cases_.at(index).folder;
    std::error_code reported_by_the_write;
    fs::create_directories(folder, reported_by_the_write);
    write_atomically(folder / file_names::failure, message);
  }

  StudyResults::Tally StudyResults::write(const std::string &title, const std::string &parameter_text,
                                          const std::vector<std::string> &input_warnings) const
  {
    Tally tally;
    const std::set<std::string> of_study(input_warnings.begin(), input_warnings.end());
    Json outcomes = Json::array();
    std::vector<std::string> keys;
    for (const Case &each : cases_)
    {
      Json outcome = {{"case", each.folder}, {"values", Json::object()}};
      outcome["box_width_um"] = each.planar_width > 0 ? Json(each.planar_width) : Json();
      for (const auto &[key, value] : each.values)
      {
        outcome["values"][key] = value;
        if (std::find(keys.begin(), keys.end(), key) == keys.end())
          keys.push_back(key);
      }
      outcome.update(read_outcome(folder_ / each.folder));
      take_warnings(outcome, of_study, tally.warnings);
      const Json &status = outcome["status"];
      ++(status == "finished" ? tally.finished : status == "failed" ? tally.failed : tally.unfinished);
      outcomes.push_back(std::move(outcome));
    }

    std::vector<std::string> of_statistics;
    const Json groups = depth_distributions(outcomes, of_statistics);
    tally.warnings.insert(tally.warnings.begin(), of_statistics.begin(), of_statistics.end());
    std::vector<std::string> warnings = input_warnings;
    warnings.insert(warnings.end(), tally.warnings.begin(), tally.warnings.end());

    const Json summary = {{"title", title},
                          {"cases", cases_.size()},
                          {"finished", tally.finished},
                          {"failed", tally.failed},
                          {"unfinished", tally.unfinished},
                          {"warnings", warnings},
                          {"swept_keys", keys},
                          {"groups", groups}};
    write_atomically(folder_ / file_names::parameters, parameter_text);
    write_atomically(folder_ / file_names::study, study_table(outcomes, keys));
    write_atomically(folder_ / file_names::summary, json_text(summary, 2) + '\n');
    write_study_report(folder_, summary, std::move(outcomes), parameter_text);
    return tally;
  }
} // namespace pitfront
