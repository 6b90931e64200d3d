#include "rows.h"

#include <pitfront/output/files/file_names.h>
#include <pitfront/output/results.h>

#include "columns.h"

namespace pitfront
{
  namespace
  {
    /// One um/s.
    constexpr double mm_per_year = 365.25 * 86400 / 1000;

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
      case Event::Kind::rupture:
        return "rupture";
      case Event::Kind::jump:
        return "jump";
      case Event::Kind::death:
        return "death";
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

    std::string joined_ids(const Event &event)
    {
      std::string joined;
      for (const PitId id : event.joined)
        joined += (joined.empty() ? "" : " ") + std::to_string(id);
      return joined;
    }

    const char *regime_at(const Record &record, std::size_t i)
    {
      return i < record.regime.size() ? regime_names[static_cast<std::size_t>(record.regime[i])] : "";
    }

    double in_2d(const Record &record, double value)
    {
      return record.surface ? NAN : value;
    }

    // A new column is one line, at the end of its table. Earlier runs get it as empty cells when they resume.
    // Scripts read every cell of a 2D run's statistics and pits as a number, so a new one should have a
    // value.

    const TableColumns<Record> statistics_columns = {
        {"time_s", [](auto &r) { return r.time; }},
        {"depth_um", [](auto &r) { return r.measures.depth; }},
        {"width_um", [](auto &r) { return in_2d(r, r.measures.width); }},
        {"area_um2", [](auto &r) { return in_2d(r, r.measures.area); }},
        {"current", [](auto &r) { return r.measures.current; }},
        {"pits", [](auto &r) { return r.measures.pits.size(); }},
        {"cells", [](auto &r) { return r.mesh.cells; }},
        {"min_scaled_jacobian", [](auto &r) { return in_2d(r, r.mesh.min_scaled_jacobian); }},
        {"rebuilds", [](auto &r) { return r.mesh.rebuilds; }},
        {"equidistribution", [](auto &r) { return in_2d(r, r.mesh.equidistribution); }},
        {"alignment", [](auto &r) { return in_2d(r, r.mesh.alignment); }},
        {"geometric", [](auto &r) { return in_2d(r, r.mesh.geometric); }},
        {"charge", [](auto &r) { return r.charge; }},
        {"undissolved_area_um2", [](auto &r) { return in_2d(r, r.undissolved_area); }},
        {"applied_potential_V", [](auto &r) { return r.applied_potential; }},
        {"volume_um3", [](auto &r) { return r.measures.volume.value_or(1e6 * r.measures.area); }},
        {"mouth_area_um2", [](auto &r) { return r.measures.mouth_area.value_or(NAN); }, Dimensions::three},
        {"undissolved_volume_um3", [](auto &r) { return r.undissolved_volume; }, Dimensions::three},
        {"cathodic_current", [](auto &r) { return r.cathodic_current; }},
        {"penetration_mm_per_year",
         [](auto &r) { return mm_per_year * r.measures.deepest().penetration_rate; }},
        {"stability_product_A_m", [](auto &r) { return r.measures.deepest().stability_product(); }},
        {"least_ph", [](auto &r) { return r.least_ph; }, {Dimensions::two, true}},
    };

    const TableColumns<Record, PitMeasures> pit_columns = {
        {"time_s", [](auto &r, auto &) { return r.time; }},
        {"pit", [](auto &, auto &pit) { return pit.id; }},
        {"left_um", [](auto &r, auto &pit) { return in_2d(r, pit.left); }},
        {"right_um", [](auto &r, auto &pit) { return in_2d(r, pit.right); }},
        {"depth_um", [](auto &, auto &pit) { return pit.depth; }},
        {"width_um", [](auto &r, auto &pit) { return in_2d(r, pit.width); }},
        {"area_um2", [](auto &r, auto &pit) { return in_2d(r, pit.area); }},
        {"current", [](auto &, auto &pit) { return pit.current; }},
        {"x_um", [](auto &, auto &pit) { return pit.x; }, Dimensions::three},
        {"z_um", [](auto &, auto &pit) { return pit.z; }, Dimensions::three},
        {"volume_um3", [](auto &, auto &pit) { return pit.volume; }, Dimensions::three},
        {"mouth_area_um2", [](auto &, auto &pit) { return pit.mouth_area; }, Dimensions::three},
        {"penetration_mm_per_year", [](auto &, auto &pit) { return mm_per_year * pit.penetration_rate; }},
        {"stability_product_A_m", [](auto &, auto &pit) { return pit.stability_product(); }},
        {"stable", [](auto &, auto &pit) { return int{pit.state() == PitState::stable}; }},
        {"salt_film", [](auto &, auto &pit) { return int{pit.state() == PitState::salt_film}; }},
        {"dead", [](auto &, auto &pit) { return int{pit.state() == PitState::dead}; }},
    };

