#include "forms.h"

namespace pitfront::stress
{
  namespace
  {
    /// The integrals of the products of two of some functions, whose values at(point, function) gives.
    template <typename At>
    CellMatrix products(std::size_t functions, const std::vector<double> &weights, const At &at)
    {
      CellMatrix values(weights.size(), functions), weighted(weights.size(), functions),
          all(functions, functions);
      for (std::size_t n = 0; n < functions; ++n)
        for (std::size_t q = 0; q < weights.size(); ++q)
          weighted(q, n) = weights[q] * (values(q, n) = at(q, n));
      values.Tmmult(all, weighted);
      return all;
    }

    /// For the three derivatives() of each node in turn.
    CellMatrix derivative_products(const MetalMesh &mesh, const MetalMesh::Cell &cell,
                                   const std::vector<double> &weights)
    {
      const Element &element = mesh.element;
      return products(
          3 * element.nodes, weights,
          [&](std::size_t q, std::size_t n)
          { return derivatives(mesh.plate, cell, element.points[q], element.shapes[q], n / 3)[n % 3]; });
    }
  } // namespace

  Form elastic_form(const MetalMesh &mesh, Lame lame)
  {
    const auto matrix = [&mesh, lame](const MetalMesh::Cell &cell, const std::vector<double> &weights)
    {
      const std::size_t dim = mesh.plate.dim, nodes = mesh.element.nodes, hoop = 2;
      const CellMatrix all = derivative_products(mesh, cell, weights);
      CellMatrix stiffness(dim * nodes, dim * nodes);
      for (std::size_t b = 0; b < nodes; ++b)
        for (std::size_t a = 0; a < nodes; ++a)
        {
          const auto of = [&](std::size_t i, std::size_t j) { return all(3 * a + i, 3 * b + j); };
          const double laplace = of(0, 0) + of(1, 1) + (dim == 3 ? of(2, 2) : 0);
          for (std::size_t j = 0; j < dim; ++j)
            for (std::size_t i = 0; i < dim; ++i)
              stiffness(dim * a + i, dim * b + j) =
                  lame.lambda * of(i, j) + lame.mu * (of(j, i) + (i == j ? laplace : 0));
          if (!mesh.plate.is_axisymmetric)
            continue;
          for (std::size_t i = 0; i < dim; ++i)
          {
            stiffness(dim * a, dim * b + i) += lame.lambda * of(hoop, i);
            stiffness(dim * a + i, dim * b) += lame.lambda * of(i, hoop);
          }
          stiffness(dim * a, dim * b) += (lame.lambda + 2 * lame.mu) * of(hoop, hoop);
        }
      return stiffness;
    };
    return {static_cast<unsigned>(mesh.plate.dim), matrix, [](double width) { return 1 / (width * width); }};
  }

  Form averaging_form(const MetalMesh &mesh, double length)
  {
    const auto matrix = [&mesh, length](const MetalMesh::Cell &cell, const std::vector<double> &weights)
    {
      const Element &element = mesh.element;
      CellMatrix sum = products(element.nodes, weights,
                                [&](std::size_t q, std::size_t a) { return element.shapes[q].values[a]; });
      for (int axis = 0; axis < element.dim && length > 0; ++axis)
        sum.add(std::pow(length / cell.size[axis], 2),
                products(element.nodes, weights,
                         [&](std::size_t q, std::size_t a) { return element.shapes[q].gradients[a][axis]; }));
      return sum;
    };
    return {1, matrix, [length](double width) { return 0.1 + std::pow(length / width, 2); }};
  }
} // namespace pitfront::stress
