// Boost.Geometry 1.74 includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include "thinning.h"

#include <boost/geometry/algorithms/simplify.hpp>
#include <boost/geometry/geometries/register/linestring.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>
#include <numeric>

BOOST_GEOMETRY_REGISTER_POINT_3D(pitfront::Vec3, double, boost::geometry::cs::cartesian, x, y, z)
BOOST_GEOMETRY_REGISTER_LINESTRING(std::vector<pitfront::Vec3>)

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

    /// Adds points to the last of some paths.
    struct GridPen
    {
      /// A point that falls on the same node as the one before is dropped, and gives false.
      bool move_to(Vec2 point)
      {
        const std::int64_t dx = std::llround(point.x / packed.unit) - x,
                           dy = std::llround(point.y / packed.unit) - y;
        if (packed.sizes.back() > 0 && dx == 0 && dy == 0)
          return false;
        packed.steps.insert(packed.steps.end(), {dx, dy});
        x += dx;
        y += dy;
        ++packed.sizes.back();
        return true;
      }

      PackedPaths &packed;
      std::int64_t x = 0, y = 0;
    };

    PackedPaths pack_paths(const Paths &paths, double unit)
    {
      PackedPaths packed = {unit, {}, {}};
      GridPen pen{packed};
      for (const std::vector<Vec2> &path : paths)
      {
        packed.sizes.push_back(0);
        for (const Vec2 point : path)
          pen.move_to(point);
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

  PackedFront FrontPacker::pack(const FrontPieces &front)
  {
    Paths flat;
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (const std::vector<Vec3> &piece : front)
    {
      flat.emplace_back();
      for (const Vec3 point : piece)
      {
        flat.back().push_back({point.x, point.y});
        low = std::min(low, point.z);
        high = std::max(high, point.z);
      }
    }

    // A step of the field counts as the finest unit, so a straight wall keeps the points where that bends.
    const double finest = unit_for(flat, 8000);
    FrontPieces lifted = front;
    for (std::vector<Vec3> &piece : lifted)
      for (Vec3 &point : piece)
        point.z = high > low ? finest * PackedFront::steps * (point.z - low) / (high - low) : 0;

    for (double unit = std::max(forced_unit_, finest);; forced_unit_ = unit *= 2)
    {
      // Piece by piece, the mouths are kept, and the cost stays linear in the number of pits.
      PackedFront packed = {{unit, {0}, {}}, low, high};
      GridPen pen{packed.paths};
      for (const std::vector<Vec3> &piece : lifted)
      {
        std::vector<Vec3> simple;
        boost::geometry::simplify(piece, simple, 2 * unit);
        for (const Vec3 point : simple)
          if (pen.move_to({point.x, point.y}) && high > low)
            packed.levels.push_back(std::lround(point.z / finest));
      }
      constexpr std::size_t level_bytes = 4;
      if (json_bytes(packed.paths) + level_bytes * packed.levels.size() <= bytes_ || std::isinf(unit))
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
