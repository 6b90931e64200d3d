#pragma once

#include <pitfront/base/vec2.h>

#include <cstddef>

namespace pitfront
{
  /// A place on the grid, which may lie beyond the map.
  struct Pixel
  {
    long column = 0, row = 0;
  };

  /**
   * The points of a map, each with the pixel of all that is nearest to it. Positions are in um from the
   * upper left corner of the map, with y upwards, so that rows count downwards.
   */
  struct PixelGrid
  {
    long columns = 0, rows = 0;
    Vec2 step;

    /// Every second row lies half a step to the right, starting with row 0 or row 1.
    bool hexagonal = false;
    long first_shifted_row = 1;

    std::size_t size() const { return columns * rows; }
    double width() const { return columns * step.x; }
    double height() const { return rows * step.y; }
    bool holds(Pixel p) const { return p.column >= 0 && p.column < columns && p.row >= 0 && p.row < rows; }
    std::size_t index(Pixel p) const { return p.row * columns + p.column; }
    Pixel pixel(std::size_t index) const { return {long(index % columns), long(index / columns)}; }
    bool is_shifted(long row) const { return hexagonal && (row & 1) == first_shifted_row; }

    Vec2 centre(Pixel p) const
    {
      return {(p.column + (is_shifted(p.row) ? 1 : 0.5)) * step.x, -(p.row + 0.5) * step.y};
    }

    /// Calls `visit` with each pixel that shares an edge with this one.
    template <typename Visit>
    void for_neighbours(Pixel p, Visit visit) const
    {
      visit(Pixel{p.column - 1, p.row});
      visit(Pixel{p.column + 1, p.row});
      for (const long row : {p.row - 1, p.row + 1})
      {
        visit(Pixel{p.column, row});
        if (hexagonal)
          visit(Pixel{p.column + (is_shifted(p.row) ? 1 : -1), row});
      }
    }
  };
} // namespace pitfront
