#pragma once

#include "fit/differences.h"
#include "growth_table.h"

#include <map>

namespace pitfront::fit
{
  /**
   * Sets the inspected pits against their depths. A pit has the coordinates that all share, and its own: its
   * keys, and then its start time. Each is a place in a range, and one beyond an end stands for that end.
   */
  class Histories
  {
  public:
    using Coordinates = Eigen::Ref<const Vector>;

    struct History
    {
      GrowthTable::Curve curve;
      double start;

      double depth_at(double time) const { return curve.depth_at(time - start); }
      double time_at(double depth) const { return start + curve.age_at(depth); }
    };

    /// Makes the runs.
    Histories(const FitProblem &problem_, const Runner &runner, const Say &say);

    /// It refers to this object. The shared coordinates may have others after them.
    History of(std::size_t pit, const Coordinates &shared, const Coordinates &own) const;

    /// Infinite if the pit does not crack within the table.
    double crack_time(std::size_t pit, const Coordinates &shared, const Coordinates &own) const;

    const GrowthTable &table_of(std::size_t pit) const { return tables.at(problem.pits[pit].experiment); }

    /// Those of the keys.
    std::vector<double> values(std::size_t pit, const Coordinates &shared, const Coordinates &own) const;

    /// (model - value) / uncertainty, or ln(model / value) if no depth has an uncertainty.
    double residual(std::size_t pit, std::size_t observation, const History &history) const;
    double sum_of_squares(std::size_t pit, const Coordinates &shared, const Coordinates &own) const;

    /// Why runs ended early, if they did.
    std::vector<std::string> failures() const;

    const FitProblem &problem;
    Eigen::Index shared_count = 0, own_count = 0;
    bool has_uncertainties = false;

  private:
    Place place_of(const Coordinates &shared, const Coordinates &own) const;

    /// By experiment.
    std::map<std::size_t, GrowthTable> tables;

    /// The median relative uncertainty, for depths that have none.
    double usual_share = 1;
  };
} // namespace pitfront::fit
