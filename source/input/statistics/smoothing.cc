#include "smoothing.h"

#include "median.h"

namespace pitfront
{
  namespace
  {
    double local_fit(const std::vector<Vec2> &points, Vec2 at, double half_width)
    {
      double weight = 0, x = 0, y = 0, xx = 0, xy = 0;
      for (auto p = std::partition_point(points.begin(), points.end(),
                                         [&](Vec2 q) { return q.x <= at.x - half_width; });
           p != points.end() && p->x < at.x + half_width; ++p)
      {
        const double u = (p->x - at.x) / half_width, w = std::pow(1 - std::abs(u * u * u), 3);
        weight += w;
        x += w * u;
        y += w * p->y;
        xx += w * u * u;
        xy += w * u * p->y;
      }
      const double determinant = weight * xx - x * x;
      return determinant > 1e-9 * weight * weight ? (xx * y - x * xy) / determinant : at.y;
    }
  } // namespace

  double noise_of(const std::vector<Vec2> &points)
  {
    constexpr std::size_t fewest = 12;
    if (points.size() < fewest)
      return 0;

    // The fourth divided difference vanishes on a cubic. Scaled to unit length, it has the noise of one
    // point.
    std::vector<double> sizes;
    for (std::size_t first = 0; first + 5 <= points.size(); ++first)
    {
      double difference = 0, squares = 0;
      for (std::size_t i = first; i < first + 5; ++i)
      {
        double weight = 1;
        for (std::size_t j = first; j < first + 5; ++j)
          weight /= j == i ? 1 : points[i].x - points[j].x;
        difference += weight * points[i].y;
        squares += weight * weight;
      }
      sizes.push_back(std::abs(difference) / std::sqrt(squares));
    }
    return deviation_per_median * median(std::move(sizes));
  }

  std::vector<Vec2> without_spikes(const std::vector<Vec2> &points, double least)
  {
    std::vector<Vec2> kept;
    const auto rise = [&](std::size_t i) { return points[i + 1].y - points[i].y; };
    for (std::size_t i = 0; i < points.size(); ++i)
    {
      const bool is_spike = i >= 2 && i + 2 < points.size() && rise(i - 1) * rise(i) < 0 &&
                            std::min(std::abs(rise(i - 1)), std::abs(rise(i))) >
                                std::max({least, 4 * std::abs(rise(i - 2)), 4 * std::abs(rise(i + 1))});
      if (!is_spike)
        kept.push_back(points[i]);
    }
    return kept;
  }

  std::vector<Vec2> smoothed(const std::vector<Vec2> &points, double half_width)
  {
    std::vector<Vec2> result;
    for (const Vec2 &point : points)
      if (result.empty() || &point == &points.back() ||
          std::min(point.x - result.back().x, points.back().x - point.x) >= half_width / 2)
        result.push_back({point.x, local_fit(points, point, half_width)});
    return result;
  }
} // namespace pitfront
