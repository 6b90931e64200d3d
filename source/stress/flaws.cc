#include <pitfront/stress/flaws.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// The midpoint rule on these has the area of a semicircle to 0.004%.
    constexpr long planes_per_pit = 512;

    /// Evenly spaced planes across an axis, each in the middle of its slice.
    struct Planes
    {
      double spacing() const { return (to - from) / double(count); }

      /// Calls visit(plane, start, end) for the line in which each cuts a facet. In a cross-section it is a
      /// point.
      template <typename Visit>
      void cut(const Facet &facet, int dim, const Visit &visit) const
      {
        std::array<double, 3> at = {};
        for (int c = 0; c < 3; ++c)
          at[c] = (facet.corners[c % dim][axis] - from) / spacing() - 0.5;
        const auto [least, greatest] = std::minmax({at[0], at[1], at[2]});
        for (long plane = std::max(0L, std::lround(std::ceil(least)));
             plane < count && double(plane) < greatest; ++plane)
        {
          std::array<Vec3, 2> ends;
          for (int c = 0; c < 3; ++c)
            if (const int next = (c + 1) % 3; (at[c] > double(plane)) != (at[next] > double(plane)))
              ends[at[c] > double(plane) ? 1 : 0] =
                  facet.corners[c % dim] + (double(plane) - at[c]) / (at[next] - at[c]) *
                                               (facet.corners[next % dim] - facet.corners[c % dim]);
          visit(plane, ends[0], ends[1]);
        }
      }

      int axis;
      double from, to;
      long count;
    };

    /// The area of the shadow of some facets, as the integral of their extent along one axis over some
    /// planes.
    double shadow(const std::vector<const Facet *> &facets, const Plate &plate, const Planes &planes,
                  int across)
    {
      std::vector<std::pair<double, double>> extents(planes.count,
                                                     {plate.is_axisymmetric ? 0 : HUGE_VAL, -HUGE_VAL});
      for (const Facet *facet : facets)
        planes.cut(*facet, plate.dim,
                   [&](long plane, Vec3 start, Vec3 end)
                   {
                     auto &[least, greatest] = extents[plane];
                     least = std::min({least, start[across], end[across]});
                     greatest = std::max({greatest, start[across], end[across]});
                   });
      double area = 0;
      for (const auto &[least, greatest] : extents)
        area += std::max(0.0, greatest - least) * planes.spacing();
      return area;
    }

    Flaw flaw_of(const std::vector<const Facet *> &facets, const Plate &plate)
    {
      Flaw flaw;
      Vec3 low = flaw.bottom = facets.front()->corners[0], high = low;
      for (const Facet *facet : facets)
        for (int c = 0; c < plate.dim; ++c)
        {
          const Vec3 corner = facet->corners[c];
          flaw.bottom = corner.y < low.y ? corner : flaw.bottom;
          for (int axis = 0; axis < 3; ++axis)
            std::tie(low[axis], high[axis]) =
                std::pair(std::min(low[axis], corner[axis]), std::max(high[axis], corner[axis]));
        }
      high.y = std::min(high.y, plate.high.y);
      flaw.depth = high.y - low.y;
      flaw.thinning = plate.high.y - high.y;
      if (!(flaw.depth > 0))
        return flaw;

      if (plate.is_axisymmetric)
        flaw.areas.fill(2 * shadow(facets, plate, {1, low.y, high.y, planes_per_pit}, 0));
      for (int sideways = 0; sideways <= 2 && plate.dim == 3; sideways += 2)
      {
        const double near = 1e-9 * plate.extent()[sideways];
        const int sides = int(low[sideways] < plate.low[sideways] + near) +
                          int(high[sideways] > plate.high[sideways] - near);
        if (sides < 2)
          flaw.areas[sideways == 2 ? 0 : 1] =
              (1 + sides) *
              shadow(facets, plate, {sideways, low[sideways], high[sideways], planes_per_pit}, 1);
      }
      return flaw;
    }
  } // namespace

  std::map<int, Flaw> flaws_of(const Plate &plate, const Facets &walls)
  {
    std::map<int, std::vector<const Facet *>> by_pit;
    for (const Facet &facet : walls)
      by_pit[facet.pit].push_back(&facet);
    std::map<int, Flaw> flaws;
    for (const auto &[pit, facets] : by_pit)
      if (const Flaw flaw = flaw_of(facets, plate); flaw.depth >= 0)
        flaws.emplace(pit, flaw);
    return flaws;
  }

  double net_section(const Plate &plate, const Facets &walls, int axis)
  {
    const Vec3 extent = plate.extent();
    const auto depth = [&](Vec3 point) { return std::max(0.0, plate.high.y - point.y); };
    double lost = 0, least_scale = extent[axis];
    for (const Facet &facet : walls)
    {
      least_scale = std::min(least_scale, facet.scale);
      if (plate.is_axisymmetric)
        lost += depth(facet.centre(2)) * facet.area(2).y / extent.x;
      else if (plate.dim == 2)
        lost = std::max({lost, depth(facet.corners[0]), depth(facet.corners[1])});
    }
    if (plate.dim == 2)
      return 1 - lost / extent.y;

    constexpr double planes_per_scale = 16, most_planes = 1e5;
    const Planes planes{axis, plate.low[axis], plate.high[axis],
                        std::lround(std::min(most_planes, planes_per_scale * extent[axis] / least_scale))};
    std::vector<double> areas(planes.count, 0.0);
    for (const Facet &facet : walls)
      planes.cut(facet, 3,
                 [&](long plane, Vec3 start, Vec3 end) {
                   areas[plane] +=
                       std::copysign((end - start)[2 - axis] * depth(0.5 * (start + end)), facet.area(3).y);
                 });
    return 1 - *std::max_element(areas.begin(), areas.end()) / (extent.y * extent[2 - axis]);
  }
} // namespace pitfront
