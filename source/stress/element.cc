#include "element.h"

#include <deal.II/base/quadrature_lib.h>

namespace pitfront::stress
{
  // A cross-section has a point more, for the radius in its integrals.
  Element::Element(int dim_)
      : dim(dim_), nodes(dim == 3 ? 27 : 9), corners(dim == 3 ? 8 : 4), order(dim == 3 ? 5 : 6)
  {
    const dealii::QGauss<1> line(order), across(dim == 3 ? order : 1);
    for (unsigned k = 0; k < across.size(); ++k)
      for (unsigned j = 0; j < order; ++j)
        for (unsigned i = 0; i < order; ++i)
        {
          points.emplace_back(line.point(i)[0], line.point(j)[0], across.point(k)[0]);
          weights.push_back(line.weight(i) * line.weight(j) * across.weight(k));
          shapes.push_back(shapes_at(points.back()));
        }
  }

  const Element &Element::of(int dim)
  {
    static const Element square(2), cube(3);
    return dim == 3 ? cube : square;
  }

  std::array<double, 3> Element::along_line(double x, int derivative)
  {
    if (derivative == 0)
      return {(1 - x) * (1 - 2 * x), 4 * x * (1 - x), x * (2 * x - 1)};
    return derivative == 1 ? std::array{4 * x - 3, 4 - 8 * x, 4 * x - 1} : std::array{4.0, -8.0, 4.0};
  }

  Element::Shapes Element::shapes_at(Vec3 place) const
  {
    std::array<std::array<double, 3>, 3> value = {{{}, {}, {1, 0, 0}}}, slope = {};
    for (int axis = 0; axis < dim; ++axis)
    {
      value[axis] = along_line(place[axis], 0);
      slope[axis] = along_line(place[axis], 1);
    }
    Shapes at = {};
    for (std::size_t a = 0; a < nodes; ++a)
    {
      const std::size_t i = index(a, 0), j = index(a, 1), k = index(a, 2);
      at.values[a] = value[0][i] * value[1][j] * value[2][k];
      at.gradients[a] = {slope[0][i] * value[1][j] * value[2][k], value[0][i] * slope[1][j] * value[2][k],
                         value[0][i] * value[1][j] * slope[2][k]};
    }
    return at;
  }

  double Element::linear(std::size_t node, std::size_t corner) const
  {
    double value = 1;
    for (int axis = 0; axis < dim; ++axis)
      value *= (corner >> axis & 1) != 0 ? place_of(node)[axis] : 1 - place_of(node)[axis];
    return value;
  }
} // namespace pitfront::stress
