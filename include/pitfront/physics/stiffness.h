#pragma once

#include <pitfront/parallel/petsc.h>
#include <pitfront/physics/network.h>
#include <pitfront/physics/wall_point.h>

#include <stdexcept>

namespace pitfront
{
  /**
   * Laplace's equation in the electrolyte, for a field that has a flux through the walls, and is zero on the
   * top or, in free corrosion, has no flux there: all that the solvers know of a geometry. Every call is
   * collective but values_at().
   */
  class Stiffness
  {
  public:
    virtual ~Stiffness() = default;

    virtual MPI_Comm comm() const = 0;

    /// The stiffness, plus the wall's terms.
    virtual Mat matrix() const = 0;

    /// For multigrid, as in Newton. Either may be null.
    virtual Mat prolongation() const = 0;
    virtual Mat coarse_matrix() const { return nullptr; }

    /// Multiplies the tolerances of the solvers, where the cells are too coarse to repay tight ones.
    virtual double slack() const { return 1; }

    /// The value of a field at each node of this rank's cells.
    virtual std::vector<double> node_values(Vec field) const = 0;

    virtual std::vector<double> values_at(const std::vector<WallPoint> &points,
                                          const std::vector<double> &by_node) const = 0;

    /// Makes matrix() the Jacobian of residual(), for fluxes that fall with these slopes as the field rises.
    virtual void set_wall_terms(const std::vector<WallPoint> &points, const std::vector<double> &slopes) = 0;

    /// f = K x less the load of a flux at each point. K is the stiffness alone, and `by_node` is
    /// node_values(x).
    virtual void residual(Vec x, const std::vector<double> &by_node, const std::vector<WallPoint> &points,
                          const std::vector<double> &fluxes, Vec f) const = 0;

    /// The mean of a field over the top. One with an insulating top has to supply this.
    virtual double mean_on_top(const std::vector<double> &) const { return 0; }

    /// The same cells and nodes, for a field that is zero on the top. Only diffusion in free corrosion asks
    /// one with an insulating top for this.
    virtual Stiffness &grounded() { return *this; }

    /// The same cells and nodes as finite volumes, for a CoupledModel. Not collective.
    virtual Network::Builder network(const std::vector<WallPoint> &) const
    {
      throw std::logic_error("This geometry has no finite volumes.");
    }
  };
} // namespace pitfront
