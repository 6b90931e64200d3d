#pragma once

#include <pitfront/stress/plate.h>

#include "element.h"
#include "grading.h"

#include <deal.II/base/index_set.h>

#include <boost/range/iterator_range_core.hpp>

namespace pitfront::stress
{
  /// Linear combinations of the values at some nodes, one to a row.
  class Combinations
  {
  public:
    struct Term
    {
      unsigned node;
      double weight;
    };

    void add(unsigned node, double weight) { terms.push_back({node, weight}); }
    void end_row() { ends.push_back(terms.size()); }

    std::size_t size() const { return ends.size() - 1; }
    boost::iterator_range<const Term *> operator[](std::size_t row) const
    {
      return {terms.data() + ends[row], terms.data() + ends[row + 1]};
    }

  private:
    std::vector<Term> terms;
    std::vector<std::size_t> ends = {0};
  };

  /**
   * This rank's share of a forest of boxes over the plate, through which the walls cut. It lives for one
   * solve, so it keeps plain arrays, and lets the triangulation go.
   */
  struct MetalMesh
  {
    /// Collective.
    MetalMesh(const Plate &plate_, const Facets &walls, const Grading &grading, MPI_Comm comm_);

    /// One that has any metal.
    struct Cell
    {
      Vec3 low, size;
      int level = 0;
      std::array<unsigned, Element::most_nodes> nodes = {};

      /// As in MetalQuadrature, if a wall cuts it; otherwise empty.
      std::vector<double> weights = {};

      bool is_cut() const { return !weights.empty(); }
      Vec3 point(Vec3 place) const { return low + scaled(place, size); }
    };

    /// The nodes of the quadratic elements, or those of linear ones on the same cells. On a rank, those that
    /// it owns count first, and then the others that it knows, in their order.
    struct Nodes
    {
      dealii::IndexSet owned, known;

      /// For each that it owns: a bit for each component of the displacement that is held.
      std::vector<unsigned char> held;
    };

    /// For the points of the Element, with the size of the cell and the metric of the plate.
    std::vector<double> weights(const Cell &cell, bool as_if_whole = false) const;

    Plate plate;
    const Element &element;
    MPI_Comm comm;
    std::vector<Cell> cells;
    Nodes nodes, vertices;

    /// The nodes of this rank that hang on a larger cell, and what their values are.
    std::vector<unsigned> hanging;
    Combinations hanging_values;

    /**
     * The ghost penalty is the sum of the squares of these. They are the jumps of the first and the second
     * derivative across the sides of cut cells, and tie a cell that has little metal to its neighbours.
     * Beside each is the width of its cell.
     */
    Combinations jumps;
    std::vector<double> jump_widths;

    /// From the vertices that do not hang: to the corners of each cell in turn, and to each own node.
    Combinations corner_values, node_values;

    /// Of each own vertex, and the global number of each known one.
    std::vector<Vec3> vertex_places;
    std::vector<dealii::types::global_dof_index> vertex_numbers;
  };
} // namespace pitfront::stress
