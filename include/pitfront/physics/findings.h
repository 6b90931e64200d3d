#pragma once

#include <cmath>
#include <map>
#include <string>

namespace pitfront
{
  /// What a solve of the fields has found out about the run as a whole. All ranks have the same.
  struct Findings
  {
    /// The anodic current, as the solver's own quadrature has it.
    double current = 0;

    /// In free corrosion: nothing can flow, for lack of an anode or of a cathode.
    bool idle = false;

    /// Some wall with an active-passive law is on the active side of its peak.
    bool active = false;

    /// Some such wall has come out on the other side from where it was expected, and far from there.
    bool jumped_to_active = false;
    bool jumped_to_passive = false;

    /// If an iteration has run out of rounds: which, and how far it was from its end, as part of a sentence.
    std::string unsettled = {};

    /// The air is too dry to wet the salt. The metal is then idle, but only for now.
    bool dry = false;

    /// With a history: the part by which the charge of the step differs from what its two ends suggest.
    double charge_error = 0;

    /// In s. A solution that starts as the bulk changes fast, so a longer first step would be in vain.
    double first_step = HUGE_VAL;

    /// Only a CoupledModel has these three. The first is that of Cathode, as a magnitude.
    double cathodic_current = 0;

    /// By the column of each Total.
    std::map<std::string, double> totals = {};

    /// By slot: the least and the greatest value of a field on all wet metal.
    std::map<std::size_t, std::pair<double, double>> extremes = {};
  };
} // namespace pitfront
