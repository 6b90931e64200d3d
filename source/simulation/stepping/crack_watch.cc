#include <pitfront/simulation/stepping/crack_watch.h>
#include <pitfront/stress/cracking.h>

namespace pitfront
{
  namespace
  {
    /// A pit has cracked when it is within this of the ratio 1.
    constexpr double tolerance = 1e-4;

    /**
     * As parts of the time. A long step is not predicted well enough to end on the crack, so it ends short of
     * it. A brief one may hold the crack, as it has to when pits merge and the ratio jumps.
     */
    constexpr double long_step = 0.05, brief_step = 1e-3;
    constexpr double short_of_it = 0.9;

    /// When the ratio is 1, between two verdicts. Its square grows about as the pit does.
    double crossing(const CrackWatch::Verdict &before, const CrackWatch::Verdict &after)
    {
      const double from = before.ratio * before.ratio, to = after.ratio * after.ratio;
      return before.event.time + (1 - from) / (to - from) * (after.event.time - before.event.time);
    }
  } // namespace

  CrackWatch::Verdict CrackWatch::judge(Prospect prospect) const
  {
    const Ledger::Scope scope(ledger, "look for a crack");
    std::vector<PitMeasures> &pits = prospect.measures.pits;
    if (metal.rules.critical_stress)
      metal.add_stresses(pits, prospect.facets, comm, ledger);
    const std::map<PitId, Flaw> flaws = metal.add_intensities(pits, prospect.facets);
    Verdict verdict{0, {prospect.time, Event::Kind::crack}};
    for (const PitMeasures &pit : pits)
      if (const Nearness nearness = nearness_to_crack(pit, metal.load, metal.rules);
          nearness.ratio > verdict.ratio)
      {
        const Vec3 at = flaws.at(pit.id).bottom;
        verdict = {nearness.ratio,
                   {prospect.time,
                    Event::Kind::crack,
                    pit.id,
                    {},
                    {at.x, at.y},
                    NAN,
                    nearness.rule,
                    metal.plate.dim == 3 ? at.z : NAN}};
      }
    return verdict;
  }

  std::optional<Event> CrackWatch::check(Prospect prospect)
  {
    const Verdict now = judge(std::move(prospect));
    const std::optional<Verdict> before = std::exchange(last, now);
    if (now.ratio < 1 - tolerance)
      return std::nullopt;
    Event crack = now.event;
    if (before && now.ratio > 1 + tolerance)
      crack.time = crossing(*before, now);
    return crack;
  }

  double CrackWatch::latest_end(Prospect predicted) const
  {
    const Verdict then = judge(std::move(predicted));
    if (!last || then.ratio <= 1 + tolerance)
      return HUGE_VAL;
    const double start = last->event.time, end = then.event.time, dt = crossing(*last, then) - start;
    return end - start <= 1.01 * brief_step * end
               ? HUGE_VAL
               : start + std::max(dt > long_step * start ? short_of_it * dt : dt, brief_step * start);
  }
} // namespace pitfront
