#pragma once

#include "sweep.h"

/// Telling a sweep from the other records that a potentiostat writes.
namespace pitfront
{
  /// Those other records.
  enum class Technique
  {
    hold,
    fixed_current,
    rest,
    impedance,
    potential_only,
    current_only
  };

  /// From the name that an instrument gives it. Nothing for a sweep, or an unknown name.
  std::optional<Technique> technique_called(std::string_view name);

  /// From the data. Nothing if they may be a sweep.
  std::optional<Technique> technique_of(const std::vector<SweepRow> &rows);

  /// Whether most points are at potentials that were held for a while.
  bool is_mostly_held(const std::vector<PolarizationPoint> &points);

  /// Whether a table has a heading for the frequency.
  bool names_impedance(std::string_view text);

  /// Throws an InputError that says what the file is. `name` is what the file calls it.
  [[noreturn]] void refuse(Technique technique, const SweepFile &file, std::string_view name = {});

  /// Refuses a file whose technique has the name of one of these.
  void require_sweep(std::string_view name, const SweepFile &file);
} // namespace pitfront
