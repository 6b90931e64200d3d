#pragma once

#include <pitfront/electrolyte/transport.h>
#include <pitfront/front/wall_fields.h>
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

    /// The fields along the front of a fitted mesh, from a guess at them. Both are against arc length.
    WallFields solve(const FittedMesh &fitted, double applied_potential, const WallFields &guess);

    /// As of the last solve. The concentration is empty without transport.
    const Space &space() const { return *active_space; }
    const std::vector<double> &potential() const { return fields.potential; }
    const std::vector<double> &concentration() const { return fields.concentration; }

  private:
    void discretise(const FittedMesh &fitted, const Sensitivity &sensitivity);

    /// Solves for `fields` at one applied potential, and returns the total current.
    double solve_at(const std::vector<WallPoint> &points, double applied_potential,
                    const Profile &concentration);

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
    std::unique_ptr<Transport> transport;
    Transport::Solution fields;
  };
} // namespace pitfront
