#include "rows.h"

#include <pitfront/output/files/file_names.h>
#include <pitfront/output/results.h>
#include <pitfront/output/tables/csv.h>

namespace pitfront
{
  namespace
  {
    const char *name_of(Event::Kind kind)
    {
      switch (kind)
      {
      case Event::Kind::merge:
        return "merge";
      case Event::Kind::birth:
        return "birth";
      case Event::Kind::detachment:
        return "detachment";
      case Event::Kind::void_opened:
        return "void_opened";
      case Event::Kind::rebuild:
        return "rebuild";
      case Event::Kind::stop:
        return "stop";
      }
      return "unknown";
    }

    double value_or_nan(const std::vector<double> &values, std::size_t i)
    {
      return i < values.size() ? values[i] : NAN;
    }

    std::string xml_attribute(const std::string &text)
    {
      std::string escaped;
      for (const char c : text)
        if (std::string_view("<>&\"\t\n\r").find(c) != std::string_view::npos)
          escaped += "&#" + std::to_string(c) + ';';
        else
          escaped += c;
      return escaped;
    }
  } // namespace

  const std::map<std::string, std::string> &table_headers()
  {
    static const std::map<std::string, std::string> headers = {
        {file_names::statistics, "time_s,depth_um,width_um,area_um2,current,pits,cells,min_scaled_jacobian,"
                                 "rebuilds,equidistribution,alignment,geometric,charge,undissolved_area_um2,"
                                 "applied_potential_V,volume_um3\n"},
        {file_names::pits, "time_s,pit,left_um,right_um,depth_um,width_um,area_um2,current\n"},
        {file_names::front,
         "time_s,x_um,y_um,pit,potential_V,corrosion_potential_V,concentration_mol_m3,regime\n"},
        {file_names::events, "time_s,event,pit,joined,x_um,y_um,area_um2,detail\n"},
        {file_names::smoothing, "step,movement_um,energy\n"}};
    return headers;
  }

  std::string statistics_row(const Record &record)
  {
    const FrontMeasures &all = record.measures;
    const MeshStatistics &mesh = record.mesh;
    CsvRows rows;
    rows.row(record.time, all.depth, all.width, all.area, all.current, all.pits.size(), mesh.cells,
             mesh.min_scaled_jacobian, mesh.rebuilds, mesh.equidistribution, mesh.alignment, mesh.geometric,
             record.charge, record.undissolved_area, record.applied_potential,
             all.volume.value_or(1e6 * all.area));
    return rows.take();
  }

  std::string pit_rows(const Record &record)
  {
    CsvRows rows;
    for (const PitMeasures &pit : record.measures.pits)
      rows.row(record.time, pit.id, pit.left, pit.right, pit.depth, pit.width, pit.area, pit.current);
    return rows.take();
  }

  std::string front_rows(const Record &record)
  {
    CsvRows rows;
    for (std::size_t i = 0; i < record.front.size(); ++i)
    {
      const Marker &marker = record.front[i];
      rows.row(record.time, marker.position.x, marker.position.y, marker.pit,
               value_or_nan(record.potential, i), value_or_nan(record.corrosion_potential, i),
               value_or_nan(record.concentration, i),
               i < record.regime.size() ? regime_names[static_cast<std::size_t>(record.regime[i])] : "");
    }
    return rows.take();
  }

  std::string event_rows(const std::vector<Event> &events)
  {
    CsvRows rows;
    for (const Event &event : events)
    {
      std::string joined;
      for (const PitId id : event.joined)
        joined += (joined.empty() ? "" : " ") + std::to_string(id);
      rows.row(event.time, name_of(event.kind), event.pit, joined, event.position.x, event.position.y,
               event.area, event.detail);
    }
    return rows.take();
  }

  std::string smoothing_rows(const std::vector<SmoothingStep> &steps)
  {
    CsvRows rows;
    for (std::size_t i = 0; i < steps.size(); ++i)
      rows.row(i + 1, steps[i].movement, steps[i].energy);
    return rows.take();
  }

  std::string collection_entry(double time, const std::string &field_file)
  {
    return "    <DataSet timestep=\"" + table_number(time) + "\" part=\"0\" file=\"" +
           xml_attribute(field_file) + "\"/>\n";
  }
} // namespace pitfront
