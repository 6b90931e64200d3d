#include "study.h"

#include <pitfront/input/text/text.h>

#include "input/sections/sections.h"
#include "last_unit.h"

#include <cmath>

namespace pitfront
{
  namespace
  {
    const std::string too_many = "a study may have at most " + std::to_string(limits::study_cases) + " cases";

    std::optional<std::pair<double, double>> whole_range(std::string_view text)
    {
      const std::size_t dots = text.find("..");
      if (dots == std::string_view::npos)
        return std::nullopt;
      const auto first = parse_number(text.substr(0, dots));
      const auto last = parse_number(text.substr(std::min(text.find_first_not_of('.', dots), text.size())));
      if (!first || !last)
        return std::nullopt;
      if (*first != std::floor(*first) || *last != std::floor(*last) || *last < *first)
        throw InputError("the range " + in_quotes(text) + " must rise from one whole number to another");
      return std::pair(*first, *last);
    }

    std::string case_name(std::size_t number)
    {
      const std::string digits = std::to_string(number);
      return "case-" + std::string(4 - std::min<std::size_t>(4, digits.size()), '0') + digits;
    }

    void warn_of_sweeps(const std::vector<Sweep> &sweeps, const std::vector<StudyCase> &cases,
                        std::vector<std::string> &warnings)
    {
      std::size_t stride = cases.size();
      for (std::size_t s = 0; s < sweeps.size(); ++s)
      {
        const Sweep &sweep = sweeps[s];
        const std::string label = sweep.values[0].origin + ": Study/" + sweep.key->path() + ": ";
        if (!sweep.doubt.empty())
          warnings.push_back(label + sweep.doubt);
        stride /= sweep.values.size();
        std::set<std::string> seen;
        for (std::size_t n = 0; n < sweep.values.size(); ++n)
          if (const std::string &value = cases[n * stride].swept[s].second; !seen.insert(value).second)
          {
            warnings.push_back(label + "the value " + in_quotes(value) +
                               " occurs twice; its cases run twice, and count once in the statistics");
            break;
          }
      }
    }
  } // namespace

  bool is_sweep(const Setting &setting)
  {
    const std::string path = folded(setting.path);
    return starts_with(path, "study/") && path.find('/') != path.rfind('/');
  }

  Sweep parse_sweep(const Setting &setting)
  {
    const std::string path = setting.path.substr(setting.path.find('/') + 1);
    Sweep sweep{find_key(path), {}};
    if (!sweep.key)
      throw InputError(unknown_key_message(path));
    if (sweep.key->section == "Study" || sweep.key->path() == "Output/Directory")
      throw InputError(sweep.key->path() + " belongs to the whole study, and cannot be swept");
    const std::vector<std::string_view> items = split(setting.value, '|');
    // As one value, "1,2" would pass for a number with a decimal comma.
    if (items.size() == 1 && setting.value.find_first_of(",;") != std::string::npos)
      throw InputError("separate the values of a sweep by |, or set " + sweep.key->path() +
                       " outside the study");
    sweep.doubt = last_unit_warning(items);
    for (const std::string_view item : items)
    {
      const auto range = whole_range(item);
      const double count = range ? range->second - range->first + 1 : 1;
      if (sweep.values.size() + count > limits::study_cases)
        throw InputError(too_many);
      if (item.empty())
        throw InputError("a value of " + sweep.key->path() +
                         " is missing; separate values by |, and write \"\" for an empty one");
      for (int i = 0; i < count; ++i)
        sweep.values.push_back({path, range ? format_number(range->first + i) : std::string(item),
                                setting.origin, setting.base});
    }
    return sweep;
  }

  std::vector<StudyCase> expand_study(const Draft &base, const std::vector<Sweep> &sweeps, Mistakes &mistakes,
                                      std::vector<std::string> &warnings)
  {
    const std::string where = sweeps.back().values[0].origin + ": ";
    std::size_t count = 1;
    for (const Sweep &sweep : sweeps)
      if ((count *= sweep.values.size()) > limits::study_cases)
        throw InputError(where + too_many);

    std::vector<StudyCase> cases;
    std::size_t pits = 0;
    for (std::size_t index = 0; index < count && !mistakes.overflowing(); ++index)
    {
      StudyCase &current = cases.emplace_back(StudyCase{case_name(index + 1), {}, {}});
      Draft draft(base, mistakes, current.warnings);
      std::vector<std::string> choices;
      std::size_t stride = count;
      for (const Sweep &sweep : sweeps)
      {
        stride /= sweep.values.size();
        const Setting &setting = sweep.values[index / stride % sweep.values.size()];
        draft.apply(setting);
        current.swept.emplace_back(sweep.key->path(), sweep.key->write(draft.parameters));
        choices.push_back(sweep.key->path() + " = " + in_quotes(setting.value));
      }
      draft.context = " (first in " + current.name + ", with " + joined(choices, ", ") + ")";
      check_combinations(draft);
      if ((pits += draft.pit_count) > limits::study_pits)
        throw InputError(where + "the cases of a study may have at most " +
                         std::to_string(limits::study_pits) + " pits in all");
      current.parameters = std::move(draft.parameters);
      current.parameters.output.directory /= current.name;
    }
    if (cases.size() == count && mistakes.empty())
      warn_of_sweeps(sweeps, cases, warnings);
    return cases;
  }
} // namespace pitfront
