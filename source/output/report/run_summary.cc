#include "run_summary.h"

#include <pitfront/output/files/file.h>
#include <pitfront/output/files/file_names.h>
#include <pitfront/output/fits/power_law.h>
#include <pitfront/output/results.h>
#include <pitfront/output/tables/csv.h>

#include "life.h"
#include "run_report.h"

namespace pitfront
{
  namespace
  {
    constexpr std::size_t most_ranked_pits = 10;

    const char *status_after(const std::string &stop_reason)
    {
      if (stop_reason == "failure")
        return "failed";
      const bool early = stop_reason == "wall time" || stop_reason == "stop file" || stop_reason == "signal";
      return early ? "unfinished" : "finished";
    }

    Json last_row(const NumberTable &table)
    {
      Json row;
      if (table.rows() > 0)
        for (const std::string &name : table.names)
          row[name] = json_number(table[name].back());
      return row;
    }

    Json growth_fit(const NumberTable &statistics, const std::string &column)
    {
      const std::optional<PowerLaw> fit = fit_power_law(statistics["time_s"], statistics[column]);
      if (!fit)
        return nullptr;
      return {{"a", fit->a},
              {"b", fit->b},
              {"c", fit->c},
              {"a_error", fit->a_error},
              {"b_error", fit->b_error},
              {"c_error", fit->c_error},
              {"rms_residual_um", fit->rms_residual}};
    }

    Json count_events(const std::filesystem::path &folder)
    {
      CsvReader events(folder / file_names::events);
      const std::size_t kind = events.column("event");
      std::map<std::string, int> counts;
      while (events.next())
        ++counts[events.text(kind)];
      return counts;
    }

    void add_results(Json &summary, const RunSummary &run, const NumberTable &statistics)
    {
      const std::vector<double> &jacobians = statistics["min_scaled_jacobian"];
      const bool any = statistics.rows() > 0;
      summary["output_times"] = statistics.rows();
      summary["final"] = last_row(statistics);
      summary["current_unit"] = run.axisymmetric || run.domain.is_3d() ? "A" : "A/m";
      summary["plan_area_um2"] = run.domain.is_3d() ? run.domain.width * run.domain.z_extent() : NAN;
      summary["perforation_time_s"] = any && run.stop_reason == "depth" ? statistics["time_s"].back() : NAN;
      summary["worst_scaled_jacobian"] = any ? *std::min_element(jacobians.begin(), jacobians.end()) : NAN;
      summary["fits"] = {{"depth", growth_fit(statistics, "depth_um")},
                         {"width", growth_fit(statistics, "width_um")}};
    }

    void add_costs(Json &summary, const RunSummary &run)
    {
      summary["ranks"] = run.ranks;
      summary["wall_seconds"] = run.wall_seconds;
      summary["peak_memory_mb"] = run.peak_memory_mb;
      for (const char *section : {"timings", "counts", "versions"})
        summary[section] = Json::object();
      for (const PhaseTime &phase : run.phases)
        summary["timings"][phase.name] = {{"seconds", phase.seconds}, {"calls", phase.calls}};
      for (const auto &[name, count] : run.counts)
        summary["counts"][name] = json_number(count);
      for (const auto &[name, version] : run.versions)
        summary["versions"][name] = version;
    }
  } // namespace

  void leave_summary_of_failure(const std::filesystem::path &folder, const std::string &title,
                                const std::string &message) noexcept
  {
    try
    {
      const Json summary = {{"title", title},
                            {"status", status_after("failure")},
                            {"stop_reason", "failure"},
                            {"message", message},
                            {"warnings", Json::array()}};
      write_atomically(folder / file_names::summary, json_text(summary, 2) + '\n');
    }
    catch (const std::exception &)
    {
      // The message is on the standard error as well.
    }
  }

  void write_summary_and_report(const std::filesystem::path &folder, const RunSummary &run,
                                const FieldList &fields, const std::optional<LastSurface> &last,
                                const std::string &parameter_text)
  {
    const NumberTable statistics(folder / file_names::statistics);
    Json summary = {{"title", run.title},
                    {"status", status_after(run.stop_reason)},
                    {"stop_reason", run.stop_reason},
                    {"message", run.message},
                    {"warnings", run.warnings}};
    add_results(summary, run, statistics);
    summary.update(first_crack(folder));
    if (fields.has_afterwards())
      summary["most_stressed_pits"] =
          ranked_pits(folder, statistics.last_time(), run.axisymmetric, most_ranked_pits);
    for (const QuickEstimate &one : run.error_estimate)
      summary["error_estimate"][one.quantity] = {{"value", one.value},
                                                 {"coarser_value", one.coarser_value},
                                                 {"estimated_error_percent", one.percent}};
    summary["events"] = count_events(folder);
    add_costs(summary, run);

    write_atomically(folder / file_names::summary, json_text(summary, 2) + '\n');
    write_run_report(folder, run, fields, last, summary, statistics, parameter_text);
  }
} // namespace pitfront
