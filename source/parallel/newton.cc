#include <pitfront/parallel/mpi.h>
#include <pitfront/parallel/newton.h>

namespace pitfront
{
  using petsc::check;
  using petsc::prefer;

  namespace
  {
    /// Up to this many unknowns, PETSc's own Cholesky factorisation beats multigrid.
    constexpr PetscInt largest_direct_solve = 12000;

    /// By then a rough solve has its direction. What is left are long waves, which take iterations in
    /// proportion to their length.
    constexpr PetscInt most_rough_iterations = 40;

#ifdef SNESLINESEARCHNONE
    constexpr SNESLineSearchType full_step = SNESLINESEARCHNONE;
#else
    constexpr SNESLineSearchType full_step = SNESLINESEARCHBASIC;
#endif

    void prefer_multigrid(const std::string &prefix)
    {
      prefer(prefix, "pc_hypre_boomeramg_coarsen_type", "HMIS");
      prefer(prefix, "pc_hypre_boomeramg_interp_type", "ext+i");
      prefer(prefix, "pc_hypre_boomeramg_P_max", "2");
      prefer(prefix, "pc_hypre_boomeramg_strong_threshold", "0.5");
      prefer(prefix, "pc_hypre_boomeramg_no_CF", "true");
      prefer(prefix, "pc_hypre_boomeramg_relax_type_down", "SOR/Jacobi");
      prefer(prefix, "pc_hypre_boomeramg_relax_type_up", "backward-SOR/Jacobi");
    }

    void use_multigrid(PC pc, const std::string &prefix)
    {
      check(PCSetType(pc, PCHYPRE));
      prefer_multigrid(prefix);
    }

    void use_fields(KSP ksp, PC pc, Mat matrix, const std::string &prefix, bool factorises)
    {
      constexpr PetscInt most_iterations = 200;
      check(KSPSetType(ksp, KSPGMRES));

      // One field alone may answer a stiff coupling with a huge step, which would swamp a preconditioned
      // norm.
      check(KSPSetPCSide(ksp, PC_RIGHT));
      check(KSPGMRESSetRestart(ksp, most_iterations / 2));
      check(KSPSetTolerances(ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, most_iterations));
      PetscInt fields = 0;
      check(MatGetBlockSize(matrix, &fields));
      if (fields == 1)
        return factorises ? check(PCSetType(pc, PCREDUNDANT)) : use_multigrid(pc, prefix);
      check(PCSetType(pc, PCFIELDSPLIT));
      check(PCFieldSplitSetType(pc, PC_COMPOSITE_MULTIPLICATIVE));
      const std::string field = prefix + "fieldsplit_";
      prefer(field, "ksp_type", KSPPREONLY);
      prefer(field, "pc_type", factorises ? PCREDUNDANT : PCHYPRE);
      if (factorises)
        prefer(field, "redundant_pc_factor_mat_ordering_type", "qmd");
      else
        prefer_multigrid(field);
    }

    /// Makes two levels, with BoomerAMG on the coarser. Returns the smoother of the finer.
    KSP use_two_levels(PC pc, const std::string &prefix, Mat prolongation, Mat coarse_matrix)
    {
      check(PCSetType(pc, PCMG));
      check(PCMGSetLevels(pc, 2, nullptr));
      check(PCMGSetGalerkin(pc, coarse_matrix == nullptr ? PC_MG_GALERKIN_BOTH : PC_MG_GALERKIN_NONE));
      check(PCMGSetInterpolation(pc, 1, prolongation));
      KSP coarse = nullptr;
      KSP smoother = nullptr;
      check(PCMGGetCoarseSolve(pc, &coarse));
      check(PCMGGetSmoother(pc, 1, &smoother));
      if (coarse_matrix != nullptr)
        check(KSPSetOperators(coarse, coarse_matrix, coarse_matrix));
      check(KSPGetPC(coarse, &pc));
      use_multigrid(pc, prefix + "mg_coarse_");
      return smoother;
    }

