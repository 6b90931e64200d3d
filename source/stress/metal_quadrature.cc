#include "metal_quadrature.h"

#include <deal.II/base/quadrature_lib.h>

#include <boost/container/static_vector.hpp>

namespace pitfront::stress
{
  namespace
  {
    /// Each of six planes adds a corner at most, but for rounding.
    using Polygon = boost::container::static_vector<Vec3, 24>;

    constexpr unsigned most_points = 6;

    /// The part of a polygon that lies above a level along an axis, or the rest of it.
    Polygon clipped(const Polygon &polygon, int axis, double level, bool keeps_above)
    {
      Polygon kept;
      for (std::size_t n = 0; n < polygon.size(); ++n)
      {
        const Vec3 from = polygon[n], to = polygon[(n + 1) % polygon.size()];
        if ((from[axis] > level) == keeps_above)
          kept.push_back(from);
        if ((from[axis] > level) != (to[axis] > level))
          kept.push_back(from + (level - from[axis]) / (to[axis] - from[axis]) * (to - from));
      }
      return kept;
    }

    /// A line of a cross-section is drawn out along z.
    Polygon polygon_of(const Facet &facet, int dim)
    {
      const auto &[a, b, c] = facet.corners;
      const Vec3 along_z(0, 0, 1);
      return dim == 3 ? Polygon{a, b, c} : Polygon{a, a + along_z, b + along_z, b};
    }

    BoxTree::Box bounds(const Polygon &polygon)
    {
      BoxTree::Box box(polygon.front(), polygon.front());
      for (const Vec3 corner : polygon)
        for (int axis = 0; axis < 3; ++axis)
        {
          box.first[axis] = std::min(box.first[axis], corner[axis]);
          box.second[axis] = std::max(box.second[axis], corner[axis]);
        }
      return box;
    }

    BoxTree tree_of(const Facets &walls, int dim)
    {
      std::vector<BoxTree::Box> boxes;
      boxes.reserve(walls.size());
      for (const Facet &facet : walls)
        boxes.push_back(bounds(polygon_of(facet, dim)));
      return BoxTree(boxes);
    }

    /// As seen from above; negative where the metal overhangs.
    double plan_area(Vec3 a, Vec3 b, Vec3 c)
    {
      return cross(b - a, c - a).y / 2;
    }

    /// A Gauss rule with enough points for a triangle in the unit cube.
    const dealii::Quadrature<1> &rule_for(Vec3 a, Vec3 b, Vec3 c)
    {
      static const std::array<dealii::QGauss<1>, 4> rules = {
          dealii::QGauss<1>(3), dealii::QGauss<1>(4), dealii::QGauss<1>(5), dealii::QGauss<1>(most_points)};
      const double longest = std::max({distance(a, b), distance(b, c), distance(c, a)});
      return rules[std::min(rules.size() - 1, static_cast<std::size_t>(3 * longest))];
    }
  } // namespace

  MetalQuadrature::MetalQuadrature(int dim, const Facets &walls_)
      : element(Element::of(dim)), walls(walls_), tree(tree_of(walls, dim)),
        lagrange(dealii::Polynomials::generate_complete_Lagrange_basis(
            dealii::QGauss<1>(element.order).get_points()))
  {
    for (const auto &polynomial : lagrange)
      primitives.push_back(polynomial.primitive());
  }

  template <typename Visit>
  void MetalQuadrature::for_each_triangle(Vec3 low, Vec3 size, const Visit &visit) const
  {
    const Vec3 per_size(1 / size.x, 1 / size.y, 1 / size.z);
    for (const std::size_t f :
         tree.touching({{low.x, std::numeric_limits<double>::lowest(), low.z}, low + size}))
    {
      Polygon polygon = polygon_of(walls[f], element.dim);
      for (Vec3 &corner : polygon)
        corner = scaled(corner - low, per_size);
      for (const int axis : {0, 2})
        polygon = clipped(clipped(polygon, axis, 0, true), axis, 1, false);

      Polygon under = clipped(polygon, 1, 0, false);
      for (Vec3 &corner : under)
        corner.y = 0;
      for (const Polygon &part : {under, clipped(clipped(polygon, 1, 0, true), 1, 1, false)})
        for (std::size_t n = 2; n < part.size(); ++n)
          visit(part[0], part[n - 1], part[n]);
    }
  }

  double MetalQuadrature::share(Vec3 low, Vec3 size) const
  {
    double metal = 1;
    for_each_triangle(low, size,
                      [&](Vec3 a, Vec3 b, Vec3 c)
                      { metal -= plan_area(a, b, c) * (1 - (a.y + b.y + c.y) / 3); });
    return metal;
  }

  std::vector<double> MetalQuadrature::weights(Vec3 low, Vec3 size) const
  {
    const unsigned order = element.order, across = element.dim == 3 ? order : 1;
    std::array<double, most_points> at_top = {};
    for (unsigned n = 0; n < order; ++n)
      at_top[n] = primitives[n].value(1);

    std::vector<double> metal = element.weights;
    const auto take_column = [&](Vec3 foot, double area)
    {
      std::array<double, most_points> x = {}, y = {};
      for (unsigned n = 0; n < order; ++n)
      {
        x[n] = lagrange[n].value(foot.x);
        y[n] = area * (at_top[n] - primitives[n].value(foot.y));
      }
      double *weight = metal.data();
      for (unsigned k = 0; k < across; ++k)
      {
        const double z = across > 1 ? lagrange[k].value(foot.z) : 1;
        for (unsigned j = 0; j < order; ++j)
          for (unsigned i = 0; i < order; ++i)
            *weight++ -= x[i] * y[j] * z;
      }
    };
    const auto take_prism = [&](Vec3 a, Vec3 b, Vec3 c)
    {
      // A square rule, with one side collapsed onto the first corner.
      const dealii::Quadrature<1> &rule = rule_for(a, b, c);
      const double area = 2 * plan_area(a, b, c);
      for (unsigned m = 0; m < rule.size() && area != 0; ++m)
        for (unsigned n = 0; n < rule.size(); ++n)
        {
          const double s = rule.point(m)[0], t = rule.point(n)[0];
          take_column(a + s * (b - a + t * (c - b)), area * s * rule.weight(m) * rule.weight(n));
        }
    };
    for_each_triangle(low, size, take_prism);
    return metal;
  }
} // namespace pitfront::stress
