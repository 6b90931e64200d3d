#pragma once

#include <pitfront/base/vec3.h>

#include <memory>
#include <vector>

namespace pitfront::stress
{
  /// Finds boxes by their place, in an R-tree.
  class BoxTree
  {
  public:
    /// The least and the greatest corner.
    using Box = std::pair<Vec3, Vec3>;

    explicit BoxTree(const std::vector<Box> &boxes);
    BoxTree(BoxTree &&) noexcept;
    ~BoxTree();

    /// The indices of those that touch a box.
    std::vector<std::size_t> touching(const Box &box) const;

    /// The index of the nearest. There has to be one.
    std::size_t nearest(Vec3 point) const;

  private:
    struct Tree;
    std::unique_ptr<Tree> tree;
  };
} // namespace pitfront::stress
