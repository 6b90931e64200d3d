#pragma once

#include "sweep.h"

namespace pitfront
{
  /// A stretch of a sweep in which the potential goes one way.
  struct Branch
  {
    enum class Course
    {
      rises,
      falls,
      unordered
    };

    Course course = Course::rises;

    /// Indices of rows that have a potential, in their order; at least one. Neighbours share their vertex.
    std::vector<std::size_t> rows;
  };

  /// In the order of the file; at least one. A table in no order is one branch.
  std::vector<Branch> find_branches(const SweepFile &file);

  /// "rises from -0.7 to 0.2 V in lines 14 to 48 (CURVE2)".
  std::string describe(const Branch &branch, const SweepFile &file);
} // namespace pitfront
