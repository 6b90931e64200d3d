#include <pitfront/base/errors.h>
#include <pitfront/front/pits.h>
#include <pitfront/mesh/cell_map.h>
#include <pitfront/mesh/generation.h>
#include <pitfront/mesh/moving_mesh.h>

namespace pitfront
{
  namespace
  {
    /// The coarse mesh has between this many faces on a pit and twice as many.
    constexpr double fewest_coarse_faces = 12;

    /// The width of a tip, and the narrowest ligament, in edge lengths.
    constexpr double finest_feature = 0.1;

    /// The mesh is rebuilt at a lower scaled Jacobian, at a higher Boundary::load, or at a higher
    /// CellMap::misfit().
    constexpr double worst_cell = 0.25;
    constexpr double heaviest_load = 3.5;
    constexpr double worst_misfit = 0.3;

    /// Smoothing has converged when the nodes move less than this on average, in edge lengths.
    constexpr double smoothing_tolerance = 0.02;

    /// The paper's tau in s, for its one pit of this radius in um, whose wall can move at this speed in um/s.
    constexpr double paper_tau = 1e-5;
    constexpr double paper_radius = 5;
    constexpr double paper_speed = 0.0930891;

    std::vector<double> node_arcs(const Boundary &boundary)
    {
      std::vector<double> arcs;
      for (const Boundary::Node &node : boundary.nodes)
        arcs.push_back(node.arc);
      return arcs;
    }
  } // namespace

  MeshMover::MeshMover(const Parameters &parameters, double speed_, MPI_Comm comm_, Ledger &ledger_)
      : settings(parameters.mesh), box(parameters.domain), functional(settings.theta, settings.gamma),
        speed(speed_), comm(comm_), ledger(ledger_)
  {
  }

  double MeshMover::coarse_faces() const
  {
    double faces = settings.faces_per_pit;
    while (settings.rebuild != Parameters::Mesh::Rebuild::never && faces >= 2 * fewest_coarse_faces)
      faces /= 2;
    return faces;
  }

  FittedMesh MeshMover::unfitted(const Front &front) const
  {
    return {{},
            {},
            std::make_shared<FrontManifold>(front),
            std::make_shared<Monitor>(front, box, settings, coarse_faces())};
  }

  double MeshMover::energy_unit(const FittedMesh &fitted) const
  {
    const auto cells = static_cast<double>(fitted.mesh.topology->cells.size());
    return std::pow(cells, -functional.gamma) * std::pow(fitted.monitor->density(1), 1 - functional.gamma);
  }

  double MeshMover::tau(const FittedMesh &fitted) const
  {
    // The flow runs at a rate ~ 1 / (tau (pits scale^2)^gamma), and has to keep up with speed / scale.
    const double scale = fitted.monitor->largest_scale() / paper_radius;
    const double pits = std::max(1.0, static_cast<double>(walls_of(fitted.manifold->front()).size()));
    return settings.tau.value_or(paper_tau * scale * (paper_speed / speed) *
                                 std::pow(pits * scale * scale, -functional.gamma));
  }

  std::string MeshMover::fit(FittedMesh &fitted, const std::vector<double> &carried, double dt,
                             bool relax) const
  {
    const Ledger::Scope scope(ledger, "move the mesh");
    const FrontManifold &manifold = *fitted.manifold;
    const Monitor &monitor = *fitted.monitor;
    const Demand demand(manifold.length(), [&](double arc) { return monitor.size(manifold.point(arc)); });
    std::optional<Boundary> boundary =
        place_nodes(manifold, demand, find_corners(manifold, demand, finest_feature), carried);
    if (!boundary)
      return "the front has more corners than the mesh has nodes";
    if (std::isfinite(dt) && boundary->load > heaviest_load &&
        settings.rebuild != Parameters::Mesh::Rebuild::never)
      return "a wall has too few faces";

    const std::vector<unsigned> &nodes = fitted.mesh.topology->front_nodes;
    const std::vector<Vec2> start = fitted.mesh.vertices;
    std::vector<Vec2> targets = start;
    FixedComponents fixed = fitted.mesh.topology->on_box;
    for (std::size_t j = 0; j < nodes.size(); ++j)
    {
      targets[nodes[j]] = boundary->nodes[j].position;
      fixed[nodes[j]] = {!boundary->nodes[j].slides, true};
    }

    const double drag = tau(fitted) / (dt * energy_unit(fitted) * std::sqrt(monitor.density(1)));
    if (!move_mesh(fitted.mesh, targets, {functional, monitor, fixed, start, drag, relax}, comm, ledger))
      return "the mesh cannot reach the front";

    for (std::size_t j = 0; j < nodes.size(); ++j)
    {
      Boundary::Node &node = boundary->nodes[j];
      node.arc += fitted.mesh.vertices[nodes[j]].x - node.position.x;
      node.position = fitted.mesh.vertices[nodes[j]];
      if (j > 0 && !(node.arc > boundary->nodes[j - 1].arc))
        return "a node has slid past its neighbour";
    }
    fitted.boundary = std::move(*boundary);
    return {};
  }

