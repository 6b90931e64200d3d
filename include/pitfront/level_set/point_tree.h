#pragma once

#include <pitfront/base/vec3.h>

#include <array>
#include <cstdint>
#include <vector>

namespace pitfront
{
  /// Finds points near another, in a tree of boxes that is searched eight boxes at a time.
  class PointTree
  {
  public:
    static constexpr std::size_t none = SIZE_MAX;

    PointTree() = default;
    explicit PointTree(const std::vector<Vec3> &points);

    /// The index of the nearest point that is nearer than the root of `least`; none if there is no such
    /// point.
    std::size_t nearest(Vec3 point, double least = HUGE_VAL) const;

    /// Appends the indices of those within a distance.
    void within(Vec3 point, double radius, std::vector<std::size_t> &found) const;

    static constexpr int branches = 8;
    static constexpr int leaf_points = 16;

    struct Fork
    {
      /// Along each axis, for each branch. One that is missing has an empty box.
      std::array<std::array<float, branches>, 3> low, high;

      /// A fork, or the complement of a leaf.
      std::array<std::int32_t, branches> next;
    };

    struct Leaf
    {
      /// Those that are missing lie far away.
      std::array<std::array<float, leaf_points>, 3> places;
      std::array<std::uint32_t, leaf_points> indices;
    };

  private:
    struct Entry
    {
      std::array<float, 3> place;
      std::uint32_t index;
    };

    std::int32_t add_fork(Entry *begin, Entry *end);
    std::int32_t add_leaf(const Entry *begin, const Entry *end);

    std::vector<Fork> forks;
    std::vector<Leaf> leaves;
  };
} // namespace pitfront
