#pragma once

#include <pitfront/mesh/mmpde.h>
#include <pitfront/mesh/refinement.h>
#include <pitfront/mesh/space.h>

namespace pitfront
{
  /// A forest and how it lies on the front, from one generation of the mesh to the next. Every call that is
  /// not an accessor is collective.
  class FittedMesh
  {
  public:
    FittedMesh(const GeneratedMesh &mesh, unsigned moving_level, const FrontManifold &wall, const Box &box_,
               unsigned degree, Ledger &ledger_);

    /**
     * Attaches a front, and puts the nodes along the metal on it, near the arc lengths to which they have
     * been carried. Fails if there are too few. The displacement does not follow yet.
     */
    bool place_wall_nodes(const FrontManifold &wall, const Monitor &monitor,
                          const std::vector<double> &carried);

    /// Takes a step of the MMPDE to those places, as MmpdeStep has it. Returns what went wrong, if anything.
    std::string move(const Functional &functional, const Monitor &monitor, double drag, bool relax);

    /// Refines as a RefinementRule asks, and places all nodes.
    void refine(const Monitor &monitor, int faces_per_pit, int wall_levels, const Sensitivity &sensitivity);

    /// Places all nodes of the cells as they are.
    void place_nodes();

    /// Makes the displacement the old one, and goes back to the old one.
    void keep();
    void restore();

    /// The arc length of each node along the metal.
    std::vector<double> arcs() const;

    /// Of the moving level.
    double min_scaled_jacobian() const;
    double misfit() const { return mpi::max(cell_map().misfit(), forest.comm); }
    MeshQuality quality(const Functional &functional, const Monitor &monitor) const;
    std::vector<Vec2> level_displacement() const { return moving->read(forest.displacement); }
    const MovingLevel &level() const { return *moving; }

    /// Changes its active cells as Forest::adapt() does.
    bool adapt(const std::function<bool()> &flag);

    /// As of the last time that the nodes were placed. It is another object once the forest has adapted.
    std::shared_ptr<const Space> space() const { return active; }

    Forest forest;
    Boundary boundary;

  private:
    CellMap cell_map() const { return {*moving, level_displacement(), boundary, forest.wall()}; }
    void place_nodes(CellMap &map);

    Box box;
    Ledger &ledger;

    /// Views of the forest as it is.
    std::optional<MovingLevel> moving;
    std::optional<Mmpde> mmpde;
    std::shared_ptr<Space> active;
  };
} // namespace pitfront
