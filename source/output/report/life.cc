#include "life.h"

#include <pitfront/output/files/file_names.h>
#include <pitfront/output/tables/csv.h>

#include <algorithm>

namespace pitfront
{
  Json first_crack(const std::filesystem::path &folder)
  {
    CsvReader events(folder / file_names::events);
    const std::size_t kind = events.column("event");
    Json time, pit, rule;
    while (time.is_null() && events.next())
      if (events.text(kind) == "crack")
      {
        time = events.number(events.column("time_s"));
        pit = json_number(events.number(events.column("pit")));
        rule = events.text(events.column("detail"));
      }
    return {{"crack_time_s", time}, {"crack_pit", pit}, {"crack_rule", rule}};
  }

  Json ranked_pits(const std::filesystem::path &folder, double time, bool axisymmetric, std::size_t most)
  {
    CsvReader pits(folder / file_names::pits);
    const auto cell = [&](const char *name) { return pits.number(pits.column(name)); };
    const bool is_3d = std::count(pits.header().begin(), pits.header().end(), "z_um") > 0;
    std::vector<Json> rows;
    while (pits.next_with_key(time))
    {
      const double middle = axisymmetric ? 0 : (cell("left_um") + cell("right_um")) / 2;
      Json row = {{"stress_rank", json_number(cell("stress_rank"))},
                  {"pit", json_number(cell("pit"))},
                  {"x_um", is_3d ? cell("x_um") : middle},
                  {"z_um", is_3d ? cell("z_um") : NAN}};
      for (const char *name :
           {"depth_um", "greatest_stress_MPa", "stress_concentration", "stress_intensity_MPa_sqrt_m"})
        row[name] = cell(name);
      rows.push_back(std::move(row));
    }
    std::sort(rows.begin(), rows.end(),
              [](const Json &a, const Json &b) { return a["stress_rank"] < b["stress_rank"]; });
    rows.resize(std::min(rows.size(), most));
    return rows;
  }
} // namespace pitfront
