#include <pitfront/front/box.h>
#include <pitfront/stress/plate.h>

#include <algorithm>

namespace pitfront
{
  Plate::Plate(const DomainSettings &domain, double thickness, double cover_thickness)
      : dim(domain.is_3d() ? 3 : 2), is_axisymmetric(Box(domain).axisymmetric),
        low(Box(domain).left, -thickness, dim == 3 ? -domain.z_extent() / 2 : 0),
        high(Box(domain).right, -cover_thickness, dim == 3 ? domain.z_extent() / 2 : 1)
  {
  }

  Plate Plate::holding(const Facets &walls) const
  {
    constexpr double sliver = 2e-3;
    Plate deeper = *this;
    for (const Facet &facet : walls)
      for (int c = 0; c < dim; ++c)
        deeper.low.y = std::min(deeper.low.y, (1 + sliver) * facet.corners[c].y);
    return deeper;
  }
} // namespace pitfront
