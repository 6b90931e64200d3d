#pragma once

#include "reactions.h"

namespace pitfront
{
  /// The balances and the reactions on one Network, and Newton's method for them. Every call is collective.
  class CoupledSystem
  {
  public:
    /// Keeps all references.
    CoupledSystem(const Problem &problem_, const Network &network_, const Mixture &mixture_,
                  const Medium &medium_);

    /// Solves from the unknowns as they stand, of which those on the top are set to the bulk first. If that
    /// fails they stay as they were, and it throws a StepFailure that says where.
    void solve(const Storage &storage);

    Composition state;
    Balances balances;
    Reactions reactions;

    /// As of the last solve.
    Reactions::Totals totals;

  private:
    void evaluate(const Storage &storage, Vec f, Mat jacobian);

    /// Keeps the potential within reach of its linearisation, and the concentrations positive. Takes note of
    /// how far the step is from being negligible.
    void limit(Vec step);

    /// Where the last step was largest.
    std::string worst_place() const;

    const Problem &problem;
    const Network &network;
    const Mixture &mixture;
    const Medium &medium;
    petsc::Matrix matrix;
    petsc::Vector unknowns;
    Newton newton;

    /// Of this rank's part of the last step: its size in tolerances, and the node with that.
    double excess = 0;
    unsigned worst = 0;

    /// The rate of storage that the preconditioner was made for, and whether it has grown slow.
    double prepared_rate = 0;
    bool is_stale = true;
  };
} // namespace pitfront
