#pragma once

#include <pitfront/front/event.h>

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
  };
} // namespace pitfront
