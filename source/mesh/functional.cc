#include <pitfront/mesh/functional.h>

namespace pitfront
{
  /// The bracket W(F, D) of one corner, with what its derivatives need.
  struct Functional::CornerTerms
  {
    /// The corner, the next and the previous.
    std::array<std::size_t, 3> vertex;

    double f;
    double d;

    /// The two summands of W.
    double shape;
    double volume;

    /// The derivatives of F and D by the three vertices.
    std::array<Vec2, 3> grad_f;
    std::array<Vec2, 3> grad_d;

    double by_f;
    double by_d;
  };

  Functional::Functional(double theta_, double gamma_)
      : theta(theta_), gamma(gamma_), volume_weight((1 - 2 * theta) * std::pow(2, gamma))
  {
  }

  Functional::CornerTerms Functional::corner(const Quad &quad, std::size_t c) const
  {
    const std::array<std::size_t, 3> vertex = {c, (c + 1) % 4, (c + 3) % 4};
    const Vec2 a = quad[vertex[1]] - quad[c];
    const Vec2 b = quad[vertex[2]] - quad[c];
    const double f = dot(a, a) + dot(b, b);
    const double d = cross(a, b);
    const double inverse = 1 / d;
    const double shape = theta * d * power(f * inverse * inverse);
    const double volume = volume_weight * d * power(inverse);
    return {vertex,
            f,
            d,
            shape,
            volume,
            {-2 * (a + b), 2 * a, 2 * b},
            {turned_left(b - a), turned_right(b), turned_left(a)},
            gamma * shape / f,
            ((1 - 2 * gamma) * shape + (1 - gamma) * volume) * inverse};
  }

  double Functional::energy(const Quad &quad, double squared_size) const
  {
    double sum = 0;
    for (std::size_t c = 0; c < 4; ++c)
    {
      const CornerTerms w = corner(quad, c);
      if (!(w.d > 0))
        return std::numeric_limits<double>::infinity();
      sum += w.shape + w.volume;
    }
    return power(squared_size) / squared_size * sum / 4;
  }

  Functional::Gradient Functional::gradient(const Quad &quad, const Jet &squared_size) const
  {
    const double weight = power(squared_size.value) / squared_size.value / 4;
    const Vec2 pull = ((gamma - 1) / squared_size.value / 4) * squared_size.gradient;
    std::array<Vec2, 4> by_vertex = {};
    double sum = 0;
    for (std::size_t c = 0; c < 4; ++c)
    {
      const CornerTerms w = corner(quad, c);
      sum += w.shape + w.volume;
      for (std::size_t k = 0; k < 3; ++k)
        by_vertex[w.vertex[k]] = by_vertex[w.vertex[k]] + w.by_f * w.grad_f[k] + w.by_d * w.grad_d[k];
    }

    Gradient result;
    for (std::size_t v = 0; v < 4; ++v)
    {
      result[2 * v] = weight * (by_vertex[v].x + sum * pull.x);
      result[2 * v + 1] = weight * (by_vertex[v].y + sum * pull.y);
    }
    return result;
  }

  Functional::Hessian Functional::hessian(const Quad &quad, const Jet &squared_size, double exactness) const
  {
    const double weight = power(squared_size.value) / squared_size.value / 4;
    Hessian result = {};
    const auto add = [&](std::size_t u, std::size_t v, Vec2 row_x, Vec2 row_y)
    {
      result[2 * u][2 * v] += weight * row_x.x;
      result[2 * u][2 * v + 1] += weight * row_x.y;
      result[2 * u + 1][2 * v] += weight * row_y.x;
      result[2 * u + 1][2 * v + 1] += weight * row_y.y;
    };

    // The second derivatives of F are these times the identity, and those of D these times a quarter turn.
    constexpr double second_f[3][3] = {{4, -2, -2}, {-2, 2, 0}, {-2, 0, 2}};
    constexpr double second_d[3][3] = {{0, 1, -1}, {-1, 0, 1}, {1, -1, 0}};

    // W is convex in the edges and D together, so only the curvature of D itself can make this indefinite.
    std::array<Vec2, 4> by_vertex = {};
    double sum = 0;
    for (std::size_t c = 0; c < 4; ++c)
    {
      const CornerTerms w = corner(quad, c);
      const double by_ff = (gamma - 1) * w.by_f / w.f;
      const double by_fd = (1 - 2 * gamma) * w.by_f / w.d;
      const double by_dd = gamma * (2 * (2 * gamma - 1) * w.shape + (gamma - 1) * w.volume) / (w.d * w.d);
      sum += w.shape + w.volume;
      for (std::size_t k = 0; k < 3; ++k)
      {
        by_vertex[w.vertex[k]] = by_vertex[w.vertex[k]] + w.by_f * w.grad_f[k] + w.by_d * w.grad_d[k];
        const Vec2 p = by_ff * w.grad_f[k] + by_fd * w.grad_d[k];
        const Vec2 q = by_fd * w.grad_f[k] + by_dd * w.grad_d[k];
        for (std::size_t l = 0; l < 3; ++l)
        {
          const double stretch = w.by_f * second_f[k][l];
          const double twist = exactness * w.by_d * second_d[k][l];
          add(w.vertex[k], w.vertex[l], p.x * w.grad_f[l] + q.x * w.grad_d[l] + Vec2{stretch, twist},
              p.y * w.grad_f[l] + q.y * w.grad_d[l] + Vec2{-twist, stretch});
        }
      }
    }

    // The monitor moves with the centroid, a quarter as fast as a vertex.
    const double rate = (gamma - 1) / squared_size.value;
    const Vec2 g = squared_size.gradient;
    const Vec2 pull = (exactness * rate / 4) * g;
    const double bend = (gamma - 2) / squared_size.value;
    const auto &[xx, xy, yy] = squared_size.hessian;
    const Vec2 curve_x = (exactness * sum * rate / 16) * (Vec2{xx, xy} + bend * g.x * g);
    const Vec2 curve_y = (exactness * sum * rate / 16) * (Vec2{xy, yy} + bend * g.y * g);
    for (std::size_t u = 0; u < 4; ++u)
      for (std::size_t v = 0; v < 4; ++v)
        add(u, v, by_vertex[u].x * pull + pull.x * by_vertex[v] + curve_x,
            by_vertex[u].y * pull + pull.y * by_vertex[v] + curve_y);
    return result;
  }
} // namespace pitfront
