#pragma once

#include <pitfront/front/front.h>
#include <pitfront/front/wall_fields.h>

#include <string>

namespace pitfront
{
  /// What a run needs in order to go on. Nothing in it depends on the mesh or on the number of ranks.
  struct RunState
  {
    /// In s.
    double time = 0;

    Front front;

    /// Against arc length: the fields, and their mean rates of change over the last `rate_span` seconds.
    WallFields fields;
    WallFields rates;
    double rate_span = 0;

    /// The size that the next step should try, in s.
    double step_size = 0;

    /// The current integrated over time: C per metre of thickness, or C when axisymmetric.
    double charge = 0;

    /// The cross-section that joined the pits without dissolving, in um^2: the first pits, births, detached
    /// metal and opened voids. In three dimensions it is a volume, and the front is in parts of its own.
    double undissolved_area = 0;

    int steps = 0;
    int rebuilds = 0;

    /// The last warning of each kind so far, after the name of its kind.
    std::vector<std::pair<std::string, std::string>> warnings = {};
  };
} // namespace pitfront
