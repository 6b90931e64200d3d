#pragma once

#include <pitfront/base/ledger.h>
#include <pitfront/mesh/mesh_region.h>
#include <pitfront/parallel/newton.h>

namespace pitfront
{
  /**
   * One backward Euler step of the gradient flow dx/dt = -(P / tau) dI/dx, with P = sqrt(M). The step
   * minimises the sum of G over the cells, plus drag h |x - start|^2 / 2 over the vertices, since 1 / P ~ h.
   */
  struct MmpdeStep
  {
    const Functional &functional;
    const Monitor &monitor;

    /// For each vertex of the moving level. The last two are displacements.
    FixedComponents fixed;
    std::vector<Vec2> start;
    std::vector<Vec2> targets;

    double drag = 0;

    /// If not, the vertices only make way for the prescribed move.
    bool relax = true;
  };

  /**
   * The equations of an MMPDE step for a region of the mesh. Every call is collective on the region's
   * communicator, and leaves no cell inverted.
   */
  class MmpdeSystem
  {
  public:
    /// Keeps a reference to the region, which has been loaded, and changes its solution.
    MmpdeSystem(MeshRegion &region_, const MmpdeStep &step_, Ledger &ledger_);
    ~MmpdeSystem();

    /**
     * Moves the prescribed components to their targets, and the rest along with them by a graph Laplacian
     * with weights 1 / length^2. Vertices are held back wherever a cell would be crushed.
     */
    void extend();

    /// Takes Newton steps. Returns the vertices at which the last one strained a cell by more than
    /// `tolerance`.
    std::vector<unsigned> minimise(int max_iterations, double tolerance);

  private:
    /// Makes the region's displacements, and `sizes`, those of x.
    void evaluate_at(Vec x);

    /// How far unknown k is from the start of the step, if it is free.
    double moved(std::size_t k) const;

    double objective(Vec x);
    void gradient(Vec x, Vec f);

    /// The vertices at which the step -y strains a cell by more than `tolerance`.
    std::vector<unsigned> strained_by(Vec y, double tolerance) const;

    MeshRegion &region;
    const MmpdeStep &step;
    Ledger &ledger;
    Newton newton;

    /// The monitor on each cell, and the drag on each owned vertex.
    std::vector<Jet> sizes;
    std::vector<double> drag;

    /// Of the Hessian; lowered when it proves indefinite.
    double exactness = 1;
  };
} // namespace pitfront
