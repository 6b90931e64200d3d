#include "sites.h"

#include <pitfront/input/particles/polygon.h>

#include "raster.h"

#include <boost/polygon/voronoi.hpp>

#include <algorithm>

namespace pitfront
{
  std::vector<Site> sites_around(std::uint32_t seed, Vec2 low, Vec2 high)
  {
    std::vector<Site> sites;
    for (long i = floor_of(low.x / tile_size) - 1; i <= floor_of(high.x / tile_size) + 1; ++i)
      for (long j = floor_of(low.y / tile_size) - 1; j <= floor_of(high.y / tile_size) + 1; ++j)
      {
        HashEngine engine{seed};
        engine = {engine() + i};
        engine = {engine() + j};
        engine = {engine()};
        for (long k = 0; k < tile_size * tile_size; ++k)
          sites.push_back(
              {{(i + engine.uniform()) * tile_size, (j + engine.uniform()) * tile_size}, engine()});
      }
    return sites;
  }

  const Site &nearest_site(const std::vector<Site> &sites, Vec2 point)
  {
    const auto squared = [&](const Site &site) { return dot(site.position - point, site.position - point); };
    return *std::min_element(sites.begin(), sites.end(),
                             [&](auto &a, auto &b) { return squared(a) < squared(b); });
  }

  std::vector<Polygon> voronoi_cells(const std::vector<Site> &sites)
  {
    // The builder is exact on 32-bit whole numbers.
    Polygon positions;
    for (const Site &site : sites)
      positions.push_back(site.position);
    const auto [low, high] = bounds(positions);
    const double quantum = distance(low, high) / (1 << 30);
    boost::polygon::default_voronoi_builder builder;
    for (const Vec2 p : positions)
      builder.insert_point(static_cast<int>(std::lround((p.x - low.x) / quantum)),
                           static_cast<int>(std::lround((p.y - low.y) / quantum)));
    boost::polygon::voronoi_diagram<double> diagram;
    builder.construct(&diagram);

    std::vector<Polygon> cells(sites.size());
    for (const auto &cell : diagram.cells())
    {
      Polygon corners;
      const auto *edge = cell.incident_edge();
      for (; edge->is_finite() && (corners.empty() || edge != cell.incident_edge()); edge = edge->next())
        corners.push_back(low + quantum * Vec2{edge->vertex0()->x(), edge->vertex0()->y()});
      if (edge->is_finite())
        cells[cell.source_index()] = std::move(corners);
    }
    return cells;
  }
} // namespace pitfront
