#pragma once

#include <pitfront/mesh/generation.h>

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/lac/la_parallel_vector.h>

namespace pitfront
{
  /// Where a cell lies in the unit square of an ancestor. If that is on the metal, so is its side y = 0.
  struct Place
  {
    /// The whole of a cell whose edge number `first_edge`, counted anticlockwise, is to be that side.
    static Place whole(unsigned first_edge);

    Vec2 operator()(double u, double v) const { return origin + u * along_u + v * along_v; }

    /// In deal.II's order.
    Place child(unsigned c) const
    {
      return {(*this)(c % 2 == 0 ? 0 : 0.5, c < 2 ? 0 : 0.5), 0.5 * along_u, 0.5 * along_v};
    }

    Quad corners() const { return {(*this)(0, 0), (*this)(1, 0), (*this)(1, 1), (*this)(0, 1)}; }

    Vec2 origin;
    Vec2 along_u;
    Vec2 along_v;
  };

  /**
   * The distributed triangulation, and the two fields that it carries: the potential and the displacement.
   * Its own vertices stay where they were made, since repartitioning would lose a move. The displacement says
   * where every node is now.
   *
   * No cell is coarser than the moving level, which therefore has no hanging nodes: the MMPDE is solved
   * there. A tree is never split between ranks, so the owner of a cell of that level owns all its
   * descendants.
   */
  class Forest
  {
  public:
    using Vector = dealii::LinearAlgebra::distributed::Vector<double>;
    using CellIterator = dealii::Triangulation<2>::cell_iterator;

    static constexpr unsigned none = std::numeric_limits<unsigned>::max();

    /// A cell of the moving level.
    struct MovingCell
    {
      /// deal.II's number of a corner, counted anticlockwise from the start of `first_edge`.
      unsigned vertex(unsigned corner) const { return std::array{0U, 1U, 3U, 2U}[(first_edge + corner) % 4]; }

      CellIterator iterator;

      /// As in Place::whole().
      unsigned first_edge = 0;

      /// Which of that level's faces on the metal it has, from the left.
      unsigned wall_face = none;
    };

    /// Refines the mesh up to the moving level, and attaches the manifold to the metal. Collective.
    Forest(const GeneratedMesh &mesh, unsigned moving_level_, unsigned degree, const FrontManifold &wall_);

    /// Puts another front in the place of the attached one.
    void attach(const FrontManifold &wall_) { triangulation.set_manifold(wall_id, wall_); }
    const FrontManifold &wall() const;

    /**
     * Makes a pass of p4est for as long as `flag` sets flags and returns true, then evens out the load and
     * numbers the unknowns anew. Both displacements keep their values on the moving level. Returns whether
     * anything has changed. Collective.
     */
    bool adapt(const std::function<bool()> &flag);

    /// Those of this rank, along p4est's curve.
    std::vector<MovingCell> moving_cells() const;

    /// The unknown of one component of the displacement at a corner.
    dealii::types::global_dof_index displacement_at(const MovingCell &cell, unsigned corner,
                                                    unsigned component) const;

    static dealii::DoFHandler<2>::cell_iterator on(const dealii::DoFHandler<2> &dofs,
                                                   const CellIterator &cell)
    {
      return {&dofs.get_triangulation(), cell->level(), cell->index(), &dofs};
    }

    const MPI_Comm comm;
    const unsigned moving_level;
    dealii::parallel::distributed::Triangulation<2> triangulation;
    const dealii::FE_Q<2> element;
    const dealii::FESystem<2> displacement_element;
    dealii::DoFHandler<2> potential_dofs;
    dealii::DoFHandler<2> displacement_dofs;

    /// In um, with ghosts: now, and at the start of the time step, which may have to be taken again.
    Vector displacement;
    Vector old_displacement;

  private:
    static constexpr dealii::types::manifold_id wall_id = 1;

    /// Both displacements at the corners of a moving cell.
    using Corners = std::array<double, 16>;

    void create(const GeneratedMesh &mesh);
    void distribute_dofs();
    std::vector<Corners> save_corners() const;
    void load_corners(const std::vector<Corners> &corners);

    /// Repartitions, if that is worth its cost, and sends the corners along.
    void balance(std::vector<Corners> &corners);
  };
} // namespace pitfront
