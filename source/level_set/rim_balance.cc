#include <pitfront/level_set/rim_balance.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The first two layers of nodes move about this part of a top.
    constexpr double leverage = 0.75;

    /// What a round may add to their speed, or take from it.
    constexpr double most_gain = 0.3;

    /// As a part of what a top dissolves in a round. The survey itself errs by this, so such a debt is
    /// dropped, and one of twice as much is kept in full.
    constexpr double noise = 0.015;
  } // namespace

  RimPaces RimBalance::open(const Survey &pits, double dt, double arrears,
                            const std::function<bool(PitId)> &held)
  {
    std::tie(length, weight) = std::pair(dt, arrears);
    RimPaces paces;
    for (const auto &[id, pit] : pits)
    {
      due[id] = NAN;
      if (!held(id))
        continue;
      const auto debt = owed.find(id);
      const double volume = debt != owed.end() ? debt->second : 0, reach = leverage * pit.top.rate * dt;
      due[id] = pit.top.volume + volume + half_of(pit.top);
      if (volume == 0 || !(reach > 0))
        continue;
      const double gain = std::clamp(volume / reach, -most_gain, most_gain);
      paces[id] = 1 + gain;
      made_up += gain * reach;
    }
    return paces;
  }

  void RimBalance::merge(PitId survivor, PitId joined)
  {
    for (std::map<PitId, double> *volumes : {&owed, &due})
      if (const auto other = volumes->extract(joined))
        (*volumes)[survivor] += other.mapped();
  }

  void RimBalance::close(const Survey &pits)
  {
    owed.clear();
    for (const auto &[id, volume] : std::exchange(due, {}))
      if (const auto pit = pits.find(id); pit != pits.end())
      {
        const PitSurvey::Top &top = pit->second.top;
        const double debt = volume + half_of(top) - top.volume, dissolved = top.rate * length;
        if (const double excess = std::abs(debt) / (noise * dissolved) - 1; excess > 0 && dissolved > 0)
          owed[id] = std::min(excess, 1.0) * debt;
      }
  }
} // namespace pitfront
