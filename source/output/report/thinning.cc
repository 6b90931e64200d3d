// Boost.Geometry 1.74 includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include "thinning.h"

#include <boost/geometry/algorithms/simplify.hpp>
#include <boost/geometry/geometries/register/linestring.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>
#include <numeric>

BOOST_GEOMETRY_REGISTER_POINT_2D(pitfront::Vec2, double, boost::geometry::cs::cartesian, x, y)
BOOST_GEOMETRY_REGISTER_LINESTRING(std::vector<pitfront::Vec2>)

namespace pitfront
{
  namespace
  {
    using Paths = std::vector<std::vector<Vec2>>;

    /// The grid spacing that gives the smallest path `resolution` units, within the range of exact integers.
    double unit_for(const Paths &paths, double resolution)
    {
      double smallest = HUGE_VAL, farthest = 1e-3;
      for (const std::vector<Vec2> &path : paths)
      {
        double size = 0;
        for (const Vec2 point : path)
        {
          size = std::max(size, distance(path.front(), point));
          farthest = std::max(farthest, norm(point));
        }
        if (size > 0)
          smallest = std::min(smallest, size);
      }
      return std::max(std::min(smallest, farthest) / resolution, 1e-9 * farthest);
    }

    /// Points that fall on the same node as the one before are dropped.
    PackedPaths pack_paths(const Paths &paths, double unit)
    {
      PackedPaths packed = {unit, {}, {}};
      std::int64_t x = 0, y = 0;
      for (const std::vector<Vec2> &path : paths)
      {
        std::size_t &size = packed.sizes.emplace_back();
        for (const Vec2 point : path)
        {
          const std::int64_t dx = std::llround(point.x / unit) - x, dy = std::llround(point.y / unit) - y;
          if (size > 0 && dx == 0 && dy == 0)
            continue;
          packed.steps.insert(packed.steps.end(), {dx, dy});
          x += dx;
          y += dy;
          ++size;
        }
      }
      return packed;
    }

    std::size_t json_bytes(const PackedPaths &packed)
    {
      std::size_t bytes = 0;
      for (const std::int64_t step : packed.steps)
        bytes += std::to_string(step).size() + 1;
      return bytes;
    }
  } // namespace

  std::vector<std::size_t> spread_indices(std::size_t count, std::size_t most)
  {
    std::vector<std::size_t> indices(std::min(count, most));
    for (std::size_t i = 1; i < indices.size(); ++i)
      indices[i] = i * (count - 1) / (indices.size() - 1);
    return indices;
  }

  PackedPaths FrontPacker::pack(const FrontPieces &front)
  {
    for (double unit = std::max(forced_unit_, unit_for(front, 8000));; forced_unit_ = unit *= 2)
    {
      // Piece by piece, the mouths are kept, and the cost stays linear in the number of pits.
      Paths outline(1);
      for (const std::vector<Vec2> &piece : front)
      {
        std::vector<Vec2> simple;
        boost::geometry::simplify(piece, simple, 2 * unit);
        outline[0].insert(outline[0].end(), simple.begin(), simple.end());
      }
      if (PackedPaths packed = pack_paths(outline, unit); json_bytes(packed) <= bytes_ || std::isinf(unit))
        return packed;
    }
  }

  PackedPolygons pack_nearest(const Paths &polygons, Vec2 focus, std::size_t bytes)
  {
    std::vector<double> distances(polygons.size(), HUGE_VAL);
    for (std::size_t i = 0; i < polygons.size(); ++i)
      for (const Vec2 corner : polygons[i])
        distances[i] = std::min(distances[i], distance(corner, focus));

    std::vector<std::size_t> indices(polygons.size());
    std::iota(indices.begin(), indices.end(), 0);
    while (true)
    {
      Paths chosen;
      for (const std::size_t i : indices)
        chosen.push_back(polygons[i]);
      PackedPaths packed = pack_paths(chosen, unit_for(chosen, 200));

      constexpr std::size_t size_and_colour = 12;
      const std::size_t needed = json_bytes(packed) + size_and_colour * chosen.size();
      if (needed <= bytes)
        return {std::move(packed), std::move(indices)};

      const auto end = indices.begin() + indices.size() * bytes / needed * 19 / 20;
      std::nth_element(indices.begin(), end, indices.end(),
                       [&](std::size_t i, std::size_t j) { return distances[i] < distances[j]; });
      indices.erase(end, indices.end());
      std::sort(indices.begin(), indices.end());
    }
  }
} // namespace pitfront
