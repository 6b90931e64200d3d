#pragma once

#include <pitfront/input/case.h>

#include "draft.h"

namespace pitfront
{
  /// The values that one key takes in a study.
  struct Sweep
  {
    const Key *key = nullptr;
    std::vector<Setting> values;

    /// Empty unless the values may not be those that were meant.
    std::string doubt = {};
  };

  /// Whether this is `set Section/Key = a | b | c` inside `subsection Study`.
  bool is_sweep(const Setting &setting);

  /// Splits the values at `|`, and spells out ranges of whole numbers such as `1..20`. Throws InputError.
  Sweep parse_sweep(const Setting &setting);

  /// Every combination of the sweeps on top of `base`, checked. Each case keeps its own warnings, and those
  /// of the sweeps themselves are added to `warnings`.
  std::vector<StudyCase> expand_study(const Draft &base, const std::vector<Sweep> &sweeps, Mistakes &mistakes,
                                      std::vector<std::string> &warnings);
} // namespace pitfront
