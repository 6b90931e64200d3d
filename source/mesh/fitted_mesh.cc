#include <pitfront/mesh/fitted_mesh.h>

namespace pitfront
{
  namespace
  {
    /// The width of a tip, and the narrowest ligament, in edge lengths.
    constexpr double finest_feature = 0.1;

    /// How far the MMPDE has taken a node along the level surface.
    struct Slide
    {
      std::size_t node;
      double length;
    };
  } // namespace

  FittedMesh::FittedMesh(const GeneratedMesh &mesh, unsigned moving_level, const FrontManifold &wall,
                         const Box &box_, unsigned degree, Ledger &ledger_)
      : forest(mesh, moving_level, degree, wall), box(box_), ledger(ledger_), moving(forest)
  {
    const unsigned parts = 1U << moving_level;
    for (std::size_t j = 0; j + 1 < mesh.arcs.size(); ++j)
      for (unsigned k = 0; k < parts; ++k)
        boundary.nodes.push_back({mesh.arcs[j] + (mesh.arcs[j + 1] - mesh.arcs[j]) * k / parts, {}});
    boundary.nodes.push_back({mesh.arcs.back(), {}});
  }

  std::vector<double> FittedMesh::arcs() const
  {
    std::vector<double> result;
    for (const Boundary::Node &node : boundary.nodes)
      result.push_back(node.arc);
    return result;
  }

  bool FittedMesh::place_wall_nodes(const FrontManifold &wall, const Monitor &monitor,
                                    const std::vector<double> &carried)
  {
    forest.attach(wall);
    const FrontManifold &manifold = forest.wall();
    const Demand demand(manifold, [&](Vec2 point) { return monitor.size(point); });
    std::optional<Boundary> placed =
        pitfront::place_nodes(manifold, demand, find_corners(manifold, demand, finest_feature), carried);
    if (placed)
      boundary = std::move(*placed);
    return placed.has_value();
  }

  std::string FittedMesh::move(const Functional &functional, const Monitor &monitor, double drag, bool relax)
  {
    const std::vector<MovingLevel::Vertex> &vertices = moving->vertices;
    MmpdeStep step{functional, monitor, FixedComponents(vertices.size()), level_displacement(), {},
                   drag,       relax};
    step.targets = step.start;
    for (std::size_t v = 0; v < vertices.size(); ++v)
    {
      const Vec2 reference = vertices[v].reference;
      step.fixed[v] = {reference.x == box.left || reference.x == box.right, reference.y == box.height};
      if (const unsigned j = vertices[v].wall_node; j != Forest::none)
      {
        step.targets[v] = boundary.nodes[j].position - reference;
        step.fixed[v] = {!boundary.nodes[j].slides, true};
      }
    }
    if (!mmpde)
      mmpde.emplace(*moving, ledger);
    if (!mmpde->solve(forest.displacement, step))
      return "the mesh cannot reach the front";

    // The chart of the front is common to the ranks, and so are the arc lengths of its nodes.
    const std::vector<Vec2> displacement = level_displacement();
    std::vector<Slide> slides;
    for (std::size_t v = 0; v < moving->owned; ++v)
      if (const unsigned j = vertices[v].wall_node; j != Forest::none && boundary.nodes[j].slides)
        slides.push_back({j, displacement[v].x - step.targets[v].x});
    for (const auto &[j, length] : mpi::all_gather(slides, forest.comm))
    {
      boundary.nodes[j].arc += length;
      boundary.nodes[j].position.x += length;
    }
    const auto out_of_order = [](const Boundary::Node &a, const Boundary::Node &b)
    { return !(b.arc > a.arc); };
    if (std::adjacent_find(boundary.nodes.begin(), boundary.nodes.end(), out_of_order) !=
        boundary.nodes.end())
      return "a node has slid past its neighbour";
    return {};
  }

  bool FittedMesh::adapt(const std::function<bool()> &flag)
  {
    if (!forest.adapt(flag))
      return false;
    ++ledger.counts["adaptations"];
    active.reset();
    mmpde.reset();
    moving.emplace(forest);
    return true;
  }

  void FittedMesh::refine(const Monitor &monitor, int faces_per_pit, int wall_levels,
                          const Sensitivity &sensitivity)
  {
    std::optional<CellMap> map;
    {
      const Ledger::Scope scope(ledger, "refine the mesh");
      std::optional<RefinementRule> rule;
      const auto survey = [&]
      { rule.emplace(map.emplace(cell_map()), monitor, faces_per_pit, wall_levels, sensitivity); };
      survey();
      if (adapt([&] { return rule->flag(); }))
        survey();
      rule->shrink(*map);
    }
    place_nodes(*map);
  }

  void FittedMesh::place_nodes()
  {
    CellMap map = cell_map();
    place_nodes(map);
  }

  void FittedMesh::place_nodes(CellMap &map)
  {
    const Ledger::Scope scope(ledger, "place the unknowns");
    if (!active)
      active = std::make_shared<Space>(forest, *moving, box.height);
    active->move(map, forest.displacement);
  }

  void FittedMesh::keep()
  {
    forest.old_displacement = forest.displacement;
    forest.old_displacement.update_ghost_values();
  }

  void FittedMesh::restore()
  {
    forest.displacement = forest.old_displacement;
    forest.displacement.update_ghost_values();
  }

  double FittedMesh::min_scaled_jacobian() const
  {
    const std::vector<Vec2> displacement = level_displacement();
    double least = 1;
    for (const MovingLevel::Cell &cell : moving->cells)
      least = std::min(least, scaled_jacobian(moving->quad(cell, displacement)));
    return mpi::min(least, forest.comm);
  }

  MeshQuality FittedMesh::quality(const Functional &functional, const Monitor &monitor) const
  {
    return measure_quality(*moving, level_displacement(), functional, monitor);
  }
} // namespace pitfront
