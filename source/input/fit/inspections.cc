#include "inspections.h"

#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The runs fill a grid over all keys, so their number grows as a power of this.
    constexpr std::size_t most_keys = 3;
    constexpr std::size_t most_pits = 2000;

    void keep_depths(InspectedPit &pit, Remarks &remarks)
    {
      const auto is_left_out = [&](const Observation &one)
      {
        if (one.measure != Measure::depth)
          remarks.warnings.insert("only depths are fitted for each pit, so the " + name_of(one.measure) +
                                  " is left out");
        else if (one.value <= 0 && std::isnan(one.uncertainty))
          remarks.warnings.insert(
              "a depth of 0 has no relative error, and is left out; give it an uncertainty");
        else
          return false;
        return true;
      };
      std::vector<Observation> &all = pit.observations;
      all.erase(std::remove_if(all.begin(), all.end(), is_left_out), all.end());
      std::stable_sort(all.begin(), all.end(), [](auto &a, auto &b) { return a.time < b.time; });
      if (all.empty())
        remarks.warnings.insert("the pit " + in_quotes(pit.name) + " has no depth, and gets no forecast");
    }

    void check_wall(const FitProblem &problem, const Parameters &parameters, Remarks &remarks)
    {
      const std::optional<double> wall = parameters.greatest_depth();
      const char *key = wall == parameters.stop.depth ? "Stop/Depth" : "Load/Thickness";
      double deepest = 0;
      for (const InspectedPit &pit : problem.pits)
        for (const Observation &one : pit.observations)
          deepest = std::max(deepest, one.value);
      if (!wall)
        remarks.mistakes.insert(
            "to forecast when its pits leak, set Stop/Depth to the thickness of the wall");
      else if (deepest > *wall || (deepest > 0 && deepest < *wall / 100))
        remarks.warnings.insert("the deepest pit has " + rounded(deepest) + " um, and " + key + " is " +
                                rounded(*wall) +
                                " um; check the units of both, since a bare length is in um");
    }

    void check_counts(const FitProblem &problem, Remarks &remarks)
    {
      if (problem.keys.size() > most_keys)
        remarks.mistakes.insert("a fit of each pit can have at most " + std::to_string(most_keys) +
                                " keys besides the start time, and this one has " +
                                std::to_string(problem.keys.size()));
      if (problem.pits.size() > most_pits)
        remarks.mistakes.insert("it has " + std::to_string(problem.pits.size()) + " pits, and the limit is " +
                                std::to_string(most_pits));
      std::size_t unknowns = problem.start_time ? problem.pits.size() : 0;
      for (const FittedKey &key : problem.keys)
        unknowns += key.is_own ? problem.pits.size() : 1;
      const auto states_some = [](const InspectedPit &pit)
      {
        return std::any_of(pit.observations.begin(), pit.observations.end(),
                           [](auto &one) { return !std::isnan(one.uncertainty); });
      };
      if (problem.observation_count() <= unknowns &&
          std::none_of(problem.pits.begin(), problem.pits.end(), states_some))
        remarks.mistakes.insert("its " + std::to_string(problem.observation_count()) +
                                " depths cannot give " + std::to_string(unknowns) +
                                " values and their own scatter too; add a column 'depth error'");
    }
  } // namespace

  std::size_t count_pits(const Measurements &table)
  {
    std::set<std::string> names;
    for (const MeasuredGroup &group : table.groups)
      names.insert(group.pits.begin(), group.pits.end());
    return names.size();
  }

  void add_pits(const MeasuredGroup &group, std::size_t experiment, std::vector<InspectedPit> &pits)
  {
    std::map<std::string, std::size_t> numbers;
    for (std::size_t p = 0; p < pits.size(); ++p)
      if (pits[p].experiment == experiment)
        numbers[pits[p].name] = p;
    for (std::size_t i = 0; i < group.pits.size(); ++i)
    {
      const auto [entry, is_new] = numbers.try_emplace(group.pits[i], pits.size());
      if (is_new)
        pits.push_back({group.pits[i], experiment, {}});
      pits[entry->second].observations.push_back(group.observations[i]);
    }
  }

  void prepare_inspections(FitProblem &problem, const Parameters &parameters, Remarks &remarks)
  {
    for (Experiment &experiment : problem.experiments)
      experiment.observations.clear();
    for (InspectedPit &pit : problem.pits)
    {
      keep_depths(pit, remarks);
      std::vector<Observation> &all = problem.experiments[pit.experiment].observations;
      all.insert(all.end(), pit.observations.begin(), pit.observations.end());
      if (problem.start_time && !pit.observations.empty() &&
          pit.observations.back().time <= problem.start_time->low)
        remarks.mistakes.insert("the pit " + in_quotes(pit.name) +
                                " was last measured before Fit/Each pit/Start time lets it begin");
    }
    problem.pits.erase(std::remove_if(problem.pits.begin(), problem.pits.end(),
                                      [](auto &pit) { return pit.observations.empty(); }),
                       problem.pits.end());
    check_wall(problem, parameters, remarks);
    check_counts(problem, remarks);
  }
} // namespace pitfront
