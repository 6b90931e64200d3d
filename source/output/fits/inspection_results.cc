#include "inspection_results.h"

#include <pitfront/output/files/file.h>
#include <pitfront/output/tables/csv.h>

namespace pitfront
{
  namespace
  {
    using Interval = FitResults::Interval;

    std::string pit_table(const FitResults &results, const FitResults::Inspections &inspections)
    {
      const TimeScale &scale = results.time_scale;
      CsvRows rows;
      const auto head = [&](const std::string &name, const std::string &ending)
      { rows.cell(name + ending).cell(name + "_low" + ending).cell(name + "_high" + ending); };
      const auto add = [&](const Interval &one, double unit)
      { rows.cell(one.value / unit).cell(one.low / unit).cell(one.high / unit); };

      const auto head_fate = [&](const std::string &name)
      {
        for (const char *ending : {"_time", "_date", "_s"})
          head(name, ending);
      };
      const auto add_fate = [&](const Interval &time)
      {
        add(time, scale.seconds);
        rows.cell(scale.date(time.value)).cell(scale.date(time.low)).cell(scale.date(time.high));
        add(time, 1);
      };

      rows.cell("experiment")
          .cell("pit")
          .cell("last_depth_um")
          .cell("chance_of_first_leak")
          .cell("time_unit");
      head_fate("perforation");
      head("start", "_time");
      for (const auto &[path, unit] : inspections.own_keys)
        rows.cell(path).cell(path + " (low)").cell(path + " (high)");
      if (inspections.first_crack)
      {
        rows.cell("chance_of_first_crack");
        head_fate("crack");
      }
      rows.end_row();

      for (std::size_t p = 0; p < inspections.pits.size(); ++p)
      {
        const auto &[name, time, earliest, latest] = results.experiments[p];
        const FitResults::Inspections::Pit &pit = inspections.pits[p];
        rows.cell(static_cast<double>(p + 1))
            .cell(name)
            .cell(pit.last_depth)
            .cell(pit.chance_of_first)
            .cell(scale.unit);
        add_fate({time, earliest, latest});
        add(pit.start, scale.seconds);
        for (const Interval &value : pit.values)
          add(value, 1);
        if (inspections.first_crack)
        {
          rows.cell(inspections.first_crack->shares[p]);
          add_fate(results.cracks[p]);
        }
        rows.end_row();
      }
      return rows.take();
    }

    std::string chance_table(const std::vector<std::pair<double, double>> &chances, const TimeScale &scale)
    {
      CsvRows rows;
      rows.row("time_s", "time", "time_unit", "date", "chance");
      for (const auto &[time, chance] : chances)
        rows.row(time, time / scale.seconds, scale.unit, scale.date(time), chance);
      return rows.take();
    }
  } // namespace

  void write_inspection_tables(const std::filesystem::path &folder, const FitResults &results,
                               const FitResults::Inspections &inspections)
  {
    const TimeScale &scale = results.time_scale;
    write_atomically(folder / fit_files::pits, pit_table(results, inspections));
    write_atomically(folder / fit_files::first_leak, chance_table(inspections.chances, scale));
    if (inspections.first_crack)
      write_atomically(folder / fit_files::first_crack,
                       chance_table(inspections.first_crack->chances, scale));
  }

  Json inspection_summary(const FitResults &results, const FitResults::Inspections &inspections)
  {
    const auto triple = [](const Interval &one) { return Json{one.value, one.low, one.high}; };
    Json keys = Json::array(), pits = Json::array();
    for (const auto &[path, unit] : inspections.own_keys)
      keys.push_back({{"key", path}, {"unit", unit}});
    for (std::size_t p = 0; p < inspections.pits.size(); ++p)
    {
      const FitResults::Inspections::Pit &pit = inspections.pits[p];
      const auto &[name, time, earliest, latest] = results.experiments[p];
      Json values = Json::array();
      for (const Interval &value : pit.values)
        values.push_back(triple(value));
      pits.push_back({{"pit", name},
                      {"last_depth_um", pit.last_depth},
                      {"perforation_s", triple({time, earliest, latest})},
                      {"chance_of_first_leak", pit.chance_of_first},
                      {"start_s", triple(pit.start)},
                      {"values", values}});
      if (inspections.first_crack)
        pits.back().update({{"crack_s", triple(results.cracks[p])},
                            {"chance_of_first_crack", inspections.first_crack->shares[p]}});
    }
    Json summary = {{"first_leak_s", triple(inspections.first_leak)},
                    {"end_time_s", inspections.end_time},
                    {"interpolation_error", inspections.table_error},
                    {"own_keys", keys},
                    {"pits", pits}};
    if (inspections.first_crack)
      summary["first_crack_s"] = triple(inspections.first_crack->time);
    return summary;
  }
} // namespace pitfront
