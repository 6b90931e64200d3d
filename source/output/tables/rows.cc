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

    /// In the order of Event::Kind.
    constexpr std::array event_names = {"merge", "birth",   "detachment", "void_opened", "rebuild",
                                        "stop",  "rupture", "jump",       "death",       "crack"};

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

    double in_2d(const Record &record, double value)
    {
      return record.surface ? NAN : value;
    }

    using StatisticsTable = TableColumns<Record>;
    using PitTable = TableColumns<Record, PitMeasures>;
    using PieceTable = TableColumns<double, SurfacePiece>;
    using EventTable = TableColumns<Event>;
    using SmoothingTable = TableColumns<std::size_t, SmoothingStep>;

    // A new column is one line, at the end of its table. Earlier runs get it as empty cells when they resume.
    // Scripts read every cell of a 2D run's statistics and pits as a number, so a new one should have a
    // value.

    const std::vector<StatisticsTable::Column> statistics_columns = {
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
    };

    StatisticsTable statistics_table(const TableLayout &layout)
    {
      StatisticsTable table(layout.dimensions, statistics_columns);
      for (const Field &field : layout.fields.shown())
      {
        table.add(
            {field.least_column, [name = field.name](auto &r) { return r.extremes.fields.at(name).first; }});
        table.add({field.greatest_column,
                   [name = field.name](auto &r) { return r.extremes.fields.at(name).second; }});
      }
      for (const Total &total : layout.fields.totals)
        table.add({total.column, [name = total.column](auto &r) { return r.totals.at(name); }});
      return table;
    }

    const std::vector<PitTable::Column> pit_columns = {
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

    PitTable pit_table(const TableLayout &layout)
    {
      PitTable table(layout.dimensions, pit_columns);
      if (!layout.fields.has_afterwards())
        return table;
      table.add({"stress_concentration", [](auto &, auto &pit) { return pit.stress_concentration; }});
      table.add({"greatest_stress_MPa", [](auto &, auto &pit) { return pit.greatest_stress; }});
      table.add({"stress_rank", [](auto &, auto &pit) { return pit.stress_rank; }});
      table.add({"stress_intensity_MPa_sqrt_m", [](auto &, auto &pit) { return pit.stress_intensity; }});
      return table;
    }

    const std::vector<PieceTable::Column> front_columns = {
        {"time_s", [](double time, auto &) { return time; }},
        {"x_um", [](double, auto &piece) { return piece.position.x; }},
        {"y_um", [](double, auto &piece) { return piece.position.y; }},
        {"pit", [](double, auto &piece) { return piece.pit; }},
        "potential_V",
        {"corrosion_potential_V", [](double, auto &piece) { return piece.corrosion_potential; }},
        "concentration_mol_m3",
        {"regime",
         [](double, auto &piece) { return piece.regime ? regime_names[std::size_t(*piece.regime)] : ""; }},
        {"current_density_A_m2", [](double, auto &piece) { return piece.current_density; }},
        {"cathodic_current_density_A_m2", [](double, auto &piece) { return piece.cathodic_density; }},
        "ph",
        "chloride_mol_m3",
    };

    const std::vector<PieceTable::Column> surface_columns = {
        {"x_um", [](double, auto &piece) { return piece.position.x; }},
        {"y_um", [](double, auto &piece) { return piece.position.y; }},
        {"z_um", [](double, auto &piece) { return piece.position.z; }},
        {"area_um2", [](double, auto &piece) { return piece.area; }},
        {"pit", [](double, auto &piece) { return piece.pit; }},
        "potential_V",
        "concentration_mol_m3",
        {"current_density_A_m2", [](double, auto &piece) { return piece.current_density; }},
        {"cathodic_current_density_A_m2", [](double, auto &piece) { return piece.cathodic_density; }},
        "ph",
        "chloride_mol_m3",
    };

    PieceTable with_fields(const std::vector<PieceTable::Column> &columns, const FieldList &fields)
    {
      PieceTable table(Dimensions::two, columns);
      for (const Field &field : fields.shown())
        table.add({field.column, [&field](double, auto &piece) { return field.of(piece.fields); }});
      return table;
    }

    const std::vector<EventTable::Column> event_columns = {
        {"time_s", [](auto &e) { return e.time; }},
        {"event", [](auto &e) { return event_names.at(static_cast<std::size_t>(e.kind)); }},
        {"pit", [](auto &e) { return e.pit; }},
        {"joined", joined_ids},
        {"x_um", [](auto &e) { return e.position.x; }},
        {"y_um", [](auto &e) { return e.position.y; }},
        {"area_um2", [](auto &e) { return std::isnan(e.z) ? e.area : NAN; }},
        {"detail", [](auto &e) { return e.detail; }},
        {"z_um", [](auto &e) { return e.z; }, Dimensions::three},
        {"volume_um3", [](auto &e) { return e.volume; }, Dimensions::three},
    };

    const std::vector<SmoothingTable::Column> smoothing_columns = {
        {"step", [](auto number, auto &) { return number; }},
        {"movement_um", [](auto, auto &step) { return step.movement; }},
        {"energy", [](auto, auto &step) { return step.energy; }},
    };
  } // namespace

  std::map<std::string, std::string> table_headers(const TableLayout &layout)
  {
    return {{file_names::statistics, statistics_table(layout).header()},
            {file_names::pits, pit_table(layout).header()},
            {file_names::front, with_fields(front_columns, layout.fields).header()},
            {file_names::events, EventTable(layout.dimensions, event_columns).header()},
            {file_names::smoothing, SmoothingTable(layout.dimensions, smoothing_columns).header()}};
  }

  std::string statistics_row(const Record &record, const TableLayout &layout)
  {
    return statistics_table(layout).rows_of(std::array{std::cref(record)});
  }

  std::string pit_rows(const Record &record, const TableLayout &layout)
  {
    return pit_table(layout).rows_of(record.measures.pits, record);
  }

  std::string front_rows(const Record &record, const FieldList &fields)
  {
    return with_fields(front_columns, fields).rows_of(record.markers, record.time);
  }

  std::string surface_csv(const std::vector<SurfacePiece> &pieces, const FieldList &fields)
  {
    const PieceTable table = with_fields(surface_columns, fields);
    return table.header() + table.rows_of(pieces, 0.0);
  }

  std::string event_rows(const std::vector<Event> &events, const TableLayout &layout)
  {
    return EventTable(layout.dimensions, event_columns).rows_of(events);
  }

  std::string smoothing_rows(const std::vector<SmoothingStep> &steps)
  {
    const SmoothingTable table(Dimensions::two, smoothing_columns);
    CsvRows rows;
    for (std::size_t i = 0; i < steps.size(); ++i)
      table.add_row(rows, i + 1, steps[i]);
    return rows.take();
  }

  std::string collection_entry(double time, const std::string &field_file)
  {
    return "    <DataSet timestep=\"" + table_number(time) + "\" part=\"0\" file=\"" +
           xml_attribute(field_file) + "\"/>\n";
  }
} // namespace pitfront
