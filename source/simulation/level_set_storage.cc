#include <pitfront/simulation/level_set_stepper.h>

namespace pitfront
{
  namespace
  {
    /// The one list of what is stored of a sample, for both directions. Never rename a column.
    template <typename Sample, typename Visit>
    void list_columns(Sample &sample, const Visit &visit)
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
      visit("sample.pit", sample.pit);
      visit("sample.on_rim", sample.on_rim);
      visit("sample.potential", sample.value.potential);
      visit("sample.concentration", sample.value.concentration);
      visit("sample.speed_limit", sample.value.speed_limit);
      visit("sample.potential_rate", sample.rate.potential);
      visit("sample.concentration_rate", sample.rate.concentration);
      visit("sample.speed_limit_rate", sample.rate.speed_limit);
    }

    template <typename Columns>
    const typename Columns::mapped_type &column(const Columns &columns, const char *name)
    {
      static const typename Columns::mapped_type none;
      const auto found = columns.find(name);
      return found != columns.end() ? found->second : none;
    }
  } // namespace

  RunState LevelSetStepper::state() const
  {
    RunState state = progress();
    state.charge = front.totals().charge;
    state.undissolved_area = front.totals().undissolved_volume;
    state.fields.offset.append(0, offset.value);
    state.rates.offset.append(0, offset.rate);
    return state;
  }

  std::optional<Archive> LevelSetStepper::own_part() const
  {
    Archive part;
    for (const auto &[level, band] : front.bands())
    {
      const std::vector<std::int32_t> words = band.pack();
      part.numbers["band.level"].push_back(level);
      part.texts["band.columns"].emplace_back(reinterpret_cast<const char *>(words.data()),
                                              words.size() * sizeof(std::int32_t));
    }
    std::vector<std::vector<double> *> columns;
    WallSample any;
    list_columns(any, [&](const char *name, const auto &) { columns.push_back(&part.numbers[name]); });
    for (const WallSample &sample : samples)
    {
      auto next = columns.begin();
      list_columns(sample, [&](const char *, const auto &value) { (*next++)->push_back(value); });
    }
    if (const LevelSet::Totals &totals = front.totals(); mpi::rank(comm) == 0)
    {
      part.numbers["opened_voids"].assign(totals.opened_voids.begin(), totals.opened_voids.end());
      part.numbers["opened_holes"].assign(totals.opened_holes.begin(), totals.opened_holes.end());
      for (const Hole &hole : totals.broken_holes)
        hole.footprint->store(part.numbers["broken_holes"]);
      for (const auto &[pit, sharpness] : totals.sharpness)
      {
        part.numbers["sharpness.pit"].push_back(pit);
        part.numbers["sharpness"].push_back(sharpness);
      }
      part.numbers["roots_are_stretched"].assign(front.rules().lattice.grading.stretches_roots ? 1 : 0, 1);
      part.numbers["rupture_time_is_past"].assign(totals.rupture_time_is_past ? 1 : 0, 1);
    }
    return part;
  }

  StepError LevelSetStepper::restore(RunState stored, const std::vector<Archive> &parts)
  {
    std::vector<std::pair<int, std::vector<std::int32_t>>> bands;
    for (const Archive &part : parts)
    {
      const std::vector<double> &levels = column(part.numbers, "band.level");
      for (std::size_t n = 0; n < levels.size(); ++n)
      {
        const std::string &bytes = column(part.texts, "band.columns").at(n);
        std::vector<std::int32_t> words(bytes.size() / sizeof(std::int32_t));
        std::copy_n(bytes.begin(), words.size() * sizeof(std::int32_t),
                    reinterpret_cast<char *>(words.data()));
        bands.emplace_back(static_cast<int>(levels[n]), std::move(words));
      }
      std::vector<const std::vector<double> *> columns;
      WallSample sample;
      list_columns(sample,
                   [&](const char *name, const auto &) { columns.push_back(&column(part.numbers, name)); });
      for (std::size_t n = 0; n < columns.front()->size(); ++n)
      {
        auto next = columns.begin();
        list_columns(sample,
                     [&](const char *, auto &value)
                     {
                       const std::vector<double> &values = **next++;
                       if (n < values.size())
                         value = static_cast<std::decay_t<decltype(value)>>(values[n]);
                     });
        samples.push_back(sample);
      }
    }
    const auto from_any_part = [&](const char *name)
    {
      std::vector<double> all;
      for (const Archive &part : parts)
        all.insert(all.end(), column(part.numbers, name).begin(), column(part.numbers, name).end());
      return mpi::all_gather(all, comm);
    };
    LevelSet::Totals totals{stored.time, stored.charge, stored.undissolved_area, {}, {}};
    for (const double index : from_any_part("opened_voids"))
      totals.opened_voids.insert(std::size_t(index));
    for (const double index : from_any_part("opened_holes"))
      totals.opened_holes.insert(std::size_t(index));
    const std::vector<double> footprints = from_any_part("broken_holes");
    for (auto next = footprints.begin(); next != footprints.end();)
      totals.broken_holes.emplace_back(Footprint(next), parameters.cover.thickness);
    totals.rupture_time_is_past = !from_any_part("rupture_time_is_past").empty();
    const std::vector<double> sharp_pits = from_any_part("sharpness.pit"),
                              sharpness = from_any_part("sharpness");
    for (std::size_t n = 0; n < sharp_pits.size(); ++n)
      totals.sharpness[PitId(sharp_pits[n])] = sharpness.at(n);
    if (from_any_part("roots_are_stretched").empty())
      front = LevelSet(std::make_shared<GrowthRules>(parameters, metal, Grading{false}), comm);
    front.restore(std::move(totals), bands);
    offset = {stored.fields.offset(0.0), stored.rates.offset(0.0)};

    // This solve only makes the mesh and the fields that are written, so a run goes on as if it had not
    // stopped.
    hold_fields(applied_potential(time()));
    StepError error = solve(front, *drive, applied_potential(time()), 0, {});
    hold_fields(applied_potential(time()));
    return error;
  }
} // namespace pitfront