    void use_polynomial_smoother(PC pc, const std::string &prefix, Mat prolongation, Mat coarse_matrix)
    {
      KSP smoother = use_two_levels(pc, prefix, prolongation, coarse_matrix);
      check(KSPSetType(smoother, KSPCHEBYSHEV));
      check(KSPChebyshevSetEigenvalues(smoother, 0.9, 0.12));
      check(KSPSetTolerances(smoother, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, 2));
      check(KSPGetPC(smoother, &pc));
      check(PCSetType(pc, PCJACOBI));
    }

    bool uses_energy(KSP ksp)
    {
      KSPNormType norm = KSP_NORM_DEFAULT;
      check(KSPGetNormType(ksp, &norm));
      return norm == KSP_NORM_NATURAL;
    }

    /// In the norm in which a solver measures its errors.
    PetscReal size_of(Vec x, KSP ksp, Mat matrix)
    {
      PetscReal size = 0;
      if (!uses_energy(ksp))
      {
        check(VecNorm(x, NORM_2, &size));
        return size;
      }
      const petsc::Vector product = petsc::vector_for(matrix);
      check(MatMult(matrix, x, product));
      check(VecDot(x, product, &size));
      return 10 * std::sqrt(std::abs(size));
    }

    /// A coarse matrix that is given would be set up anew whenever it has changed.
    void keep_coarse_solver(KSP ksp, bool keep)
    {
      PC pc = nullptr;
      PetscBool has_levels = PETSC_FALSE;
      check(KSPGetPC(ksp, &pc));
      check(PetscObjectTypeCompare(reinterpret_cast<PetscObject>(pc), PCMG, &has_levels));
      if (has_levels == PETSC_FALSE)
        return;
      KSP coarse = nullptr;
      check(PCMGGetCoarseSolve(pc, &coarse));
      check(KSPSetReusePreconditioner(coarse, keep ? PETSC_TRUE : PETSC_FALSE));
    }

    void choose_preconditioner(PC pc, Mat matrix, const std::string &prefix, Newton::Method method,
                               Mat prolongation)
    {
      PetscInt rows = 0;
      check(MatGetSize(matrix, &rows, nullptr));
      const bool alone = mpi::size(PetscObjectComm(reinterpret_cast<PetscObject>(matrix))) == 1;
      if (method == Newton::Method::rough)
      {
        check(PCSetType(pc, alone ? PCICC : PCBJACOBI));
        prefer(prefix, "sub_pc_type", PCICC);
        return;
      }
      if (rows <= largest_direct_solve)
      {
        // On several ranks, each factorises the whole. That costs less than the messages of anything else,
        // and gives the iterates of one rank.
        check(PCSetType(pc, alone ? PCCHOLESKY : PCREDUNDANT));
        prefer(prefix, "redundant_pc_type", PCCHOLESKY);
        prefer(prefix, alone ? "pc_factor_mat_ordering_type" : "redundant_pc_factor_mat_ordering_type", "nd");
        return;
      }
      if (prolongation == nullptr)
        return use_multigrid(pc, prefix);

      // Symmetric Gauss-Seidel. Each rank sweeps over its own rows.
      KSP smoother = use_two_levels(pc, prefix, prolongation, nullptr);
      check(KSPSetType(smoother, KSPRICHARDSON));
      check(KSPSetTolerances(smoother, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, 1));
      check(KSPGetPC(smoother, &pc));
      check(PCSetType(pc, PCSOR));
    }
  } // namespace

  template <typename Body>
  PetscErrorCode Newton::guarded(void *context, const Body &body)
  {
    auto &self = *static_cast<Newton *>(context);
    try
    {
      body(self, *self.problem);
      return static_cast<PetscErrorCode>(0);
    }
    catch (...)
    {
      self.error = std::current_exception();
      return PETSC_ERR_USER;
    }
  }

