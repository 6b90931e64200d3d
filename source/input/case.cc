#include <pitfront/input/case.h>
#include <pitfront/input/text/text.h>

#include "input/fit/fit_section.h"
#include "input/prm/study.h"
#include "input/sections/sections.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    namespace fs = std::filesystem;

    /// Puts each --set in place of whatever the file says about its key, be it a value or a sweep.
    void override_settings(std::vector<Setting> &settings, const std::vector<std::string> &options,
                           Mistakes &mistakes, std::vector<std::string> &warnings)
    {
      for (const std::string &option : options)
        try
        {
          const std::string text = decode_text(option);
          const std::size_t equals = text.find('=');
          if (equals == std::string::npos || text.find('\n') != std::string::npos)
            throw InputError(in_quotes(text.substr(0, text.find('\n'))) +
                             " is not of the form \"Section/Key=value\"");
          const Setting setting{std::string(trimmed(text.substr(0, equals))),
                                std::string(trimmed(text.substr(equals + 1))), "--set", fs::current_path()};
          const std::string path = folded(setting.path);
          const auto is_replaced = [&](const Setting &earlier)
          {
            const bool same = folded(earlier.path) == path, swept = folded(earlier.path) == "study/" + path;
            if (swept || (same && earlier.origin == setting.origin))
              warnings.push_back("--set: " + setting.path + ": this replaces " +
                                 (swept ? "the sweep at " + earlier.origin : "an earlier --set"));
            return same || swept;
          };
          settings.erase(std::remove_if(settings.begin(), settings.end(), is_replaced), settings.end());
          settings.push_back(setting);
        }
        catch (const InputError &error)
        {
          mistakes.add(std::string("--set: ") + error.what());
        }
    }

    /// Applies the plain settings, and returns the sweeps.
    std::vector<Sweep> apply_settings(const std::vector<Setting> &settings, Draft &draft, Mistakes &mistakes)
    {
      std::vector<Sweep> sweeps;
      for (auto setting = settings.begin(); setting != settings.end() && !mistakes.overflowing(); ++setting)
        try
        {
          if (is_sweep(*setting))
            sweeps.push_back(parse_sweep(*setting));
          else
            draft.apply(*setting);
        }
        catch (const InputError &error)
        {
          mistakes.add(setting->origin + ": " + error.what());
        }
      return sweeps;
    }

    void remove_repeats(std::vector<std::string> &messages)
    {
      std::set<std::string> seen;
      messages.erase(std::remove_if(messages.begin(), messages.end(),
                                    [&](auto &text) { return !seen.insert(text).second; }),
                     messages.end());
    }

    void add_named_files(const Parameters &parameters, std::vector<fs::path> &files)
    {
      for (const Key &key : all_keys())
        if (const fs::path file = key.file ? key.file(parameters) : fs::path();
            !file.empty() && std::find(files.begin(), files.end(), file) == files.end())
          files.push_back(file);
    }

    Case make_case(const std::string &text, const fs::path &file, const CommandLine &command_line)
    {
      Case result;
      Mistakes mistakes;
      std::vector<Setting> settings = parse_prm(text, file, mistakes, result.files);
      override_settings(settings, command_line.settings, mistakes, result.warnings);
      const std::vector<Setting> fitted = take_fit_settings(settings);
      Draft draft(mistakes, result.warnings);
      const std::vector<Sweep> sweeps = apply_settings(settings, draft, mistakes);

      fs::path directory = command_line.output.value_or(draft.parameters.output.directory);
      // Printed defaults are the start of a new file, which must not be tied to this directory.
      if (command_line.output || command_line.action != CommandLine::Action::print_parameters)
        directory = fs::absolute(directory);
      draft.parameters.output.directory = directory;

      if (!fitted.empty() && !sweeps.empty())
        mistakes.add(fitted[0].origin +
                     ": Fit: a case cannot be both a fit and a study; a column of the table "
                     "can set a key for each experiment");
      else if (!fitted.empty())
        result.fit = make_fit(fitted, draft, mistakes, result.warnings);
      else if (sweeps.empty())
        check_combinations(draft);
      else
        try
        {
          result.study = expand_study(draft, sweeps, mistakes, result.warnings);
        }
        catch (const InputError &error)
        {
          mistakes.add(error.what());
        }
      mistakes.throw_if_any();
      for (const StudyCase &one : result.study)
        result.warnings.insert(result.warnings.end(), one.warnings.begin(), one.warnings.end());
      remove_repeats(result.warnings);
      result.parameters = sweeps.empty() ? draft.parameters : result.study.front().parameters;
      result.parameters.output.directory = directory;
      result.files.push_back(file);
      add_named_files(result.parameters, result.files);
      if (result.fit)
        result.files.push_back(result.fit->file);
      for (const StudyCase &one : result.study)
        add_named_files(one.parameters, result.files);
      return result;
    }
  } // namespace

  Case read_case(const CommandLine &command_line)
  {
    const fs::path &file = command_line.case_file;
    const bool has_no_case = file.empty() || command_line.action == CommandLine::Action::inspect;
    return has_no_case ? make_case("", "defaults", command_line)
                       : make_case(read_text(file, limits::prm_bytes), file, command_line);
  }

  std::vector<fs::path> named_files(const Parameters &parameters)
  {
    std::vector<fs::path> files;
    add_named_files(parameters, files);
    return files;
  }

  std::string case_text(const Case &input)
  {
    return to_prm(input.parameters) + (input.fit ? input.fit->to_prm() : "");
  }

  Case parse_case(std::string text)
  {
    return make_case(decode_text(std::move(text)), "input", {});
  }
} // namespace pitfront
