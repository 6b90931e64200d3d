#pragma once

#include <pitfront/mesh/boundary.h>
#include <pitfront/mesh/mmpde.h>

#include <memory>
#include <string>

namespace pitfront
{
  /// A coarse mesh fitted to a front. It is a value, so that a failed step can be undone by dropping it.
  struct FittedMesh
  {
    CoarseMesh mesh;
    Boundary boundary;
    std::shared_ptr<const FrontManifold> manifold;
    std::shared_ptr<const Monitor> monitor;
  };

  /// Fits the coarse mesh to the front: by the MMPDE, and by a rebuild when that no longer does. Every call
  /// is collective.
  class MeshMover
  {
  public:
    /// Called after each step of smoothing, with the distances that the nodes moved, summed, and the
    /// functional I.
    using SmoothingObserver = std::function<void(double movement, double energy)>;

    /// `speed` is that of a wall with no potential drop, in um/s; the automatic tau follows it.
    MeshMover(const Parameters &parameters, double speed_, MPI_Comm comm_, Ledger &ledger_);

    /// Generates and smooths the first mesh.
    FittedMesh first_mesh(const Front &front, const SmoothingObserver &observer) const;

    /**
     * Carries a mesh to a later front, `dt` on, where `carry` takes arc lengths of its front to those of the
     * new one. If the mesh had to be rebuilt, `rebuilt` says why. Throws StepFailure if there is no way.
     */
    FittedMesh follow(const FittedMesh &old, const Front &front, const Profile &carry, double dt,
                      std::string &rebuilt) const;

    MeshQuality quality(const FittedMesh &fitted) const;

    /// The faces of the coarse mesh on a semicircular pit. Refinement makes up the rest of `Faces per pit`.
    double coarse_faces() const;

  private:
    FittedMesh unfitted(const Front &front) const;

    /// One step of the MMPDE, with the front nodes near the given arc lengths. Returns what went wrong, if
    /// anything.
    std::string fit(FittedMesh &fitted, const std::vector<double> &carried, double dt,
                    bool relax = true) const;

    /// Why the mesh should be rebuilt; empty if it is good.
    static std::string defect(const FittedMesh &fitted);

    struct Relaxation
    {
      double movement;
      double energy;
    };

    /// Fits a new mesh whose front nodes stand for these arc lengths, and smooths it. Returns whether it
    /// could.
    bool smooth(FittedMesh &fitted, std::vector<double> arcs, int steps,
                std::vector<Relaxation> &history) const;

    FittedMesh generate(FittedMesh fitted, bool uniform, int smoothing_steps,
                        const SmoothingObserver &observer) const;

    /// The paper's I over the sum of G.
    double energy_unit(const FittedMesh &fitted) const;
    double tau(const FittedMesh &fitted) const;

    Parameters::Mesh settings;
    Box box;
    Functional functional;
    double speed;
    MPI_Comm comm;
    Ledger &ledger;
  };
} // namespace pitfront
