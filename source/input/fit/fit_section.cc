#include "fit_section.h"

#include <pitfront/input/fit/range.h>
#include <pitfront/input/text/text.h>

#include "calendar.h"
#include "fitted_key.h"
#include "input/sections/sections.h"
#include "inspections.h"
#include "measurements.h"
#include "series.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    constexpr std::size_t most_experiments = 1000;

    bool sets(const Experiment &experiment, const std::string &path)
    {
      return std::any_of(experiment.settings.begin(), experiment.settings.end(),
                         [&](const auto &setting) { return setting.first == path; });
    }

    void check_thickness(const Experiment &experiment, const LoadSettings &load, Remarks &remarks)
    {
      double deepest = 0;
      for (const Observation &one : experiment.observations)
        deepest = std::max(deepest, one.measure == Measure::depth ? one.value : 0);
      if (load.exists() && load.thickness && deepest > *load.thickness)
        remarks.mistakes.insert("Load/Thickness is " + rounded(*load.thickness) +
                                " um, and a measured pit is " + rounded(deepest) + " um deep");
    }

    /// Makes any number of cases from one draft, which may outlive the reading of the input.
    class Cases
    {
    public:
      explicit Cases(const Draft &draft) : base(draft, unused_mistakes, unused_warnings) {}

      Parameters with(const KeyValues &settings) const
      {
        Mistakes mistakes;
        std::vector<std::string> warnings;
        Draft draft(base, mistakes, warnings);
        for (const auto &[path, value] : settings)
          draft.apply({path, value, "Fit", {}});
        check_combinations(draft);
        mistakes.throw_if_any();
        return std::move(draft.parameters);
      }

    private:
      Mistakes unused_mistakes;
      std::vector<std::string> unused_warnings;
      Draft base;
    };

    class FitReader
    {
    public:
      FitReader(Draft &draft_, Mistakes &mistakes_, std::vector<std::string> &warnings_)
          : draft(draft_), mistakes(mistakes_), warnings(warnings_)
      {
      }

      std::shared_ptr<const FitProblem> read(const std::vector<Setting> &settings)
      {
        const auto count = [&](Role role) {
          return std::count_if(settings.begin(), settings.end(),
                               [=](auto &one) { return role_of(one) == role; });
        };
        if (count(Role::file) == 0)
          mistakes.add(settings[0].origin + ": Fit: name the table of measurements with 'set File = ...'");
        if (count(Role::shared_key) + count(Role::own_key) == 0)
          mistakes.add(settings[0].origin +
                       ": Fit: name a key to fit, as in 'set Electrolyte/Conductivity = 0.05 .. 20'");
        has_own_keys = count(Role::own_key) > 0;
        for (const Role role : {Role::option, Role::file, Role::shared_key, Role::own_key})
          for (const Setting &setting : settings)
            if (role_of(setting) == role)
              read_setting(setting);

        const bool is_read = mistakes.empty();
        if (is_read)
          extend_end_time();
        const Draft unchecked = draft;
        check_combinations(draft);
        if (is_read && mistakes.empty())
          add_experiments(unchecked);
        if (is_read && mistakes.empty())
          check_keys();
        if (!mistakes.empty())
          return nullptr;
        problem.case_with = [cases = std::make_shared<const Cases>(unchecked)](const KeyValues &values)
        { return cases->with(values); };
        return std::make_shared<const FitProblem>(std::move(problem));
      }

    private:
      /// In the order in which they are read.
      enum class Role
      {
        option,
        file,
        shared_key,
        own_key
      };

      static Role role_of(const Setting &setting)
      {
        const std::string path = folded(setting.path);
        if (path == "fit/startdate" || path == "fit/wallthickness")
          return Role::option;
        if (path == "fit/file")
          return Role::file;
        return starts_with(path, "fit/eachpit/") ? Role::own_key : Role::shared_key;
      }

      void read_setting(const Setting &setting)
      try
      {
        if (role_of(setting) == Role::option)
          read_option(setting);
        else if (role_of(setting) == Role::file)
          read_table(setting);
        else if (folded(setting.path) == "fit/eachpit/starttime")
          problem.start_time = read_start_range(setting.value, options.start_date ? options.start_date
                                                                                  : table.time_scale.origin);
        else
          read_key(setting);
      }
      catch (const InputError &error)
      {
        for (const std::string_view line : split(error.what(), '\n'))
          mistakes.add(setting.origin + ": " + setting.path + ": " + std::string(line));
        options.is_preview |= role_of(setting) == Role::option;
      }

      void read_option(const Setting &setting)
      {
        const std::string value(unquoted(setting.value));
        if (folded(setting.path) == "fit/startdate")
        {
          options.start_date = read_plain_date(value);
          problem.table_settings.emplace_back("Start date", value);
          return;
        }
        options.wall_thickness = parse_quantity(value, quantities::length);
        if (!(options.wall_thickness > 0.0))
          throw InputError("it must be above 0");
        problem.table_settings.emplace_back("Wall thickness", value);
      }

      void read_table(const Setting &setting)
      {
        problem.file = formats::file().read(setting.value, setting.base);
        if (problem.file.empty())
          throw InputError("the value is missing");
        file_label = setting.origin + ": Fit/File: ";
        options.domain = draft.parameters.domain;
        if (!options.wall_thickness)
          options.wall_thickness = draft.parameters.greatest_depth();
        table = read_measurements(problem.file, options);
        problem.time_scale = table.time_scale;
        if (has_own_keys && table.pit_source.empty())
          throw InputError(problem.file.string() + ": no column is called pit, which Fit/Each pit needs");
        if (has_own_keys && !table.unnamed_row.empty())
          throw InputError(table.unnamed_row + ": the pit has no name");
        if (!has_own_keys && count_pits(table) > 1)
          warnings.push_back(file_label + "the " + std::to_string(count_pits(table)) + " pits of the " +
                             table.pit_source +
                             " are pooled into one mean pit, which leaks later than the deepest; "
                             "to give each its own history, fit a key under Fit/Each pit");
        for (const std::string &warning : table.warnings)
          warnings.push_back(file_label + warning);
        problem.notes = table.notes;
        if (table.groups.size() > most_experiments)
          throw InputError("its columns of keys make " + std::to_string(table.groups.size()) +
                           " experiments, and the limit is " + std::to_string(most_experiments));
      }

      void read_key(const Setting &setting)
      {
        const bool is_own = role_of(setting) == Role::own_key;
        std::string path = setting.path.substr(setting.path.find('/') + 1);
        path.erase(0, is_own ? path.find('/') + 1 : 0);
        const Key *key = find_key(path);
        if (!key)
        {
          const std::string meant =
              closest_name(path, {"File", "Start date", "Wall thickness", "Start time"});
          throw InputError(meant.empty()
                               ? unknown_key_message(path)
                               : "there is no such key" +
                                     did_you_mean(meant == "Start time" ? "Fit/Each pit/Start time" : meant));
        }
        if (std::any_of(problem.keys.begin(), problem.keys.end(),
                        [&](auto &one) { return one.path == key->path(); }))
          throw InputError("a key is either shared by all pits or fitted for each, and not both");
        FittedKey fitted = read_range(*key, setting.value, draft);
        fitted.is_own = is_own;
        if (std::isnan(fitted.start))
        {
          fitted.start = SearchRange(fitted).value_at(0.5);
          if (!has_own_keys)
            problem.notes.push_back("The case has no value of " + fitted.path +
                                    " in its range, so it starts from " + rounded(fitted.start) +
                                    ", the middle.");
          draft.apply({fitted.path, format_number(fitted.start), setting.origin, {}});
        }
        problem.keys.push_back(fitted);
        origins.push_back(setting.origin);
      }

      void extend_end_time()
      {
        double last = 0;
        for (const MeasuredGroup &group : table.groups)
          for (const Observation &observation : group.observations)
            last = std::max(last, observation.time);
        if (last <= draft.parameters.time.end_time)
          return;
        const std::string sentence =
            "Time/End time is raised to " + table.time_scale.span(last) + ", the last measurement";
        if (has_own_keys)
          warnings.push_back(file_label + sentence + "; set a later one to forecast the leaks");
        else if (draft.is_set("Time/End time"))
          warnings.push_back(file_label + sentence);
        else
          problem.notes.push_back(sentence + ".");
        draft.parameters.time.end_time = last;
      }

      void add_experiments(const Draft &unchecked)
      {
        for (const MeasuredGroup &group : table.groups)
        {
          if (mistakes.overflowing())
            return;
          Draft own = unchecked;
          Experiment experiment;
          for (const Setting &setting : group.settings)
          {
            own.apply(setting);
            experiment.settings.emplace_back(setting.path, find_key(setting.path)->write(own.parameters));
          }
          own.context = group.settings.empty() ? "" : " (with " + experiment.name() + ")";
          check_combinations(own);

          // Cells such as -0.1 and -100 mV are the same setting.
          const auto same = std::find_if(problem.experiments.begin(), problem.experiments.end(),
                                         [&](auto &other) { return other.settings == experiment.settings; });
          if (has_own_keys)
            add_pits(group, same - problem.experiments.begin(), problem.pits);
          std::vector<Observation> &all = same != problem.experiments.end()
                                              ? same->observations
                                              : problem.experiments.emplace_back(experiment).observations;
          all.insert(all.end(), group.observations.begin(), group.observations.end());
          if (cases.size() < problem.experiments.size())
            cases.push_back(std::move(own.parameters));
        }

        Remarks remarks;
        for (std::size_t e = 0; e < cases.size(); ++e)
          check_thickness(problem.experiments[e], cases[e].load, remarks);
        if (has_own_keys)
          prepare_inspections(problem, draft.parameters, remarks);
        else
          for (std::size_t e = 0; e < cases.size(); ++e)
            prepare_series(problem.experiments[e], cases[e], remarks);
        problem.notes.insert(problem.notes.end(), remarks.notes.begin(), remarks.notes.end());
        for (const std::string &warning : remarks.warnings)
          warnings.push_back(file_label + warning);
        for (const std::string &mistake : remarks.mistakes)
          mistakes.add(file_label + problem.file.string() + ": " + mistake);
        // Pits know their experiments by number.
        if (!has_own_keys)
          problem.experiments.erase(std::remove_if(problem.experiments.begin(), problem.experiments.end(),
                                                   [](auto &one) { return one.observations.empty(); }),
                                    problem.experiments.end());
      }

      void check_keys()
      {
        for (std::size_t k = 0; k < problem.keys.size(); ++k)
        {
          const Key &key = *find_key(problem.keys[k].path);
          const std::string label = origins[k] + ": Fit/" + key.path() + ": ";
          if (std::any_of(problem.experiments.begin(), problem.experiments.end(),
                          [&](auto &experiment) { return sets(experiment, key.path()); }))
            mistakes.add(label + "a column of the table sets this key, so it cannot be fitted too");
          else if (key.path() == "Load/Thickness")
            mistakes.add(label + "it cannot be fitted, since it is the depth to which the forecast runs");
          else if (std::none_of(cases.begin(), cases.end(), key.is_used))
            mistakes.add(label + "it cannot be fitted, since it is used only " + key.used_when);
        }

        const auto is_later = [](const Observation &observation) { return observation.time > 0; };
        if (problem.observation_count() < problem.keys.size())
          mistakes.add(file_label + "there are too few measurements to fit " + problem.description() +
                       (problem.notes.empty() ? "" : ". " + joined(problem.notes, " ")));
        else if (std::any_of(problem.experiments.begin(), problem.experiments.end(),
                             [&](auto &one) {
                               return std::none_of(one.observations.begin(), one.observations.end(),
                                                   is_later);
                             }))
          mistakes.add(file_label + problem.file.string() +
                       ": each experiment needs a measurement after the time 0");
      }

      Draft &draft;
      Mistakes &mistakes;
      std::vector<std::string> &warnings;
      FitProblem problem;
      MeasurementSettings options;
      Measurements table;
      bool has_own_keys = false;
      std::string file_label;

      /// Of each fitted key, and of each experiment.
      std::vector<std::string> origins;
      std::vector<Parameters> cases;
    };
  } // namespace

  std::vector<Setting> take_fit_settings(std::vector<Setting> &settings)
  {
    const auto first = std::stable_partition(settings.begin(), settings.end(),
                                             [](const Setting &setting)
                                             { return !starts_with(folded(setting.path), "fit/"); });
    std::vector<Setting> taken(first, settings.end());
    settings.erase(first, settings.end());
    return taken;
  }

  std::shared_ptr<const FitProblem> make_fit(const std::vector<Setting> &settings, Draft &draft,
                                             Mistakes &mistakes, std::vector<std::string> &warnings)
  {
    return FitReader(draft, mistakes, warnings).read(settings);
  }
} // namespace pitfront
