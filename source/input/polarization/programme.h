#pragma once

#include <pitfront/input/parameters.h>
#include <pitfront/input/tables/table.h>
#include <pitfront/input/text/mistakes.h>

#include <functional>

/// A programme of applied potentials against time.
namespace pitfront
{
  /// Time and potential.
  const std::vector<Column> &programme_columns();

  /// `where` gives the place of a point from its index.
  Mistakes programme_mistakes(const std::vector<TimedPotential> &points,
                              const std::function<std::string(std::size_t)> &where);

  /// Throws InputError.
  std::vector<TimedPotential> read_programme(const std::filesystem::path &file);
} // namespace pitfront
