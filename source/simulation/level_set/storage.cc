#include <pitfront/simulation/level_set/geometry.h>

namespace pitfront
{
  namespace
  {
    /// The slot of each field, with the names of its columns.
    using StoredFields = std::vector<std::tuple<Slot, std::string, std::string>>;

    StoredFields stored_fields(const FieldList &list)
    {
      StoredFields fields;
      for (const Field &field : list.solved())
        fields.emplace_back(field.slot, "sample." + field.name, "sample." + field.name + "_rate");
      return fields;
    }

    /// The one list of what is stored of a sample, for both directions. Never rename a column.
    template <typename Sample, typename Visit>
    void list_columns(Sample &sample, const StoredFields &fields, const Visit &visit)
    {
      const auto vector = [&](const char *x, const char *y, const char *z, auto &value)
      {
        visit(x, value.x);
        visit(y, value.y);
        visit(z, value.z);
      };
      vector("sample.x", "sample.y", "sample.z", sample.position);
      vector("sample.gradient.x", "sample.gradient.y", "sample.gradient.z", sample.gradient);
      vector("sample.limit_gradient.x", "sample.limit_gradient.y", "sample.limit_gradient.z",
             sample.limit_gradient);
      vector("sample.drift.x", "sample.drift.y", "sample.drift.z", sample.drift);
      visit("sample.normal.y", sample.normal.y);
      visit("sample.most_fall", sample.most_fall);
      visit("sample.most_rise", sample.most_rise);
      visit("sample.spacing", sample.spacing);
      visit("sample.lag", sample.lag);
      visit("sample.pit", sample.pit);
      visit("sample.on_rim", sample.on_rim);
      for (const auto &[slot, name, rate_name] : fields)
      {
        visit(name.c_str(), sample.value[slot]);
        visit(rate_name.c_str(), sample.rate[slot]);
      }
    }
  } // namespace

  void LevelSetGeometry::save(RunState *state, Archive &part) const
  {
    for (const auto &[level, band] : front.bands())
    {
      const std::vector<std::int32_t> words = band.pack();
      part.numbers["band.level"].push_back(level);
      part.texts["band.columns"].emplace_back(reinterpret_cast<const char *>(words.data()),
                                              words.size() * sizeof(std::int32_t));
    }
    const StoredFields fields = stored_fields(setup.model.fields);
    std::vector<std::vector<double> *> columns;
    WallSample any;
    list_columns(any, fields,
                 [&](const char *name, const auto &) { columns.push_back(&part.numbers[name]); });
    for (const WallSample &sample : samples)
    {
      auto next = columns.begin();
      list_columns(sample, fields, [&](const char *, const auto &value) { (*next++)->push_back(value); });
    }
    if (const LevelSet::Totals &totals = front.totals(); state != nullptr)
    {
      state->charge = totals.charge;
      state->undissolved_area = totals.undissolved_volume;
      state->fields = {{"offset", {{0}, {offset.value}}},
                       {"offset_rate", {{0}, {offset.rate}}},
                       {"arrears", {{0}, {arrears}}}};
      part.numbers["opened_voids"].assign(totals.opened_voids.begin(), totals.opened_voids.end());
      part.numbers["opened_holes"].assign(totals.opened_holes.begin(), totals.opened_holes.end());
      for (const Hole &hole : totals.broken_holes)
        hole.footprint->store(part.numbers["broken_holes"]);
      const auto store_by_pit = [&](const std::string &name, const std::map<PitId, double> &values)
      {
        for (const auto &[pit, value] : values)
        {
          part.numbers[name + ".pit"].push_back(pit);
          part.numbers[name].push_back(value);
        }
      };
      store_by_pit("sharpness", totals.sharpness);
      store_by_pit("owed_volume", totals.rims.owed);
      part.numbers["roots_are_stretched"].assign(front.rules().lattice.grading.stretches_roots ? 1 : 0, 1);
      part.numbers["roots_are_wide"].assign(front.rules().lattice.grading.widens_roots ? 1 : 0, 1);
      part.numbers["made_up_volume"] = {totals.rims.made_up};
      part.numbers["rupture_time_is_past"].assign(totals.rupture_time_is_past ? 1 : 0, 1);
    }
  }

  Trial LevelSetGeometry::restore(RunState state, Archive &part)
  {
    std::vector<std::pair<int, std::vector<std::int32_t>>> bands;
    for (const double level : part.numbers["band.level"])
    {
      const std::string &bytes = part.texts["band.columns"].at(bands.size());
      std::vector<std::int32_t> words(bytes.size() / sizeof(std::int32_t));
      std::copy_n(bytes.begin(), words.size() * sizeof(std::int32_t), reinterpret_cast<char *>(words.data()));
      bands.emplace_back(static_cast<int>(level), std::move(words));
    }
    const StoredFields fields = stored_fields(setup.model.fields);
    std::vector<const std::vector<double> *> columns;
    WallSample any;
    list_columns(any, fields,
                 [&](const char *name, const auto &) { columns.push_back(&part.numbers[name]); });
    for (std::size_t n = 0; n < columns.front()->size(); ++n)
    {
      auto next = columns.begin();
      list_columns(samples.emplace_back(), fields,
                   [&](const char *, auto &value)
                   {
                     if (const std::vector<double> &values = **next++; n < values.size())
                       value = static_cast<std::decay_t<decltype(value)>>(values[n]);
                   });
    }
    const auto from_any_part = [&](const std::string &name)
    { return mpi::all_gather(part.numbers[name], comm); };
    LevelSet::Totals totals{state.time, state.charge, state.undissolved_area, {}, {}};
    for (const double index : from_any_part("opened_voids"))
      totals.opened_voids.insert(std::size_t(index));
    for (const double index : from_any_part("opened_holes"))
      totals.opened_holes.insert(std::size_t(index));
    const std::vector<double> footprints = from_any_part("broken_holes");
    for (auto next = footprints.begin(); next != footprints.end();)
      totals.broken_holes.emplace_back(Footprint(next), setup.growth.cover.thickness);
    totals.rupture_time_is_past = !from_any_part("rupture_time_is_past").empty();
    const auto read_by_pit = [&](const std::string &name, std::map<PitId, double> &values)
    {
      const std::vector<double> pits = from_any_part(name + ".pit"), stored = from_any_part(name);
      for (std::size_t n = 0; n < pits.size(); ++n)
        values[PitId(pits[n])] = stored.at(n);
    };
    read_by_pit("sharpness", totals.sharpness);
    read_by_pit("owed_volume", totals.rims.owed);
    for (const double volume : from_any_part("made_up_volume"))
      totals.rims.made_up = volume;
    if (const Grading grading{!from_any_part("roots_are_stretched").empty(), 0,
                              !from_any_part("roots_are_wide").empty()};
        !grading.stretches_roots || !grading.widens_roots)
      front = LevelSet(std::make_shared<GrowthRules>(setup.growth, setup.metal, grading), comm);
    front.restore(std::move(totals), bands);
    offset = {state.fields["offset"](0.0), state.fields["offset_rate"](0.0)};
    arrears = state.fields["arrears"](0.0);

    // This solve only makes the mesh and the fields that are written, so a run goes on as if it had not
    // stopped.
    const double applied = setup.applied_potential(time());
    Trial solved{time()};
    hold_fields(applied);
    solve_on(front, *drive, {time(), applied, true}, solved);
    hold_fields(applied);
    return solved;
  }
} // namespace pitfront
