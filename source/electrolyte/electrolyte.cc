#include <pitfront/electrolyte/electrolyte.h>
#include <pitfront/front/bare_surface.h>
#include <pitfront/front/shape.h>

namespace pitfront
{
  Electrolyte::Electrolyte(const Parameters &parameters_, std::shared_ptr<const Microstructure> metal_,
                           MPI_Comm comm_, Ledger &ledger_)
      : chemistry(parameters_), cathode(parameters_), junctions(cathode_junctions(parameters_, *metal_)),
        parameters(parameters_), box(parameters.domain), metal(std::move(metal_)), comm(comm_),
        ledger(ledger_)
  {
  }

  void Electrolyte::assemble(std::shared_ptr<const Space> next)
  {
    const Ledger::Scope scope(ledger, "assemble");
    if (next != active_space)
    {
      solver.reset();
      laplacian.reset();
      active_space = std::move(next);
      laplacian = std::make_unique<Laplacian>(*active_space, box,
                                              parameters.control.is_free() ? Laplacian::Top::insulating
                                                                           : Laplacian::Top::grounded);
      solver = std::make_unique<FieldSolver>(parameters, *laplacian, ledger);
    }
    laplacian->assemble();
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
      const Grain &grain = grain_behind(front, i, *metal);
      double slope = std::abs(grain.current_density(electrode_potential, face_normal(front, i)).slope);
      if (cathode.exists())
        slope -= cathode.current_density(electrode_potential, grain, 1).slope;
      return 1e-6 * slope / chemistry.conductivity(near.potential(arc));
    };
  }

  WallFields Electrolyte::solve(const FittedMesh &mesh, double applied_potential, const Guess &guess_between)
  {
    assemble(mesh.space());
    const FrontManifold &manifold = mesh.forest.wall();
    const auto [from, to] = space().arc_range();
    const WallFields guess = guess_between(from, to);

    const Ledger::Scope scope(ledger, "solve the fields");
    std::vector<WallPoint> points = wall_points(space(), manifold, box, *metal);
    if (cathode.exists())
      add_passive_points(space(), manifold, box, *metal, junctions, points);
    std::vector<double> concentration;
    for (std::size_t k = 0; k < points.size() && parameters.transport.enabled; ++k)
      concentration.push_back(guess.concentration(points[k].arc));
    solver->guess([&](Vec potential) { laplacian->set_on_front(guess.potential, potential); });
    if (std::exchange(seeking, false))
      solver->seek_active_branch();
    fields = solver->solve(points, applied_potential, guess.offset(0.0), concentration);
    if (parameters.output.fields)
    {
      std::vector<double> net = fields.current;
      for (std::size_t k = 0; k < fields.cathodic.size(); ++k)
        net[k] -= fields.cathodic[k];
      surface_current = spread_to_nodes(space(), points, net);
    }

    WallFields result;
    if (fields.offset)
      result.offset.append(0, *fields.offset);
    // The cathodic current of a record is integrated over these samples.
    result.potential = trace(space(), manifold, fields.potential, cathode.exists() ? 8 : 1);
    if (parameters.transport.enabled)
    {
      result.speed_limit = held_to_mouths(trace(points, fields.speed_limit, comm), manifold);
      result.concentration = trace(space(), manifold, fields.concentration);
    }
    return result;
  }
} // namespace pitfront
