#include <pitfront/base/errors.h>
#include <pitfront/output/files/file_names.h>
#include <pitfront/output/results.h>
#include <pitfront/output/tables/csv.h>

#include "output/report/run_summary.h"
#include "output/report/surface_frames.h"
#include "output/tables/resuming.h"
#include "output/tables/rows.h"

namespace pitfront
{
  Results::Results(const OutputDirectory &directory, std::string parameter_text,
                   const ResultsPosition &position, TableLayout layout)
      : folder_(directory.path()), parameter_text_(std::move(parameter_text)), layout_(std::move(layout)),
        records_(position.records), last_time_(position.last_time)
  {
    const std::map<std::string, std::uint64_t> lengths =
        prepare_to_resume(folder_, position, table_headers(layout_));

    // These describe a run that has ended, and a study would take them for the outcome of this one.
    for (const char *name : {file_names::summary, file_names::report, file_names::failure,
                             file_names::surface, file_names::surface_table})
      remove_file(folder_ / name);
    write_atomically(folder_ / file_names::parameters, parameter_text_);

    for (const auto &[name, header] : table_headers(layout_))
      if (const auto kept = lengths.find(name); kept != lengths.end())
        files_.try_emplace(name, folder_ / name, kept->second);
      else
        files_.try_emplace(name, folder_ / name, 0).first->second.append(header);

    for (const auto &[name, footer] :
         {std::pair{file_names::collection, collection_footer},
          std::pair{file_names::wall_collection, collection_footer},
          std::pair{file_names::metal_collection, collection_footer}, std::pair{file_names::frames, ""}})
      if (const auto kept = lengths.find(name); kept != lengths.end())
        files_.try_emplace(name, folder_ / name, kept->second, footer);
      else
        remove_file(folder_ / name);
  }

  bool Results::has_recorded(double time) const
  {
    return records_ > 0 && (time <= last_time_ || table_number(time) == table_number(last_time_));
  }

  void Results::append(const Record &record, const std::string &field_file)
  {
    append(record, front_rows(record, layout_.fields), field_file);
  }

  void Results::append(const Record &record, std::string front, const std::string &field_file,
                       const WallOutput &wall)
  {
    if (has_recorded(record.time))
      return;

    ResultsPosition before = current_position();
    try
    {
      // statistics.csv comes last: even after a kill, a time that it lists is whole in the other files.
      files_.at(file_names::front).append(std::move(front));
      files_.at(file_names::pits).append(pit_rows(record, layout_));
      append_to_collection(file_names::collection, record.time, field_file);
      append_to_collection(file_names::wall_collection, record.time, wall.file);
      append_to_collection(file_names::metal_collection, record.time, wall.metal_file);
      if (const char *name = file_names::frames; wall.frame)
        files_.try_emplace(name, folder_ / name, 0)
            .first->second.append(frame_line(*wall.frame, layout_.fields));
      files_.at(file_names::statistics).append(statistics_row(record, layout_));
    }
    catch (const RunError &)
    {
      for (auto &[name, file] : files_)
        file.cut(before.lengths[name]);
      throw;
    }
    ++records_;
    last_time_ = record.time;
  }

  void Results::append_to_collection(const char *name, double time, const std::string &file)
  {
    if (file.empty())
      return;
    GrowingFile &collection = files_.try_emplace(name, folder_ / name, 0, collection_footer).first->second;
    collection.append((collection.length() == 0 ? collection_header : "") + collection_entry(time, file));
  }

  void Results::append(const std::vector<Event> &events)
  {
    files_.at(file_names::events).append(event_rows(events, layout_));
  }

  void Results::append(const std::vector<SmoothingStep> &steps)
  {
    files_.at(file_names::smoothing).append(smoothing_rows(steps));
  }

  ResultsPosition Results::current_position() const
  {
    ResultsPosition now = {{}, records_, last_time_};
    for (const auto &[name, file] : files_)
      if (file.length() > 0)
        now.lengths[name] = file.length();
    for (const auto &[name, header] : table_headers(layout_))
      now.columns[name] = count_columns(header);
    return now;
  }

  ResultsPosition Results::sync()
  {
    for (auto &entry : files_)
      entry.second.sync();
    return current_position();
  }

  void Results::finish(const RunSummary &summary, const std::optional<LastSurface> &last)
  {
    // A network file system may report a full disk only now.
    sync();
    if (last)
      write_sdf(folder_ / file_names::surface, last->whole_box);
    write_summary_and_report(folder_, summary, layout_.fields, last, parameter_text_);
  }
} // namespace pitfront
