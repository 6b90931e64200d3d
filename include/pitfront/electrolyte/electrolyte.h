#pragma once

#include <pitfront/electrolyte/potential.h>
#include <pitfront/mesh/moving_mesh.h>

#include <memory>

namespace pitfront
{
  /// The active mesh and the fields on it. It refines whatever coarse mesh it is given. Every call is
  /// collective.
  class Electrolyte
  {
  public:
    Electrolyte(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_, MPI_Comm comm_,
                Ledger &ledger_);

    /// The potential along the front of a fitted mesh, from a guess at it. Both are against arc length.
    Profile solve(const FittedMesh &fitted, double applied_potential, const Profile &guess);

    /// As of the last solve.
    const Space &space() const { return *active_space; }
    const std::vector<double> &potential() const { return node_potential; }

  private:
    void discretise(const FittedMesh &fitted, const Sensitivity &sensitivity);

    Parameters parameters;
    Box box;
    std::shared_ptr<const Microstructure> metal;
    MPI_Comm comm;
    Ledger &ledger;

    /// Each depends on those before it.
    std::unique_ptr<Forest> forest;
    std::unique_ptr<Space> active_space;
    std::unique_ptr<Laplacian> laplacian;
    std::unique_ptr<PotentialSolver> solver;
    std::vector<double> node_potential;
  };
} // namespace pitfront
