#pragma once

#include <pitfront/level_set/survey.h>

namespace pitfront
{
  /// Factors on the speeds of the first two layers of nodes. A pit that is not listed has 1.
  using RimPaces = std::map<PitId, double>;

  /**
   * Holds the top of each pit to Faraday's law. The nodes on the surface have to say both where the rim is
   * and how deep the floor behind it lies, and cannot if a shelf or a lid there is thinner than a voxel. So
   * whatever the top has failed to lose in one round, it makes up for in the next. All ranks know the same.
   */
  class RimBalance
  {
  public:
    /**
     * Begins a round of length `dt`. It concerns the pits that are `held`. The walls make up
     * for their lag with the weight `arrears`.
     */
    RimPaces open(const Survey &pits, double dt, double arrears, const std::function<bool(PitId)> &held);

    void merge(PitId survivor, PitId joined);

    /// Ends the round. No pit may have changed its level since that began.
    void close(const Survey &pits);

    /// In um^3: what each pit has yet to lose, and what all have made up for so far.
    std::map<PitId, double> owed;
    double made_up = 0;

  private:
    /// In um^3: what the current of a top dissolves in half of the round.
    double half_of(const PitSurvey::Top &top) const { return length / 2 * (top.rate + weight * top.lag); }

    /// During a round: the volume that each top should have at the middle of it, or NaN if that is unknown.
    std::map<PitId, double> due;
    double length = 0;
    double weight = 0;
  };
} // namespace pitfront
