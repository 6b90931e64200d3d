#pragma once

#include <pitfront/front/event.h>

#include <limits>

namespace pitfront
{
  /// A front on its way through time, with what has happened to it since it set out.
  struct Growth
  {
    double time = 0;
    Front front;
    std::vector<Event> events = {};

    /// As in RunState.
    double charge = 0;
    double undissolved_area = 0;

    /// The x between which charge is counted. A piece of a front leaves the rest to its neighbours.
    double books_from = -std::numeric_limits<double>::infinity();
    double books_to = std::numeric_limits<double>::infinity();
  };
} // namespace pitfront