  std::string MeshMover::defect(const FittedMesh &fitted)
  {
    if (fitted.mesh.min_scaled_jacobian() < worst_cell)
      return "a cell is too skewed";
    if (CellMap(fitted.mesh, fitted.boundary, *fitted.manifold).misfit() > worst_misfit)
      return "a face cannot follow the front";
    return {};
  }

  bool MeshMover::smooth(FittedMesh &fitted, std::vector<double> arcs, int steps,
                         std::vector<Relaxation> &history) const
  {
    // A step of infinite length goes to the steady state, but for the nodes that are handed over after it.
    const double for_ever = std::numeric_limits<double>::infinity();
    if (steps == 0)
      return fit(fitted, arcs, for_ever, false).empty();

    for (int step = 0; step < steps; ++step)
    {
      const CoarseMesh before = fitted.mesh;
      if (!fit(fitted, arcs, for_ever).empty())
        return false;
      arcs = node_arcs(fitted.boundary);
      double movement = 0;
      double edges = 0;
      for (std::size_t v = 0; v < before.vertices.size(); ++v)
        movement += distance(before.vertices[v], fitted.mesh.vertices[v]);
      for (std::size_t cell = 0; cell < before.topology->cells.size(); ++cell)
        edges += distance(before.quad(cell)[0], before.quad(cell)[1]);
      history.push_back({movement, energy_unit(fitted) * quality(fitted).energy});
      if (movement < smoothing_tolerance * edges)
        break;
    }
    return true;
  }

  FittedMesh MeshMover::generate(FittedMesh fitted, bool uniform, int smoothing_steps,
                                 const SmoothingObserver &observer) const
  {
    const Monitor &monitor = *fitted.monitor;
    std::optional<FittedMesh> best;
    std::vector<Relaxation> best_history;

    // Another size gives another mesh, which is seldom bad in the same place.
    for (const double factor : {1.0, 0.88, 1.15, 0.77, 0.65, 0.5, 0.35})
    {
      const SizeField size = [&](Vec2 p)
      {
        return factor *
               (uniform ? std::max(2 * monitor.smallest_wall_size(), monitor.size(p) / 4) : monitor.size(p));
      };
      std::optional<GeneratedMesh> generated;
      {
        const Ledger::Scope scope(ledger, "generate the mesh");
        generated = generate_mesh(*fitted.manifold, box, size, comm);
      }
      if (!generated)
        continue;

      fitted.mesh = generated->mesh;
      std::vector<Relaxation> history;
      if (!smooth(fitted, generated->arcs, smoothing_steps, history))
        continue;
      if (!best || fitted.mesh.min_scaled_jacobian() > best->mesh.min_scaled_jacobian())
        std::tie(best, best_history) = std::pair(fitted, history);
      if (best->mesh.min_scaled_jacobian() >= worst_cell || uniform || smoothing_steps == 0)
        break;
    }

    if (!best)
      throw StepFailure("no mesh could be generated for the front");
    for (const Relaxation &step : best_history)
      observer(step.movement, step.energy);
    return *best;
  }

  FittedMesh MeshMover::first_mesh(const Front &front, const SmoothingObserver &observer) const
  {
    return generate(unfitted(front), settings.start == Parameters::Mesh::Start::uniform,
                    settings.smoothing_steps, observer);
  }

  FittedMesh MeshMover::follow(const FittedMesh &old, const Front &front, const Profile &carry, double dt,
                               std::string &rebuilt) const
  {
    FittedMesh fitted = unfitted(front);
    fitted.mesh = old.mesh;
    std::vector<double> carried = carry(node_arcs(old.boundary));
    carried.front() = 0;
    carried.back() = fitted.manifold->length();
    const std::string failure = fit(fitted, carried, dt);

    if (settings.rebuild == Parameters::Mesh::Rebuild::never)
    {
      if (!failure.empty())
        throw StepFailure(failure + ", and Mesh/Rebuild is never");

      // A long move can leave the MMPDE in a poor local minimum, which shorter ones pass by.
      const double moved = fitted.monitor->largest_scale() - old.monitor->largest_scale();
      if (moved > fitted.monitor->smallest_wall_size() &&
          fitted.mesh.min_scaled_jacobian() < std::min(worst_cell, 0.8 * old.mesh.min_scaled_jacobian()))
        throw StepFailure("a cell is too skewed");
      return fitted;
    }
    rebuilt = failure.empty() ? defect(fitted) : failure;
    return rebuilt.empty() ? fitted : generate(fitted, false, 1, [](double, double) {});
  }

  MeshQuality MeshMover::quality(const FittedMesh &fitted) const
  {
    return measure_quality(fitted.mesh, functional, *fitted.monitor, comm);
  }
} // namespace pitfront
