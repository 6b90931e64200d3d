#pragma once

#include <pitfront/mesh/monitor.h>
#include <pitfront/mesh/quad.h>

namespace pitfront
{
  /**
   * Huang's meshing functional on one quadrilateral: the paper's sum over the four corner triangles, against
   * a square, with the monitor taken at the centroid. With F the squared lengths of the two edges at a
   * corner, D their cross product, and h the monitor's edge length,
   *
   *     G = h^(2 gamma - 2) / 4  sum [ theta F^gamma D^(1 - 2 gamma) + (1 - 2 theta) 2^gamma D^(1 - gamma) ].
   *
   * G has no unit. The paper's I is the sum of G over the N cells, times N^-gamma (M h^2)^(1 - gamma).
   */
  class Functional
  {
  public:
    /// By x and y of each corner in turn.
    using Gradient = std::array<double, 8>;
    using Hessian = std::array<Gradient, 8>;

    Functional(double theta_, double gamma_);

    /// Infinite for an inverted cell. `squared_size` is the monitor's at the centroid.
    double energy(const Quad &quad, double squared_size) const;

    Gradient gradient(const Quad &quad, const Jet &squared_size) const;

    /// Exact when `exactness` is 1. At 0 only the terms that are positive semi-definite remain.
    Hessian hessian(const Quad &quad, const Jet &squared_size, double exactness) const;

    const double theta;
    const double gamma;

  private:
    struct CornerTerms;

    CornerTerms corner(const Quad &quad, std::size_t c) const;
    double power(double base) const { return gamma == 1.5 ? base * std::sqrt(base) : std::pow(base, gamma); }

    double volume_weight;
  };
} // namespace pitfront
