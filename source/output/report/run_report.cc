#include "run_report.h"

#include <pitfront/output/files/file_names.h>
#include <pitfront/output/tables/csv.h>

#include "life.h"
#include "page.h"
#include "pit_fates.h"
#include "pit_places.h"
#include "surface_frames.h"
#include "thinning.h"

#include <sstream>

namespace pitfront
{
  namespace
  {
    // With the tables, the parameters and the chart library, these keep a page under 10 MB.
    constexpr std::size_t front_bytes = 4'000'000;
    constexpr std::size_t field_bytes = 2'000'000;
    constexpr std::size_t overlay_bytes = 1'500'000;
    constexpr std::size_t curve_points = 1000;

    // And these keep one of three dimensions under 20 MB.
    constexpr std::size_t surface_bytes = 14'500'000;
    constexpr std::size_t grain_bytes = 2'000'000;

    Json paths_json(const PackedPaths &paths)
    {
      return {{"unit", paths.unit}, {"sizes", paths.sizes}, {"steps", paths.steps}};
    }

    Json curves(const NumberTable &table)
    {
      Json columns;
      for (std::size_t column = 0; column < table.names.size(); ++column)
      {
        Json &values = columns[table.names[column]] = Json::array();
        for (const std::size_t row : spread_indices(table.rows(), curve_points))
          values.push_back(table.columns[column][row]);
      }
      return columns;
    }

    /// The fronts of a loaded run carry their stress. `deepest` becomes the lowest point of the last front.
    Json frames(const std::filesystem::path &folder, const NumberTable &statistics, bool axisymmetric,
                bool is_loaded, Vec2 &deepest)
    {
      // Many pits get fewer frames rather than coarser ones.
      constexpr double bytes_per_pit = 300;
      double pits = 1;
      for (const double count : statistics["pits"])
        pits = std::max(pits, count);
      const auto most =
          static_cast<std::size_t>(std::clamp(front_bytes / (bytes_per_pit * pits), 7.0, 201.0));
      const std::vector<std::size_t> rows = spread_indices(statistics.rows(), most);

      std::vector<double> times;
      for (const std::size_t row : rows)
        times.push_back(statistics["time_s"][row]);

      Json list = Json::array();
      FrontPacker packer(front_bytes / std::max<std::size_t>(rows.size(), 1));
      CsvReader markers(folder / file_names::front);
      const auto add_frame = [&](const FrontPieces &front)
      {
        const PackedFront packed = packer.pack(front);
        Json frame = {{"front", paths_json(packed.paths)}};
        if (is_loaded)
          frame["stress"] = {{"low", packed.low},
                             {"high", packed.high},
                             {"steps", PackedFront::steps},
                             {"levels", packed.levels}};
        for (const char *column : {"time_s", "depth_um", "pits"})
          frame[column] = statistics[column][rows[list.size()]];
        frame["places"] = pit_places(markers, times[list.size()], axisymmetric);
        list.push_back(std::move(frame));

        deepest = {};
        for (const std::vector<Vec3> &piece : front)
          for (const Vec3 point : piece)
            deepest = point.y < deepest.y ? Vec2{point.x, point.y} : deepest;
      };
      for_each_front(folder, times, is_loaded ? "stress_MPa" : "", add_frame);
      return list;
    }

    template <typename Polygon>
    PackedPolygons pack(const std::vector<Polygon> &polygons, Vec2 focus, std::size_t bytes)
    {
      std::vector<std::vector<Vec2>> outlines;
      for (const Polygon &polygon : polygons)
        outlines.emplace_back(polygon.corners.begin(), polygon.corners.end());
      return pack_nearest(outlines, focus, bytes);
    }

    /// One quantity of some cells, in a thousand steps across its range: more than there are colours.
    Json shading(const std::vector<PictureCell> &picture, const std::vector<std::size_t> &cells,
                 const Field &field)
    {
      constexpr double steps = 1000;
      double low = HUGE_VAL, high = -HUGE_VAL;
      for (const std::size_t i : cells)
      {
        low = std::min(low, field.of(picture[i].fields));
        high = std::max(high, field.of(picture[i].fields));
      }
      Json levels = Json::array();
      for (const std::size_t i : cells)
        levels.push_back(high > low ? std::lround(steps * (field.of(picture[i].fields) - low) / (high - low))
                                    : 0);
      return {{"low", low}, {"high", high}, {"steps", steps}, {"levels", levels}};
    }

    Json mesh_picture(const std::vector<PictureCell> &picture, const FieldList &fields, Vec2 focus)
    {
      const PackedPolygons packed = pack(picture, focus, field_bytes);
      Json cells = {{"paths", paths_json(packed.paths)}, {"total", picture.size()}};
      for (const Field &field : fields.shown())
        if (field.in_electrolyte)
          cells[field.name] = shading(picture, packed.indices, field);
      return cells;
    }

    Json overlays(const std::vector<Overlay> &layers, Vec2 focus)
    {
      const auto rgb = [](const Overlay::Polygon &polygon)
      {
        long code = 0;
        for (const double part : polygon.colour)
          code = 256 * code + std::lround(255 * std::clamp(part, 0.0, 1.0));
        return code;
      };
      Json list = Json::array();
      for (const Overlay &overlay : layers)
      {
        const PackedPolygons packed = pack(overlay.polygons, focus, overlay_bytes / layers.size());
        Json colours = Json::array(), phases = Json::array();
        for (const std::size_t i : packed.indices)
        {
          colours.push_back(rgb(overlay.polygons[i]));
          phases.push_back(overlay.polygons[i].phase);
        }
        list.push_back({{"name", overlay.name},
                        {"paths", paths_json(packed.paths)},
                        {"values", colours},
                        {"phases", phases},
                        {"phase_names", overlay.phase_names},
                        {"total", overlay.polygons.size()}});
      }
      return list;
    }

