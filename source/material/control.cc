#include <pitfront/material/control.h>

#include <algorithm>
#include <limits>

namespace pitfront
{
  namespace
  {
    using Points = std::vector<TimedPotential>;

    Points programme(const Parameters &parameters)
    {
      const Parameters::Control &control = parameters.control;
      const Points &given = control.table ? *control.table : control.potentials;
      if (given.empty() || control.mode == Parameters::Control::Mode::current)
        return {{0, parameters.kinetics.applied_potential}};
      return given;
    }

    /// On the piece that ends at `next`. The first and the last value are held.
    double value_on(const Points &points, Points::const_iterator next, double time)
    {
      if (next == points.end())
        return points.back().potential;
      if (next == points.begin() || time == next->time)
        return next->potential;
      const TimedPotential &last = *(next - 1);
      return last.potential +
             (next->potential - last.potential) * (time - last.time) / (next->time - last.time);
    }

    /**
     * The rows of a smooth table bend much as their neighbours do. A corner bends far more than they do, or
     * by a good part of the steepest slope.
     */
    std::vector<double> find_breaks(const Points &points)
    {
      constexpr double share_of_steepest = 0.3, times_neighbours = 4;

      // In V. A row that lies this near the line through its neighbours shows only rounding or noise.
      constexpr double least_offset = 2e-4;

      const std::size_t n = points.size();
      std::vector<double> slope(n + 1, 0.0), span(n + 1, std::numeric_limits<double>::infinity());
      double steepest = 0;
      for (std::size_t i = 1; i < n; ++i)
      {
        span[i] = points[i].time - points[i - 1].time;
        slope[i] = span[i] > 0 ? (points[i].potential - points[i - 1].potential) / span[i] : 0;
        steepest = std::max(steepest, std::abs(slope[i]));
      }
      const auto bend = [&](std::size_t i) { return i < n ? std::abs(slope[i + 1] - slope[i]) : 0; };

      std::vector<double> breaks;
      for (std::size_t i = 0; i < n; ++i)
      {
        const bool jumps = span[i] == 0 && points[i].potential != points[i - 1].potential;
        // The second neighbours, since a corner between two rows bends both.
        const double nearby = std::max(bend(i - 2), bend(i + 2));
        const bool stands_out = bend(i) > times_neighbours * nearby && bend(i) > 0.02 * steepest;
        const bool is_large = bend(i) > share_of_steepest * steepest &&
                              bend(i) * std::min(span[i], span[i + 1]) > 10 * least_offset;
        const bool is_far = bend(i) * std::min(span[i], span[i + 1]) > 100 * least_offset;
        if (jumps || stands_out || is_large || is_far)
          breaks.push_back(points[i].time);
      }
      return breaks;
    }
  } // namespace

  AppliedPotential::AppliedPotential(const Parameters &parameters)
      : points(programme(parameters)), breaks(find_breaks(points))
  {
  }

  double AppliedPotential::operator()(double time) const
  {
    return value_on(
        points, std::partition_point(points.begin(), points.end(), [&](auto &p) { return p.time <= time; }),
        time);
  }

  double AppliedPotential::before(double time) const
  {
    return value_on(
        points, std::partition_point(points.begin(), points.end(), [&](auto &p) { return p.time < time; }),
        time);
  }

  double AppliedPotential::next_break(double time) const
  {
    const auto next = std::upper_bound(breaks.begin(), breaks.end(), time);
    return next == breaks.end() ? std::numeric_limits<double>::infinity() : *next;
  }
} // namespace pitfront
