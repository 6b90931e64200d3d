#pragma once

#include <pitfront/front/front.h>
#include <pitfront/front/wall_fields.h>

#include <string>

namespace pitfront
{
  /// How far the time steps have come.
  struct Progress
  {
    /// In s: the time over which the rates of change of the fields are means, and the size of the next step.
    double rate_span = 0;
    double step_size = 0;

    int steps = 0;
    int rebuilds = 0;
  };

  /// What a run needs in order to go on. Nothing in it depends on the mesh or on the number of ranks.
  struct RunState : Progress
  {
    /// In s.
    double time = 0;

    Front front;

    /// Against arc length: the fields, and with the suffix "_rate" their rates of change.
    NamedProfiles fields;

    /// The current integrated over time: C per metre of thickness, or C when axisymmetric.
    double charge = 0;

    /// The cross-section that joined the pits without dissolving, in um^2: the first pits, births, detached
    /// metal and opened voids. In three dimensions it is a volume, and the front is in parts of its own.
    double undissolved_area = 0;

    /// The last warning of each kind so far, after the name of its kind.
    std::vector<std::pair<std::string, std::string>> warnings = {};

    /// Whether a pit has become a crack.
    bool has_cracked = false;
  };
} // namespace pitfront
