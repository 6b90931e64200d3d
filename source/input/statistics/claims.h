#pragma once

#include <boost/functional/hash.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

namespace pitfront
{
  /// The intervals, discs or balls that are taken. Each is kept in a grid whose cells are about its size, so
  /// that a query does not cost more as their number grows.
  template <std::size_t dim>
  class Claims
  {
  public:
    struct Ball
    {
      std::array<double, dim> centre;
      double radius;
    };

    void add(const Ball &ball)
    {
      const int power = std::ilogb(ball.radius) + 3;
      Level &level = levels[power];
      any_cell(ball, power,
               [&](const Cell &cell)
               {
                 level.add(boost::hash_value(cell), ball);
                 return false;
               });
    }

    bool overlap(const Ball &ball) const
    {
      return std::any_of(levels.begin(), levels.end(),
                         [&](const auto &entry) { return overlap(ball, entry.first, entry.second); });
    }

  private:
    using Cell = std::array<long, dim>;

    /// A hash table of chains in one array. A million small allocations would take longer than all the rest.
    struct Level
    {
      struct Entry
      {
        Ball ball;
        std::size_t hash;
        int next;
      };

      void add(std::size_t hash, const Ball &ball)
      {
        entries.push_back({ball, hash, -1});
        std::size_t first = entries.size() - 1;
        if (entries.size() > heads.size())
        {
          heads.assign(4 * heads.size() + 1, -1);
          first = 0;
        }
        for (std::size_t n = first; n < entries.size(); ++n)
          entries[n].next = std::exchange(heads[entries[n].hash % heads.size()], int(n));
      }

      std::vector<Entry> entries;
      std::vector<int> heads;
    };

    static bool meet(const Ball &a, const Ball &b)
    {
      double squared = 0;
      for (std::size_t d = 0; d < dim; ++d)
        squared += (a.centre[d] - b.centre[d]) * (a.centre[d] - b.centre[d]);
      return std::sqrt(squared) < a.radius + b.radius;
    }

    static bool overlap(const Ball &ball, int power, const Level &level)
    {
      if (std::pow(std::ldexp(2 * ball.radius, -power), dim) > level.entries.size())
        return std::any_of(level.entries.begin(), level.entries.end(),
                           [&](auto &entry) { return meet(ball, entry.ball); });
      return any_cell(ball, power,
                      [&](const Cell &cell)
                      {
                        int n = level.heads[boost::hash_value(cell) % level.heads.size()];
                        while (n >= 0 && !meet(ball, level.entries[n].ball))
                          n = level.entries[n].next;
                        return n >= 0;
                      });
    }

    /// Tests the cells of side 2^power that the ball may reach into.
    template <typename Test>
    static bool any_cell(const Ball &ball, int power, Test test)
    {
      Cell low, high;
      for (std::size_t d = 0; d < dim; ++d)
      {
        low[d] = std::lround(std::ldexp(ball.centre[d] - ball.radius, -power));
        high[d] = std::lround(std::ldexp(ball.centre[d] + ball.radius, -power));
      }
      for (Cell cell = low; !test(cell);)
        for (std::size_t d = 0; ++cell[d] > high[d]; ++d)
        {
          if (d + 1 == dim)
            return false;
          cell[d] = low[d];
        }
      return true;
    }

    std::map<int, Level> levels;
  };
} // namespace pitfront
