#pragma once

#include <pitfront/input/tables/table.h>

#include "input/prm/draft.h"

namespace pitfront
{
  /// All that is known about one subsection of a .prm file. Each is defined in a file of its name.
  struct Section
  {
    void (*declare)(std::vector<Key> &keys);

    /// Reads the files that its keys name. Every section is loaded before any is checked.
    void (*load)(Draft &draft) = nullptr;

    /// The rules that involve several keys.
    void (*check)(Draft &draft) = nullptr;

    /// What was done to its measured data, a sentence each.
    std::vector<std::string> (*notes)(const Parameters &parameters) = nullptr;
  };

  namespace sections
  {
    extern const Section domain, three_dimensions, pits, surface, electrolyte, metal, kinetics, polarization,
        control, transport, microstructure, microstructure_map, phases, particles, front, mesh, time, stop,
        checkpoint, output, study, cover, cathode, couples, gases, weather, load, cracking;

    /// In the order of the manual, which is also that of the checks.
    inline constexpr std::array all = {&domain,         &three_dimensions,
                                       &pits,           &surface,
                                       &cover,          &electrolyte,
                                       &weather,        &metal,
                                       &kinetics,       &polarization,
                                       &cathode,        &gases,
                                       &control,        &transport,
                                       &microstructure, &microstructure_map,
                                       &phases,         &particles,
                                       &couples,        &load,
                                       &cracking,       &front,
                                       &mesh,           &time,
                                       &stop,           &checkpoint,
                                       &output,         &study};
  } // namespace sections

  /// The stage after every key is read: loads the files that they name, and checks combinations.
  void check_combinations(Draft &draft);

  /// Warns of a key with a unit for a file that states its own.
  void check_unit_is_needed(Draft &draft, const std::string &path, const std::string &unit,
                            const ColumnSource &column);

  /// Records a mistake if the interval of a key fits more than `limit` times into the run.
  void check_interval(Draft &draft, const std::string &path, double interval, std::size_t limit,
                      const std::string &things);
} // namespace pitfront
