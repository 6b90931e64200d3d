#pragma once

#include <pitfront/parallel/petsc.h>

#include <petscsnes.h>

#include <exception>
#include <functional>
#include <string>

namespace pitfront
{
  /// A system F(x) = 0 with a symmetric Jacobian, unless its Method says otherwise. Every function is
  /// collective.
  struct NonlinearProblem
  {
    std::function<void(Vec x, Vec f)> residual;

    /// Fills the solver's matrix, and returns whether it has changed enough to need a new preconditioner.
    std::function<bool(Vec x)> jacobian;

    /// Whether x will do, now that a step has led there; `damped` if the line search shortened that step.
    std::function<bool(Vec x, bool damped)> converged;

    /// Optional: the function whose gradient is F, for the line search. It may be infinite.
    std::function<double(Vec x)> objective = {};

    /// Optional: may change the direction y of the step x - y before the line search.
    std::function<void(Vec x, Vec y)> limit_step = {};

    /// If not, every step is taken in full.
    bool line_search = true;
  };

  /**
   * Newton's method with a line search, by PETSc's SNES, and conjugate gradients for the linear systems.
   * PETSC_OPTIONS can change any of the choices, through the prefix. Every call is collective.
   */
  class Newton
  {
  public:
    enum class Outcome
    {
      converged,
      out_of_iterations,

      /// The Jacobian is not positive definite, or the line search failed. x is the last good iterate.
      stuck
    };

    /// How the linear systems are preconditioned.
    enum class Method
    {
      /// By a Cholesky factorisation when they are small, and by BoomerAMG otherwise.
      exact,

      /// By an incomplete factorisation, for rough solves that would not repay the set-up of
      /// more.
      rough,

      /// For a Jacobian that need not be symmetric, whose blocks have one unknown of each field: by GMRES,
      /// and one field after the other, each by a factorisation or by BoomerAMG.
      fields_by_factors,
      fields_by_multigrid
    };

    /// Each linear solve reduces its residual by `linear_tolerance`. An exact one stops sooner once the
    /// iterate is accurate, and a rough one after a few dozen iterations. Given a prolongation from fewer
    /// unknowns, BoomerAMG works on those. Given their matrix too, the fine one may be a shell: its
    /// diagonal then has to be large enough that Jacobi's method has no eigenvalue above 1.
    Newton(Mat matrix_, const std::string &prefix, Method method_, double linear_tolerance,
           Mat prolongation = nullptr, Mat coarse_matrix = nullptr);

    Outcome solve(const NonlinearProblem &problem_, Vec x, int max_iterations);

    /// Solves one linear system with the matrix as it stands.
    bool solve_linear(Vec right_hand_side, Vec x, bool new_preconditioner = true);

    /// For a method by fields, before the first solve: the order in which it takes them all.
    void order_fields(const std::vector<PetscInt> &order);

    int last_linear_iterations() const;

    /// An exact step need not be more accurate than this, relative to the iterate that it corrects.
    double iterate_tolerance = 1e-7;

    /// The work done so far.
    int iterations = 0;
    int linear_solves = 0;
    int linear_iterations = 0;

  private:
    /// Runs the body of a callback, and keeps any exception from crossing PETSc's frames.
    template <typename Body>
    static PetscErrorCode guarded(void *context, const Body &body);

    static PetscErrorCode linear_test(KSP solver, PetscInt iteration, PetscReal norm,
                                      KSPConvergedReason *reason, void *context);

    Mat matrix;
    Method method;
    petsc::Handle<SNES, SNESDestroy> snes;
    KSP ksp = nullptr;
    const NonlinearProblem *problem = nullptr;
    std::exception_ptr error;
    PetscReal iterate_norm = 0;
    PetscReal first_linear_norm = 0;
    bool searching = true;
  };
} // namespace pitfront
