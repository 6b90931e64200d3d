#include <pitfront/base/errors.h>
#include <pitfront/input/text/text.h>

#include "input/statistics/median.h"
#include "input/statistics/smoothing.h"
#include "polarization_file.h"

namespace pitfront
{
  namespace
  {
    using Points = std::vector<PolarizationPoint>;

    bool is_lower(const PolarizationPoint &a, const PolarizationPoint &b)
    {
      return a.potential < b.potential;
    }

    void note_count(std::size_t count, const std::string &what, PolarizationCurve &curve)
    {
      if (count > 0)
        curve.notes.push_back(std::to_string(count) + " points of the polarization curve " + what + ".");
    }

    /// Of a sweep that turns round, the first rise to its top. A table in no order is kept whole.
    Points forward_sweep(const Points &points)
    {
      const auto [lowest, highest] = std::minmax_element(points.begin(), points.end(), is_lower);
      const double range = highest->potential - lowest->potential, near = 0.02 * range;
      double travel = 0;
      for (std::size_t i = 1; i < points.size(); ++i)
        travel += std::abs(points[i].potential - points[i - 1].potential);
      if (travel > std::max(2.05, 0.1 * points.size()) * range)
        return points;

      const auto is_near_top = [&, top = highest->potential](auto &p) { return p.potential >= top - near; };
      const auto past_bottom = std::find_if_not(points.begin(), points.end(), is_near_top);
      const auto arrival = std::find_if(past_bottom, points.end(), is_near_top);
      if (arrival == points.end())
        return points;
      const auto departure = std::find_if_not(arrival, points.end(), is_near_top);
      const auto bottom = std::min_element(points.begin(), arrival, is_lower);
      return {points.front().potential > bottom->potential + near ? bottom : points.begin(),
              departure == points.end() ? departure : std::max_element(arrival, departure, is_lower) + 1};
    }

    /// The sorted points above the potential that best parts cathodic from anodic currents.
    Points above_corrosion_potential(Points points)
    {
      std::stable_sort(points.begin(), points.end(), is_lower);
      long balance = 0, best = 0;
      std::size_t start = 0;
      for (std::size_t i = 0; i < points.size(); ++i)
        if ((balance += points[i].current_density > 0 ? -1 : 1) >= best)
        {
          best = balance;
          start = i + 1;
        }
      return {points.begin() + start, points.end()};
    }

    /// ln i against the potential, with the mean of the points that share a potential.
    std::vector<Vec2> merged_logarithms(const Points &points)
    {
      constexpr double same_potential = 1e-5;
      std::vector<Vec2> merged;
      double count = 0;
      for (const PolarizationPoint &point : points)
      {
        const Vec2 next = {point.potential, std::log(point.current_density)};
        if (merged.empty() || next.x - merged.back().x > same_potential)
        {
          merged.push_back(next);
          count = 1;
        }
        else
          merged.back() = lerp(merged.back(), next, 1 / ++count);
      }
      return merged;
    }

    /// Wide enough that noise tilts ln i by about 1 per volt, against some 20 to 60 for a Tafel line.
    double automatic_half_width(const std::vector<Vec2> &points, double noise)
    {
      constexpr double widest = 0.025;
      std::vector<double> gaps;
      for (std::size_t i = 1; i < points.size(); ++i)
        gaps.push_back(points[i].x - points[i - 1].x);
      const double gap = median(std::move(gaps));
      const double half_width = std::min(std::cbrt(4 * noise * noise * gap), widest);
      return half_width > 1.5 * gap ? half_width : 0;
    }

    std::vector<Vec2> anodic_logarithms(const std::string &name, PolarizationCurve &curve)
    {
      const Points forward = forward_sweep(curve.measured);
      Points anodic = above_corrosion_potential(forward);
      const std::size_t above = anodic.size();
      anodic.erase(
          std::remove_if(anodic.begin(), anodic.end(), [](auto &p) { return !(p.current_density > 0); }),
          anodic.end());
      std::vector<Vec2> merged = merged_logarithms(anodic);

      // Noise about zero is positive half of the time, and by chance for a few points in a row.
      if (merged.size() < 2 || anodic.size() < 0.75 * above ||
          (anodic.size() < 10 && anodic.size() < 0.02 * forward.size()))
      {
        const auto [lowest, highest] =
            std::minmax_element(curve.measured.begin(), curve.measured.end(), is_lower);
        throw InputError(name + ": the " + std::to_string(curve.measured.size()) + " points from " +
                         rounded(lowest->potential) + " to " + rounded(highest->potential) +
                         " V have no anodic branch, in which the current is positive beyond noise at two "
                         "potentials or more");
      }
      note_count(curve.measured.size() - forward.size(), "are not on its forward sweep, and were dropped",
                 curve);
      note_count(forward.size() - anodic.size(),
                 "are cathodic or below its corrosion potential, and were dropped", curve);
      note_count(anodic.size() - merged.size(), "repeat a potential, and were averaged", curve);
      return merged;
    }
  } // namespace

  PolarizationCurve make_curve(const PolarizationFile &file, const Parameters::Polarization &settings)
  {
    const std::optional<double> area = file.has_densities ? 1 : settings.area ? settings.area : file.area;
    if (!area)
      throw InputError(file.name +
                       ": the file has currents, and no electrode area that looks set; give one in "
                       "Polarization/Area, or head a column of densities with a unit such as mA/cm^2");
    PolarizationCurve curve;
    for (std::size_t i = 0; i < file.potentials.size(); ++i)
    {
      curve.measured.push_back({file.potentials[i] + settings.reference_offset, file.currents[i] / *area});
      if (!std::isfinite(curve.measured.back().current_density))
        throw InputError(file.name + ": the current " + rounded(file.currents[i]) + " A is too large");
    }
    if (!file.has_densities)
      curve.notes.push_back("The currents of the polarization curve are divided by an area of " +
                            rounded(1e4 * *area) + " cm^2, from " +
                            (settings.area ? "Polarization/Area." : "its file."));

    std::vector<Vec2> points = anodic_logarithms(file.name, curve);
    const double noise = noise_of(points);
    const double half_width = settings.smoothing.value_or(automatic_half_width(points, noise));
    if (settings.smoothing != 0.0)
    {
      // Among points far apart, a real peak could pass for a spike.
      constexpr double widest_gap = 0.01;
      const std::size_t count = points.size();
      if (points.back().x - points.front().x < widest_gap * count)
        points = without_spikes(points, std::max(0.1, 6 * noise));
      note_count(count - points.size(), "are spikes, and were dropped", curve);
    }
    if (half_width > 0)
    {
      points = smoothed(points, half_width);
      curve.notes.push_back("The polarization curve has a noise of " + rounded(100 * noise) +
                            "%, and was smoothed over " + rounded(1e3 * half_width) + " mV on either side.");
    }
    for (const Vec2 point : points)
      curve.anodic.push_back({point.x, std::exp(std::clamp(point.y, -200.0, 200.0))});
    curve.notes.push_back("The polarization curve has " + std::to_string(curve.measured.size()) +
                          " points, and its anodic branch reaches from " + rounded(points.front().x) +
                          " to " + rounded(points.back().x) + " V.");
    return curve;
  }
} // namespace pitfront
