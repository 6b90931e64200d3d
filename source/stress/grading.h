#pragma once

#include <pitfront/stress/plate.h>

#include <boost/functional/hash.hpp>

#include <unordered_set>

namespace pitfront::stress
{
  /// Says how large the cells of the metal are. They are small along the walls, and smaller still in a notch
  /// and where little metal is left. It knows no mesh, and is the same on every rank.
  class Grading
  {
  public:
    /// The averaging length is in um.
    Grading(const Plate &plate_, const Facets &walls, double cells_per_radius, double averaging_length);

    /// The edges of a cell that has been halved so many times.
    Vec3 size(int level) const { return std::ldexp(1.0, -level) * root; }

    /// The number of levels on which any cell is split, and whether the one round a point is.
    int levels() const { return static_cast<int>(split.size()); }
    bool splits(int level, Vec3 point) const;

    /// The coarsest cells along each axis.
    std::array<unsigned, 3> roots = {1, 1, 1};

    /// Whether a notch is sharper than the smallest cells can show.
    bool has_unresolved_notch = false;

    /// The indices of a cell on its level.
    using Key = std::array<long, 3>;

  private:
    using Keys = std::unordered_set<Key, boost::hash<Key>>;

    /// Chooses roots of which some level has about this size.
    void tile(double wanted);

    /// The mean edge.
    double width(int level) const;

    Plate plate;
    Vec3 root;
    std::vector<Keys> split;
  };
} // namespace pitfront::stress
