#include <pitfront/electrolyte/electrolyte.h>
#include <pitfront/front/shape.h>

namespace pitfront
{
  namespace
  {
    /// In a coupled model, over the scale of the pit.
    constexpr double least_sensitivity = 0.5;
  } // namespace

  Electrolyte::Electrolyte(Model &model_, const Microstructure &metal_, std::vector<Junction> junctions_,
                           Ledger &ledger_)
      : model(model_), metal(metal_), junctions(std::move(junctions_)), ledger(ledger_),
        box(model.medium.domain)
  {
  }

  void Electrolyte::assemble(std::shared_ptr<const Space> next)
  {
    const Ledger::Scope scope(ledger, "assemble");
    if (next != active_space)
    {
      workspace = {};
      laplacian.reset();
      active_space = std::move(next);
      laplacian = std::make_unique<Laplacian>(*active_space, box,
                                              model.medium.control.is_free() ? Laplacian::Top::insulating
                                                                             : Laplacian::Top::grounded);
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
      const double electrode_potential = applied_potential + near.offset - near[slot::potential](arc);
      const Grain &grain = grain_behind(front, i, metal);
      double slope = std::abs(grain.current_density(electrode_potential, face_normal(front, i)).slope);
      if (const Cathode &cathode = model.rough_cathode; cathode.exists())
        slope -= cathode.current_density(electrode_potential, grain, 1).slope;
      const double by_kinetics =
          1e-6 * slope / model.medium.chemistry.conductivity(near[slot::potential](arc));

      // Linear elements lose more than quadratic ones where all the current has to turn a corner.
      return model.is_coupled ? std::max(by_kinetics, least_sensitivity / front[i].scale) : by_kinetics;
    };
  }

  WallFields Electrolyte::solve(const FittedMesh &mesh, const Occasion &occasion, const Guess &guess_between)
  {
    assemble(mesh.space());
    const FrontManifold &manifold = mesh.forest.wall();
    const auto [from, to] = space().arc_range();
    const WallFields guess = guess_between(from, to);

    const Ledger::Scope scope(ledger, "solve the fields");
    std::vector<WallPoint> points = wall_points(space(), manifold, box, metal, model.is_coupled);
    const bool has_cathode = model.medium.cathode.exists();
    if (has_cathode)
      add_passive_points(space(), manifold, box, metal, junctions, points, model.is_coupled);
    Solution expected;
    expected.offset = guess.offset;
    for (const Field &field : model.fields.solved())
    {
      std::size_t cursor = 0;
      for (const WallPoint &point : points)
        expected.on_wall[field.slot].push_back(guess[field.slot](point.arc, cursor));
    }
    const auto set_guess = [&](Vec potential) { laplacian->set_on_front(guess[slot::potential], potential); };
    Problem problem{occasion, *laplacian, points, workspace, ledger, set_guess};
    problem.facets = [&] { return facets_of(manifold.front()); };
    problem.place_of = [](const WallPoint &point) { return Vec3(point.position.x, point.position.y, 0); };
    solved = model.solve(std::move(problem), std::move(expected));

    std::vector<double> net = solved.current;
    for (std::size_t k = 0; k < solved.cathodic.size(); ++k)
      net[k] -= solved.cathodic[k];
    surface_current = spread_to_nodes(space(), points, net);
    for (const Field &field : model.fields.solved())
      if (!field.in_electrolyte && field.slot >= slot::first_free)
        solved.at_nodes[field.slot] = spread_to_nodes(space(), points, solved.on_wall[field.slot]);

    // The cathodic current of a record is integrated over the samples of the potential.
    WallFields result{{}, solved.offset};
    for (const Field &field : model.fields.solved())
      result[field.slot] =
          field.in_electrolyte
              ? trace(space(), manifold, solved.at_nodes[field.slot],
                      has_cathode && (field.slot == slot::potential || model.is_coupled) ? 8 : 1,
                      model.is_coupled)
              : held_to_mouths(trace(points, solved.on_wall[field.slot], space().comm()), manifold);
    return result;
  }
} // namespace pitfront
