#pragma once

#include <chrono>
#include <map>
#include <string>

namespace pitfront
{
  /// What a run has cost this rank: the wall time of each phase, and counts of work. No call is collective.
  class Ledger
  {
  public:
    using Clock = std::chrono::steady_clock;

    struct Phase
    {
      double seconds = 0;
      int calls = 0;
    };

    /// Charges the time until its end to a phase. Phases do not nest.
    class Scope
    {
    public:
      Scope(Ledger &ledger, const std::string &name) : phase(ledger.phases[name]) {}
      Scope(const Scope &) = delete;
      Scope &operator=(const Scope &) = delete;

      ~Scope()
      {
        phase.seconds += seconds_since(start);
        ++phase.calls;
      }

    private:
      Phase &phase;
      Clock::time_point start = Clock::now();
    };

    static double seconds_since(Clock::time_point start)
    {
      return std::chrono::duration<double>(Clock::now() - start).count();
    }

    std::map<std::string, Phase> phases;
    std::map<std::string, double> counts;
  };
} // namespace pitfront
