#pragma once

#include "coarse_level.h"

namespace pitfront::stress
{
  /// Solves the equation of a CellOperator by conjugate gradients. The preconditioner smooths on the
  /// quadratic elements, and corrects on the linear ones. Every call is collective.
  class TwoLevels
  {
  public:
    /// Adds to a product of the matrix a further term of low rank, given the vector that was multiplied.
    using Update = std::function<void(Vector &, const Vector &)>;

    explicit TwoLevels(const CellOperator &fine_);

    /**
     * Returns the number of iterations. An error of `negligible` in the unknowns is always small enough.
     * Throws StepFailure if there is no convergence.
     */
    int solve(Vector &solution, const Vector &load, double negligible, const Update &update = {}) const;

    /// The preconditioner.
    void vmult(Vector &correction, const Vector &load) const;

  private:
    /// Chebyshev's iteration of the fourth kind (Lottes, 2023), which goes on from `residual`.
    void smooth(Vector &correction, bool keeps_residual) const;

    const CellOperator &fine;
    CoarseLevel coarse;

    /// A bound on the eigenvalues of the matrix over its diagonal.
    double greatest = 0;
    mutable Vector residual, direction, product;
  };
} // namespace pitfront::stress
