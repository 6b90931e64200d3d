#pragma once

#include <pitfront/simulation/geometry.h>
#include <pitfront/stress/loaded_metal.h>

namespace pitfront
{
  /// Finds the time of the first crack, and has a step end there. Every call is collective.
  class CrackWatch
  {
  public:
    /// The pit that is nearest to a crack, as the event that it would be. It cracks at a `ratio` of 1.
    struct Verdict
    {
      double ratio = 0;
      Event event;
    };

    /// Keeps both references.
    CrackWatch(LoadedMetal &metal_, MPI_Comm comm_, Ledger &ledger_)
        : metal(metal_), comm(comm_), ledger(ledger_)
    {
    }

    Verdict judge(Prospect prospect) const;

    /// Is shown the wall at the start, and after each step. Returns the crack, if there is one by then.
    std::optional<Event> check(Prospect prospect);

    /// The latest end of a step whose prediction is this.
    double latest_end(Prospect predicted) const;

  private:
    LoadedMetal &metal;
    MPI_Comm comm;
    Ledger &ledger;

    /// Of the last check.
    std::optional<Verdict> last;
  };
} // namespace pitfront
