#include "bands.h"

#include <algorithm>

namespace pitfront::fit
{
  Response Response::part(Eigen::Index first, std::size_t count) const
  {
    const auto rows = static_cast<Eigen::Index>(count);
    return {values.segment(first, rows), slopes.middleRows(first, rows), steps};
  }

  bool Response::is_open(const Uncertainty &uncertainty) const
  {
    return uncertainty.leaves_open(slopes.array().isNaN().select(0, slopes),
                                   values.array().isNaN().select(0, values), steps);
  }

  std::vector<Estimate> Response::band(const std::vector<double> &times, const Uncertainty &uncertainty,
                                       bool is_signed) const
  {
    const Vector spreads = uncertainty.quantile * uncertainty.propagate(slopes);
    const bool has_no_band = is_open(uncertainty);
    std::vector<Estimate> curve;
    for (Eigen::Index i = 0; i < values.size() && !std::isnan(values[i]); ++i)
    {
      const double value = values[i], spread = has_no_band ? NAN : spreads[i];
      if (is_signed || value <= 0)
        curve.push_back({times[i], value, value - spread, value + spread});
      else
        curve.push_back(
            {times[i], value, value * std::exp(-spread / value), value * std::exp(spread / value)});
    }
    return curve;
  }

  double earliest_time_at(const std::vector<Estimate> &band, double level)
  {
    const auto first = std::find_if(band.begin(), band.end(), [=](auto &one) { return one.high >= level; });
    if (first == band.end() || first == band.begin())
      return NAN;
    const Estimate &last = *(first - 1);
    return last.time + (first->time - last.time) * (level - last.high) / (first->high - last.high);
  }
} // namespace pitfront::fit
