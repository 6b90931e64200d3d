#include <pitfront/mesh/quad.h>

#include <algorithm>

namespace pitfront
{
  double scaled_jacobian(const Quad &quad)
  {
    double least = 1;
    for (std::size_t c = 0; c < 4; ++c)
    {
      const Vec2 a = quad[(c + 1) % 4] - quad[c];
      const Vec2 b = quad[(c + 3) % 4] - quad[c];
      const double lengths = std::sqrt(dot(a, a) * dot(b, b));
      least = std::min(least, lengths > 0 ? cross(a, b) / lengths : 0);
    }
    return least;
  }
} // namespace pitfront
