#pragma once

#include <pitfront/base/vec3.h>

#include <array>
#include <vector>

namespace pitfront::stress
{
  /**
   * The quadratic element on the unit square or cube, at the Gauss points that all integrals use. There are
   * so many that any product of two shape functions is known from its values there. Nodes and points count
   * along x, then y, then z.
   */
  struct Element
  {
    static constexpr std::size_t most_nodes = 27;

    /// The shape functions at one place.
    struct Shapes
    {
      std::array<double, most_nodes> values;
      std::array<Vec3, most_nodes> gradients;
    };

    static const Element &of(int dim);

    /// The three shape functions of a line, or their first or second derivatives.
    static std::array<double, 3> along_line(double x, int derivative);

    /// The place of a node along an axis, from 0 to 2.
    static std::size_t index(std::size_t node, int axis)
    {
      return node / (axis == 0 ? 1 : axis == 1 ? 3 : 9) % 3;
    }
    static Vec3 place_of(std::size_t node)
    {
      return 0.5 * Vec3(double(index(node, 0)), double(index(node, 1)), double(index(node, 2)));
    }

    Shapes shapes_at(Vec3 place) const;

    /// What the linear shape function of a corner is at a node.
    double linear(std::size_t node, std::size_t corner) const;

    int dim;
    std::size_t nodes, corners;

    /// The number of points along x and along y; and of each point its place, its weight and the shapes.
    unsigned order;
    std::vector<Vec3> points;
    std::vector<double> weights;
    std::vector<Shapes> shapes;

  private:
    explicit Element(int dim_);
  };
} // namespace pitfront::stress