  PetscErrorCode Newton::linear_test(KSP solver, PetscInt iteration, PetscReal norm,
                                     KSPConvergedReason *reason, void *context)
  {
    // The norm is that of the preconditioned residual, which is about that of the error.
    auto &self = *static_cast<Newton *>(context);
    PetscReal relative = 0;
    PetscReal absolute = 0;
    const PetscErrorCode code = KSPGetTolerances(solver, &relative, &absolute, nullptr, nullptr);
    if (iteration == 0)
      self.first_linear_norm = norm;
    else
      absolute =
          std::max({absolute, relative * self.first_linear_norm, self.iterate_tolerance * self.iterate_norm});
    const bool cut_short =
        self.method == Method::rough && iteration >= most_rough_iterations && !std::isnan(norm);
    *reason = norm <= absolute || cut_short ? KSP_CONVERGED_ATOL : KSP_CONVERGED_ITERATING;
    return code;
  }

  Newton::Newton(Mat matrix_, const std::string &prefix, Method method_, double linear_tolerance,
                 Mat prolongation, Mat coarse_matrix)
      : matrix(matrix_), method(method_)
  {
    check(SNESCreate(PetscObjectComm(reinterpret_cast<PetscObject>(matrix)), snes.address()));
    check(SNESSetOptionsPrefix(snes, prefix.c_str()));
    check(SNESSetType(snes, SNESNEWTONLS));
    check(SNESGetKSP(snes, &ksp));
    check(KSPSetType(ksp, KSPCG));
    check(KSPSetTolerances(ksp, linear_tolerance, 1e-300, PETSC_DEFAULT, 1000));
    if (method == Method::rough)
    {
      // One reduction in an iteration, and not three.
      check(KSPCGUseSingleReduction(ksp, PETSC_TRUE));
      check(KSPSetNormType(ksp, KSP_NORM_NATURAL));
    }
    PC pc = nullptr;
    check(KSPGetPC(ksp, &pc));
    if (method == Method::fields_by_factors || method == Method::fields_by_multigrid)
      use_fields(ksp, pc, matrix, prefix, method == Method::fields_by_factors);
    else if (coarse_matrix != nullptr)
    {
      // Cut cells have slow modes that lie in the metal. They hardly count in the energy, nor on the wall.
      use_polynomial_smoother(pc, prefix, prolongation, coarse_matrix);
      check(KSPSetNormType(ksp, KSP_NORM_NATURAL));
    }
    else
      choose_preconditioner(pc, matrix, prefix, method, prolongation);
    check(KSPSetConvergenceTest(ksp, linear_test, this, nullptr));

    const auto residual = [](SNES, Vec x, Vec f, void *context)
    { return guarded(context, [&](Newton &, const NonlinearProblem &p) { p.residual(x, f); }); };
    check(SNESSetFunction(snes, nullptr, residual, this));

    // A lag of -2 has SNES build the preconditioner once more, and -1 keeps it.
    const auto jacobian = [](SNES solver, Vec x, Mat, Mat, void *context)
    {
      return guarded(context,
                     [&](Newton &self, const NonlinearProblem &p)
                     {
                       const bool renew = p.jacobian(x);
                       check(SNESSetLagPreconditioner(solver, renew ? -2 : -1));
                       keep_coarse_solver(self.ksp, !renew);
                       if (self.method == Method::exact)
                         self.iterate_norm = size_of(x, self.ksp, self.matrix);
                     });
    };
    check(SNESSetJacobian(snes, matrix, matrix, jacobian, this));

    const auto converged = [](SNES solver, PetscInt iteration, PetscReal, PetscReal, PetscReal norm,
                              SNESConvergedReason *reason, void *context)
    {
      return guarded(context,
                     [&](Newton &, const NonlinearProblem &p)
                     {
                       Vec x = nullptr;
                       SNESLineSearch search = nullptr;
                       PetscReal length = 0;
                       check(SNESGetSolution(solver, &x));
                       check(SNESGetLineSearch(solver, &search));
                       check(SNESLineSearchGetLambda(search, &length));
                       const bool done = norm == 0 || (iteration > 0 && p.converged(x, length < 1));
                       *reason = done ? SNES_CONVERGED_FNORM_ABS : SNES_CONVERGED_ITERATING;
                     });
    };
    check(SNESSetConvergenceTest(snes, converged, this, nullptr));

    const auto limit = [](SNESLineSearch, Vec x, Vec y, PetscBool *changed, void *context)
    {
      return guarded(context,
                     [&](Newton &, const NonlinearProblem &p)
                     {
                       *changed = p.limit_step ? PETSC_TRUE : PETSC_FALSE;
                       if (p.limit_step)
                         p.limit_step(x, y);
                     });
    };
    SNESLineSearch search = nullptr;
    check(SNESGetLineSearch(snes, &search));
    check(SNESLineSearchSetType(search, SNESLINESEARCHBT));
    check(SNESLineSearchSetPreCheck(search, limit, this));

    // As options, since the arguments of SNESLineSearchSetTolerances() change with the version.
    prefer(prefix, "snes_linesearch_minlambda", "1e-4");
    prefer(prefix, "snes_linesearch_max_it", "12");
    check(SNESSetFromOptions(snes));
  }

