#pragma once

#include <pitfront/mesh/refinement.h>

#include <deal.II/distributed/tria.h>

namespace pitfront
{
  /**
   * The distributed triangulation: a p4est tree on each coarse cell. Its own vertices stay where they were
   * when it was made; a CellMap says where the cells are now.
   */
  class Forest
  {
  public:
    using CellIterator = dealii::Triangulation<2>::cell_iterator;

    /// Where a cell lies within its coarse cell.
    class Place
    {
    public:
      Place(const CellIterator &cell, const Topology &topology);

      /// For a point of the cell's own unit square.
      CellMap::Weights weights(const dealii::Point<2> &unit) const;

      std::size_t coarse_cell = 0;

    private:
      dealii::Point<2> origin;
      double extent = 1;

      /// Which corner of the coarse cell each of deal.II's vertices is.
      std::array<std::size_t, 4> corner = {};
    };

    /// Collective.
    Forest(const CoarseMesh &mesh, MPI_Comm comm);

    /// Refines, coarsens and rebalances until the rule is met. Returns whether anything changed. Collective.
    bool adapt(const CellMap &map, const RefinementRule &rule);

    const std::shared_ptr<const Topology> topology;
    dealii::parallel::distributed::Triangulation<2> triangulation;

  private:
    /// Each returns whether what it has flagged is worth a pass. Collective.
    bool flag_for_refinement(const CellMap &map, const RefinementRule &rule);
    bool flag_for_coarsening(const CellMap &map, const RefinementRule &rule);

    /// How many times too large a cell is.
    double excess(const CellIterator &cell, const CellMap &map, const RefinementRule &rule) const;
  };
} // namespace pitfront
