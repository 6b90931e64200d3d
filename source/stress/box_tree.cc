#include "box_tree.h"

#include <deal.II/boost_adaptors/bounding_box.h>
#include <deal.II/boost_adaptors/point.h>
#include <deal.II/numerics/rtree.h>

namespace pitfront::stress
{
  namespace
  {
    using Entry = std::pair<dealii::BoundingBox<3>, std::size_t>;

    dealii::Point<3> point_of(Vec3 p)
    {
      return {p.x, p.y, p.z};
    }

    dealii::BoundingBox<3> box_of(const BoxTree::Box &box)
    {
      return dealii::BoundingBox<3>(std::pair(point_of(box.first), point_of(box.second)));
    }
  } // namespace

  struct BoxTree::Tree
  {
    dealii::RTree<Entry> entries;
  };

  BoxTree::BoxTree(const std::vector<Box> &boxes)
  {
    std::vector<Entry> entries;
    entries.reserve(boxes.size());
    for (const Box &box : boxes)
      entries.emplace_back(box_of(box), entries.size());
    tree = std::make_unique<Tree>(Tree{dealii::pack_rtree(entries)});
  }

  BoxTree::BoxTree(BoxTree &&) noexcept = default;
  BoxTree::~BoxTree() = default;

  std::vector<std::size_t> BoxTree::touching(const Box &box) const
  {
    std::vector<Entry> found;
    tree->entries.query(boost::geometry::index::intersects(box_of(box)), std::back_inserter(found));
    std::vector<std::size_t> indices;
    indices.reserve(found.size());
    for (const Entry &entry : found)
      indices.push_back(entry.second);
    return indices;
  }

  std::size_t BoxTree::nearest(Vec3 point) const
  {
    Entry found;
    tree->entries.query(boost::geometry::index::nearest(point_of(point), 1), &found);
    return found.second;
  }
} // namespace pitfront::stress
