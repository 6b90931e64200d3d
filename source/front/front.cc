#include <pitfront/front/front.h>

namespace pitfront
{
  std::vector<double> arc_lengths(const Front &front)
  {
    std::vector<double> arcs(front.size(), 0.0);
    for (std::size_t i = 1; i < front.size(); ++i)
      arcs[i] = arcs[i - 1] + norm(face(front, i - 1));
    return arcs;
  }
} // namespace pitfront