    Json charts(const std::vector<Chart> &extras)
    {
      const auto axis = [](const Chart::Axis &a) {
        return Json{{"label", a.label}, {"logarithmic", a.logarithmic}};
      };
      Json list = Json::array();
      for (const Chart &chart : extras)
      {
        Json all_series = Json::array();
        for (const Chart::Series &series : chart.series)
        {
          Json points = Json::array();
          for (const std::size_t i : spread_indices(series.points.size(), curve_points))
            points.push_back({{"x", series.points[i].x}, {"y", series.points[i].y}});
          const char *style = series.style == Chart::Series::Style::line ? "line" : "points";
          all_series.push_back({{"name", series.name}, {"style", style}, {"points", points}});
        }
        list.push_back(
            {{"title", chart.title}, {"x", axis(chart.x)}, {"y", axis(chart.y)}, {"series", all_series}});
      }
      return list;
    }

    Json first_events(const std::filesystem::path &folder)
    {
      CsvReader table(folder / file_names::events);
      Json rows = Json::array();
      while (rows.size() < page_table_rows && table.next())
      {
        Json &row = rows.emplace_back();
        for (std::size_t column = 0; column < table.header().size(); ++column)
          row[table.header()[column]] = shortened(table.text(column), 160);
      }
      return rows;
    }

    /// The depths of the pits at the last time, sorted. Of very many, evenly spaced quantiles stand for all.
    Json last_depths(const std::filesystem::path &folder, const NumberTable &statistics)
    {
      Json quantiles = Json::array();
      if (statistics.rows() == 0)
        return quantiles;
      std::vector<double> values = read_pit_column(folder, "depth_um", statistics["time_s"].back());
      std::sort(values.begin(), values.end());
      for (const std::size_t i : spread_indices(values.size(), 20'000))
        quantiles.push_back(values[i]);
      return quantiles;
    }

    /// The page reads some keys from this text, so a long list must not crowd out the keys after it.
    std::string with_short_lists(const std::string &parameter_text)
    {
      constexpr int most_lines = 200;
      std::istringstream lines(parameter_text);
      std::string kept;
      int continued = 0;
      for (std::string line; std::getline(lines, line);)
      {
        continued = !line.empty() && line.back() == '\\' ? continued + 1 : 0;
        if (continued <= most_lines)
          kept += (continued < most_lines ? line : "    [...] \\") + (lines.eof() ? "" : "\n");
      }
      return kept;
    }
  } // namespace

  void write_run_report(const std::filesystem::path &folder, const RunSummary &run, const FieldList &fields,
                        const std::optional<LastSurface> &last, const Json &summary,
                        const NumberTable &statistics, const std::string &parameter_text)
  {
    Json report = {{"summary", summary}};
    report["parameters"] = shortened(with_short_lists(parameter_text), page_parameter_bytes);
    report["statistics"] = curves(statistics);
    report["smoothing"] = curves(NumberTable(folder / file_names::smoothing));
    report["depths"] = last_depths(folder, statistics);
    report["fates"] = pit_fates(folder, statistics.last_time());
    if (fields.has_afterwards())
      report["ranking"] = ranked_pits(folder, statistics.last_time(), run.axisymmetric, page_table_rows);
    report["cover_um"] = run.cover_thickness;
    if (run.study_values)
      report["study_values"] = *run.study_values;
    report["events"] = first_events(folder);
    report["charts"] = charts(run.charts);
    report["totals"] = Json::array();
    for (const Total &total : fields.totals)
      report["totals"].push_back({{"column", total.column}, {"title", total.title}, {"unit", total.unit}});
    for (const Field &field : fields.shown())
      report["fields"].push_back({{"name", field.name},
                                  {"title", field.title},
                                  {"unit", field.unit},
                                  {"unit_value", field.unit_value},
                                  {"least_column", field.least_column},
                                  {"greatest_column", field.greatest_column}});
    std::vector<std::string_view> scripts = {"case.js",  "metal.js", "legend.js", "section.js",   "pits.js",
                                             "front.js", "field.js", "curves.js", "chemistry.js", "story.js"};
    if (fields.has_afterwards())
      scripts.insert(scripts.end(), {"life.js", "wall_stress.js"});
    if (run.domain.is_3d())
    {
      report["box"] = {{"width", run.domain.width}, {"length", run.domain.z_extent()}};
      report["frames"] = chosen_frames(folder, last ? &last->frame : nullptr, fields, surface_bytes);
      report["grains"] = last ? packed_grains(last->grains, grain_bytes) : Json();
      scripts.insert(scripts.end(),
                     {"three.min.js", "OrbitControls.js", "packing.js", "colouring.js", "solid.js",
                      "cover.js", "scene.js", "plan.js", "cut.js", "ends.js", "surface.js"});
    }
    else
    {
      Vec2 deepest;
      report["frames"] = frames(folder, statistics, run.axisymmetric, fields.has_afterwards(), deepest);
      report["deepest"] = {{"x", deepest.x}, {"y", deepest.y}};
      report["field"] = mesh_picture(run.picture, fields, deepest);
      report["overlays"] = overlays(run.overlays, deepest);
    }
    scripts.emplace_back("run.js");
    write_page(folder, "run.html", scripts, json_text(report, -1));
  }
} // namespace pitfront
