#include <pitfront/base/vec2.h>
#include <pitfront/output/fits/gumbel.h>

#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <numeric>

namespace pitfront
{
  std::optional<Gumbel> fit_gumbel(const std::vector<double> &samples)
  {
    if (samples.size() < 3)
      return std::nullopt;

    // Measured from the least sample, no exponential can overflow.
    const double n = static_cast<double>(samples.size());
    const double least = *std::min_element(samples.begin(), samples.end());
    const auto mean_of = [&](auto f)
    {
      const auto add = [&](double sum, double x) { return sum + f(x - least); };
      return std::accumulate(samples.begin(), samples.end(), 0.0, add) / n;
    };
    const double mean = mean_of([](double x) { return x; });
    if (!(mean > 1e-9 * std::abs(least)))
      return std::nullopt;

    // The likelihood is greatest where scale = mean(x) - mean(x w) / mean(w), with w = exp(-x / scale).
    const auto mean_weight = [&](double scale)
    { return mean_of([&](double x) { return std::exp(-x / scale); }); };
    const auto excess = [&](double scale) {
      return scale - mean + mean_of([&](double x) { return x * std::exp(-x / scale); }) / mean_weight(scale);
    };
    boost::uintmax_t iterations = 200;
    const auto [low, high] = boost::math::tools::toms748_solve(
        excess, 1e-12 * mean, 2 * mean, boost::math::tools::eps_tolerance<double>(45), iterations);

    Gumbel fit;
    fit.scale = (low + high) / 2;
    fit.location = least - fit.scale * std::log(mean_weight(fit.scale));

    constexpr double one_minus_euler = 0.42278433509846714;
    const double scale_variance = 6 / (pi * pi) * fit.scale * fit.scale / n;
    fit.scale_error = std::sqrt(scale_variance);
    fit.location_error = fit.scale_error * std::sqrt(pi * pi / 6 + one_minus_euler * one_minus_euler);
    fit.covariance = one_minus_euler * scale_variance;
    return fit;
  }
} // namespace pitfront
