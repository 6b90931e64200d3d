#include <pitfront/electrolyte/electrolyte.h>
#include <pitfront/electrolyte/fixed_current.h>
#include <pitfront/front/shape.h>

namespace pitfront
{
  Electrolyte::Electrolyte(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_,
                           MPI_Comm comm_, Ledger &ledger_)
      : parameters(parameters_), box(parameters.domain), metal(std::move(metal_)), comm(comm_),
        ledger(ledger_)
  {
  }

  void Electrolyte::assemble(std::shared_ptr<const Space> next)
  {
    const Ledger::Scope scope(ledger, "assemble");
    if (next != active_space)
    {
      transport.reset();
      solver.reset();
      laplacian.reset();
      active_space = std::move(next);
      laplacian = std::make_unique<Laplacian>(*active_space, box);
      solver = std::make_unique<PotentialSolver>(*laplacian, parameters.electrolyte.conductivity, ledger);
      if (parameters.transport.enabled)
        transport = std::make_unique<Transport>(parameters, *laplacian, *solver);
    }
    laplacian->assemble();
  }

  double Electrolyte::solve_at(const std::vector<WallPoint> &points, double applied_potential,
                               const Profile &concentration)
  {
    const WallLaw kinetics = [&](std::size_t k, double phi)
    { return points[k].grain->current_density(applied_potential - phi, points[k].normal); };
    if (transport)
    {
      std::vector<double> at_points;
      for (const WallPoint &point : points)
        at_points.push_back(concentration(point.arc));
      fields = transport->solve(points, kinetics, at_points);
    }
    else
    {
      fields.potential = solver->solve(points, kinetics);
      fields.current.clear();
      for (std::size_t k = 0; k < points.size() && parameters.control.current; ++k)
        fields.current.push_back(kinetics(k, value_at(points[k], space(), fields.potential)).value);
    }

    if (!parameters.control.current)
      return 0;
    double total = 0;
    for (std::size_t k = 0; k < fields.current.size(); ++k)
      total += fields.current[k] * points[k].area;
    return mpi::sum(total, comm);
  }

  Sensitivity Electrolyte::sensitivity(const FrontManifold &wall, double applied_potential,
                                       const Guess &guess) const
  {
    return [this, &wall, applied_potential, &guess](double arc)
    {
      // A corner has a wall on one side at least, unless a tip has taken its place.
      const Front &front = wall.front();
      const std::size_t after = wall.face_at(arc);
      const std::size_t i = is_wall(front, after) || after == 0 ? after : after - 1;
      const WallFields near = guess(arc, arc);
      const double electrode_potential = applied_potential + near.offset(arc) - near.potential(arc);
      return 1e-6 *
             std::abs(grain_behind(front, i, *metal)
                          .current_density(electrode_potential, face_normal(front, i))
                          .slope) /
             parameters.electrolyte.conductivity;
    };
  }

  WallFields Electrolyte::solve(const FittedMesh &mesh, double applied_potential, const Guess &guess_between)
  {
    assemble(mesh.space());
    const FrontManifold &manifold = mesh.forest.wall();
    const auto [from, to] = space().arc_range();
    const WallFields guess = guess_between(from, to);

    const Ledger::Scope scope(ledger, "solve the fields");
    ++ledger.counts["field solves"];
    const std::vector<WallPoint> points = wall_points(space(), manifold, box, *metal);
    const auto current_at = [&](double applied) { return solve_at(points, applied, guess.concentration); };
    solver->guess(guess.potential);

    WallFields result;
    if (parameters.control.current && mpi::any(!points.empty(), comm))
      result.offset.append(0, potential_for_current(current_at, *parameters.control.current,
                                                    applied_potential + guess.offset(0.0)) -
                                  applied_potential);
    else
      current_at(applied_potential);
    result.potential = trace(space(), manifold, fields.potential);
    if (transport)
    {
      std::vector<double> speeds;
      for (std::size_t k = 0; k < points.size(); ++k)
        speeds.push_back(1e6 * fields.limit[k] / points[k].grain->phase->charge_density);
      result.speed_limit = trace(points, speeds, comm);
      result.concentration = trace(space(), manifold, fields.concentration);
    }
    return result;
  }
} // namespace pitfront