    const TableColumns<Record, std::size_t> front_columns = {
        {"time_s", [](auto &r, auto) { return r.time; }},
        {"x_um", [](auto &r, auto i) { return r.front[i].position.x; }},
        {"y_um", [](auto &r, auto i) { return r.front[i].position.y; }},
        {"pit", [](auto &r, auto i) { return r.front[i].pit; }},
        {"potential_V", [](auto &r, auto i) { return value_or_nan(r.potential, i); }},
        {"corrosion_potential_V", [](auto &r, auto i) { return value_or_nan(r.corrosion_potential, i); }},
        {"concentration_mol_m3", [](auto &r, auto i) { return value_or_nan(r.concentration, i); }},
        {"regime", regime_at},
        {"current_density_A_m2", [](auto &r, auto i) { return value_or_nan(r.current_density, i); }},
        {"cathodic_current_density_A_m2",
         [](auto &r, auto i) { return value_or_nan(r.cathodic_density, i); }},
        {"ph", [](auto &r, auto i) { return value_or_nan(r.ph, i); }},
        {"chloride_mol_m3", [](auto &r, auto i) { return value_or_nan(r.chloride, i); }},
    };

    const TableColumns<Event> event_columns = {
        {"time_s", [](auto &e) { return e.time; }},
        {"event", [](auto &e) { return name_of(e.kind); }},
        {"pit", [](auto &e) { return e.pit; }},
        {"joined", joined_ids},
        {"x_um", [](auto &e) { return e.position.x; }},
        {"y_um", [](auto &e) { return e.position.y; }},
        {"area_um2", [](auto &e) { return std::isnan(e.z) ? e.area : NAN; }},
        {"detail", [](auto &e) { return e.detail; }},
        {"z_um", [](auto &e) { return e.z; }, Dimensions::three},
        {"volume_um3", [](auto &e) { return e.volume; }, Dimensions::three},
    };

    const TableColumns<std::size_t, SmoothingStep> smoothing_columns = {
        {"step", [](auto number, auto &) { return number; }},
        {"movement_um", [](auto, auto &step) { return step.movement; }},
        {"energy", [](auto, auto &step) { return step.energy; }},
    };
  } // namespace

  std::map<std::string, std::string> table_headers(TableLayout layout)
  {
    return {{file_names::statistics, statistics_columns.header(layout)},
            {file_names::pits, pit_columns.header(layout)},
            {file_names::front, front_columns.header(Dimensions::two)},
            {file_names::events, event_columns.header(layout)},
            {file_names::smoothing, smoothing_columns.header(layout)}};
  }

  std::string statistics_row(const Record &record, TableLayout layout)
  {
    CsvRows rows;
    statistics_columns.add_row(rows, layout, record);
    return rows.take();
  }

  std::string pit_rows(const Record &record, TableLayout layout)
  {
    CsvRows rows;
    for (const PitMeasures &pit : record.measures.pits)
      pit_columns.add_row(rows, layout, record, pit);
    return rows.take();
  }

  std::string front_rows(const Record &record)
  {
    CsvRows rows;
    for (std::size_t i = 0; i < record.front.size(); ++i)
      front_columns.add_row(rows, Dimensions::two, record, i);
    return rows.take();
  }

  std::string event_rows(const std::vector<Event> &events, TableLayout layout)
  {
    CsvRows rows;
    for (const Event &event : events)
      event_columns.add_row(rows, layout, event);
    return rows.take();
  }

  std::string smoothing_rows(const std::vector<SmoothingStep> &steps)
  {
    CsvRows rows;
    for (std::size_t i = 0; i < steps.size(); ++i)
      smoothing_columns.add_row(rows, Dimensions::two, i + 1, steps[i]);
    return rows.take();
  }

  std::string collection_entry(double time, const std::string &field_file)
  {
    return "    <DataSet timestep=\"" + table_number(time) + "\" part=\"0\" file=\"" +
           xml_attribute(field_file) + "\"/>\n";
  }
} // namespace pitfront
