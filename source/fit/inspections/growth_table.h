#pragma once

#include <pitfront/fit/calibration.h>

#include <array>

namespace pitfront::fit
{
  /// The place of each fitted key in its range, from 0 to 1. Inspections have at most three keys.
  using Place = std::array<double, 3>;

  /**
   * The depth of a pit and its nearness to a crack against its age, for any values of the fitted keys, from
   * runs on a grid over their ranges. All pits of an experiment share it, so the number of runs does not grow
   * with theirs.
   */
  class GrowthTable
  {
  public:
    /// The growth at one place: the logarithm of the depth is cubic in each key, and linear in that of the
    /// age.
    class Curve
    {
    public:
      /// In um and s. It is 0 before the pit begins.
      double depth_at(double age) const;

      /// Infinite if the table ends before.
      double age_at(double depth) const;

    private:
      friend GrowthTable;
      double log_value(std::size_t age) const;

      /// When the logarithm has a value that it passes between this age of the table and the next.
      double age_after(std::size_t age, double wanted) const;

      const std::vector<double> *ages = nullptr;
      std::size_t count = 0;
      std::array<const double *, 64> nodes;
      std::array<double, 64> weights;
    };

    /// Makes the runs, and more along any key that needs them. Throws a RunError if one fails at once.
    GrowthTable(const FitProblem &problem_, std::size_t experiment_, const Runner &runner, const Say &say);

    /// It refers to this object.
    Curve curve(const Place &place) const { return curve(place, grid); }

    /// The age at which a pit cracks. Infinite if the table ends before, or if there is no rule.
    double crack_age(const Place &place) const;

    std::vector<double> values_at(const Place &place) const;

    /// Why a run ended before the wall was pierced, if any did. Its curve is then extrapolated.
    std::string failure;

    /// In um: the depth at which a pit leaks.
    double wall = 0;
    bool may_crack = false;

  private:
    /// The logarithms of a quantity, at each node and each age. The first key varies fastest.
    using Grid = std::vector<std::vector<double>>;

    Curve curve(const Place &place, const Grid &logs) const;
    void fill(const Runner &runner);
    std::vector<double> log_depths(const Request &request, const Trace &trace);

    /// An estimate of the greatest relative error between the nodes along a key, of values in a range.
    double error_along(std::size_t key, const Grid &logs, double least, double greatest) const;

    const FitProblem &problem;
    std::size_t experiment;

    /// In um: the range in which depths matter, and the depth at which the runs end.
    double shallowest = INFINITY, deepest = 0, stop_depth = 0;

    /// 0, and then evenly spaced in logarithms.
    std::vector<double> ages;

    /// The number of nodes along each key.
    std::vector<std::size_t> counts;

    /// Of the depth, and of the nearness to a crack if there is a rule.
    Grid grid, crack_grid;
  };
} // namespace pitfront::fit
