#include <pitfront/electrolyte/electrolyte.h>
#include <pitfront/front/shape.h>

namespace pitfront
{
  Electrolyte::Electrolyte(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_,
                           MPI_Comm comm_, Ledger &ledger_)
      : parameters(parameters_), box(parameters.domain), metal(std::move(metal_)), comm(comm_),
        ledger(ledger_)
  {
  }

  void Electrolyte::discretise(const FittedMesh &fitted, const Sensitivity &sensitivity)
  {
    const auto drop_space = [&]
    {
      solver.reset();
      laplacian.reset();
      active_space.reset();
    };
    const CellMap map(fitted.mesh, fitted.boundary, *fitted.manifold);
    {
      const Ledger::Scope scope(ledger, "refine the mesh");
      if (!forest || forest->topology != fitted.mesh.topology)
      {
        drop_space();
        forest.reset();
        forest = std::make_unique<Forest>(fitted.mesh, comm);
      }
      if (parameters.mesh.rebuild != Parameters::Mesh::Rebuild::never &&
          forest->adapt(map,
                        RefinementRule(map, *fitted.monitor, parameters.mesh.faces_per_pit, sensitivity)))
        drop_space();
    }
    {
      const Ledger::Scope scope(ledger, "place the unknowns");
      if (!active_space)
        active_space = std::make_unique<Space>(*forest, parameters.mesh.element_degree);
      active_space->move(map);
    }
    const Ledger::Scope scope(ledger, "assemble");
    if (!laplacian)
    {
      laplacian = std::make_unique<Laplacian>(*active_space, box);
      solver = std::make_unique<PotentialSolver>(*laplacian, parameters.electrolyte.conductivity, ledger);
    }
    laplacian->assemble();
  }

  Profile Electrolyte::solve(const FittedMesh &fitted, double applied_potential, const Profile &guess)
  {
    const FrontManifold &manifold = *fitted.manifold;
    const auto sensitivity = [&](double arc)
    {
      // A corner has a wall on one side at least, unless a tip has taken its place.
      const Front &front = manifold.front();
      const std::size_t after = manifold.face_at(arc);
      const std::size_t i = is_wall(front, after) || after == 0 ? after : after - 1;
      const Vec2 normal = turned_right(unit(face(front, i)));
      return 1e-6 *
             std::abs(grain_behind(front, i, *metal)
                          .current_density(applied_potential - guess(arc), normal)
                          .slope) /
             parameters.electrolyte.conductivity;
    };
    discretise(fitted, sensitivity);

    const Ledger::Scope scope(ledger, "solve the potential");
    const std::vector<WallPoint> points = wall_points(space(), manifold, box, *metal);
    solver->guess(guess);
    node_potential = solver->solve(
        points, [&](std::size_t k, double phi)
        { return points[k].grain->current_density(applied_potential - phi, points[k].normal); });
    ++ledger.counts["field solves"];
    return trace(space(), manifold, node_potential);
  }
} // namespace pitfront
