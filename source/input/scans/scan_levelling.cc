#include "input/statistics/median.h"
#include "scan.h"

namespace pitfront
{
  namespace
  {
    /// A polynomial of degree 2 at most, in the distance from the middle of the scan over its length.
    struct Form
    {
      std::array<double, 3> coefficients = {};

      double operator()(double u) const
      {
        return coefficients[0] + u * (coefficients[1] + u * coefficients[2]);
      }
    };

    /// Least squares, by elimination in the normal equations, which are positive definite.
    std::optional<Form> fit(const Profile &points, std::size_t degree)
    {
      if (points.size() <= degree)
        return std::nullopt;
      std::array<std::array<double, 4>, 3> rows = {};
      for (const Vec2 p : points)
      {
        const std::array<double, 4> terms = {1, p.x, p.x * p.x, p.y};
        for (std::size_t i = 0; i <= degree; ++i)
          for (std::size_t j = 0; j < 4; ++j)
            rows[i][j] += terms[i] * terms[j];
      }
      for (std::size_t pivot = 0; pivot <= degree; ++pivot)
        for (std::size_t i = 0; i <= degree; ++i)
        {
          const double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
          for (std::size_t j = 0; j < 4; ++j)
            rows[i][j] -= factor * rows[pivot][j];
        }
      Form form;
      for (std::size_t i = 0; i <= degree; ++i)
        form.coefficients[i] = rows[i][3] / rows[i][i];
      return form;
    }

    /// The original surface has many points on it and few above it. Those below it are pits, and cost
    /// nothing.
    double support(const Form &form, const Profile &samples, double tolerance)
    {
      constexpr double cost_above = 3;
      double sum = 0;
      for (const Vec2 p : samples)
      {
        const double offset = (p.y - form(p.x)) / tolerance;
        sum += offset > 1 ? -cost_above : std::max(0.0, 1 - offset * offset);
      }
      return sum;
    }

    /// Of the forms through any two or three of some evenly spread samples, that with the most support.
    Form consensus(const Profile &samples, std::size_t degree, double tolerance)
    {
      constexpr std::size_t anchors = 32;
      const auto anchor = [&](std::size_t i) { return samples[i * (samples.size() - 1) / (anchors - 1)]; };
      Form best = *fit(samples, degree);
      double most = support(best, samples, tolerance);
      const auto consider = [&](const Profile &through)
      {
        const Form form = *fit(through, degree);
        if (const double score = support(form, samples, tolerance); score > most)
        {
          most = score;
          best = form;
        }
      };
      for (std::size_t i = 0; i < anchors; ++i)
        for (std::size_t j = i + 1; j < anchors; ++j)
          if (degree == 1)
            consider({anchor(i), anchor(j)});
          else
            for (std::size_t k = j + 1; k < anchors; ++k)
              consider({anchor(i), anchor(j), anchor(k)});
      return best;
    }
  } // namespace

  Profile averaged(const Profile &profile, std::size_t steps)
  {
    const double start = profile.front().x, step = (profile.back().x - start) / steps;
    Profile means;
    std::size_t next = 1;
    Vec2 reached = profile.front();
    for (std::size_t i = 0; i < steps; ++i)
    {
      const double end = start + (i + 1) * step;
      double area = 0;
      const auto advance = [&](Vec2 to)
      {
        area += (to.x - reached.x) * (to.y + reached.y) / 2;
        reached = to;
      };
      for (; next < profile.size() && profile[next].x <= end; ++next)
        advance(profile[next]);
      if (next < profile.size())
        advance(lerp(reached, profile[next], (end - reached.x) / (profile[next].x - reached.x)));
      means.push_back({end - step / 2, area / step});
    }
    return means;
  }

  void level(Profile &profile, std::size_t degree, double tolerance)
  {
    const double middle = (profile.front().x + profile.back().x) / 2,
                 length = profile.back().x - profile.front().x;
    const auto scaled = [&](double x) { return (x - middle) / length; };

    // Even samples weigh each stretch by its length, however many points the table spends on it.
    Profile samples = averaged(profile, 2000);
    for (Vec2 &sample : samples)
      sample.x = scaled(sample.x);

    // The band narrows to the roughness, which sheds the shallow shoulders of the pits.
    Form form = consensus(samples, degree, tolerance);
    double band = tolerance;
    for (int pass = 0; pass < 8; ++pass)
    {
      std::vector<double> offsets;
      for (const Vec2 p : samples)
        if (const double offset = std::abs(p.y - form(p.x)); offset <= band)
          offsets.push_back(offset);
      band = std::clamp(3 * deviation_per_median * median(std::move(offsets)), 1e-6 * tolerance, tolerance);
      Profile near;
      std::copy_if(samples.begin(), samples.end(), std::back_inserter(near),
                   [&](Vec2 p) { return std::abs(p.y - form(p.x)) <= band; });
      form = fit(near, degree).value_or(form);
    }
    for (Vec2 &point : profile)
      point.y -= form(scaled(point.x));
  }
} // namespace pitfront