  Newton::Outcome Newton::solve(const NonlinearProblem &problem_, Vec x, int max_iterations)
  {
    problem = &problem_;
    const auto objective = [](SNES, Vec at, PetscReal *value, void *context)
    { return guarded(context, [&](Newton &, const NonlinearProblem &p) { *value = p.objective(at); }); };
    if (problem->objective)
      check(SNESSetObjective(snes, objective, this));

    // A step that lowers the energy of the error may well raise the residual, by which the search goes.
    if (const bool wanted = problem->line_search && !(method == Method::exact && uses_energy(ksp));
        std::exchange(searching, wanted) != wanted)
    {
      SNESLineSearch search = nullptr;
      check(SNESGetLineSearch(snes, &search));
      check(SNESLineSearchSetType(search, searching ? SNESLINESEARCHBT : full_step));
    }
    check(SNESSetTolerances(snes, 0, 0, 0, max_iterations, 100 * max_iterations));

    const PetscErrorCode code = SNESSolve(snes, nullptr, x);
    if (error)
      std::rethrow_exception(std::exchange(error, nullptr));
    check(code);

    PetscInt steps = 0;
    PetscInt linear_steps = 0;
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    check(SNESGetIterationNumber(snes, &steps));
    check(SNESGetLinearSolveIterations(snes, &linear_steps));
    check(SNESGetConvergedReason(snes, &reason));
    iterations += static_cast<int>(steps);
    linear_solves += static_cast<int>(steps);
    linear_iterations += static_cast<int>(linear_steps);
    if (reason > 0)
      return Outcome::converged;
    return reason == SNES_DIVERGED_MAX_IT ? Outcome::out_of_iterations : Outcome::stuck;
  }

  void Newton::order_fields(const std::vector<PetscInt> &order)
  {
    PC pc = nullptr;
    check(KSPGetPC(ksp, &pc));
    check(PCFieldSplitSetBlockSize(pc, PetscInt(order.size())));
    for (const PetscInt &field : order)
      check(PCFieldSplitSetFields(pc, std::to_string(field).c_str(), 1, &field, &field));
  }

  int Newton::last_linear_iterations() const
  {
    PetscInt steps = 0;
    check(KSPGetIterationNumber(ksp, &steps));
    return static_cast<int>(steps);
  }

  bool Newton::solve_linear(Vec right_hand_side, Vec x, bool new_preconditioner)
  {
    iterate_norm = 0;
    check(KSPSetOperators(ksp, matrix, matrix));
    check(KSPSetReusePreconditioner(ksp, new_preconditioner ? PETSC_FALSE : PETSC_TRUE));
    keep_coarse_solver(ksp, !new_preconditioner);
    check(KSPSolve(ksp, right_hand_side, x));

    PetscInt steps = 0;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    check(KSPGetIterationNumber(ksp, &steps));
    check(KSPGetConvergedReason(ksp, &reason));
    ++linear_solves;
    linear_iterations += static_cast<int>(steps);
    return reason > 0;
  }
} // namespace pitfront
