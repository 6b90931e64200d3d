#pragma once

#include "output/tables/history.h"

#include <cstdint>
#include <vector>

// Makes the curves and pictures of any run small enough for a web page.
namespace pitfront
{
  /// At most `most` of the indices below `count`, evenly spread, with the first and the last among them.
  std::vector<std::size_t> spread_indices(std::size_t count, std::size_t most);

  /// Paths on a square grid. Small whole numbers are the shortest thing that JSON can hold.
  struct PackedPaths
  {
    /// The spacing of the grid, in um.
    double unit = 1;

    /// The number of points in each path.
    std::vector<std::size_t> sizes;

    /// The x and y of each point minus those of the point before, in units, starting from the origin.
    std::vector<std::int64_t> steps;
  };

  /// A front with a field along it, in `steps` steps from `low` to `high`.
  struct PackedFront
  {
    static constexpr int steps = 200;

    PackedPaths paths;
    double low = 0, high = 0;

    /// For each point, or empty if the field is the same everywhere.
    std::vector<long> levels = {};
  };

  /// Packs the successive fronts of a run, each as one path of at most `bytes` of JSON.
  class FrontPacker
  {
  public:
    explicit FrontPacker(std::size_t bytes) : bytes_(bytes) {}

    PackedFront pack(const FrontPieces &front);

  private:
    std::size_t bytes_;

    /// The unit that the limit forced on an earlier front: a good first try for the next.
    double forced_unit_ = 0;
  };

  struct PackedPolygons
  {
    PackedPaths paths;

    /// Which polygons these are, in rising order.
    std::vector<std::size_t> indices;
  };

  /// As many of the polygons nearest to `focus` as fit in `bytes` of JSON, with a colour or value for each.
  PackedPolygons pack_nearest(const std::vector<std::vector<Vec2>> &polygons, Vec2 focus, std::size_t bytes);
} // namespace pitfront
