#pragma once

#include <pitfront/mesh/forest.h>

namespace pitfront
{
  /**
   * This rank's cells of the level of a forest that the MMPDE moves, laid out in plain arrays. Its vertices
   * are theirs, with those that this rank owns first. When the forest has adapted, it needs a new one.
   */
  class MovingLevel
  {
  public:
    struct Cell : Forest::MovingCell
    {
      /// Into `vertices`, anticlockwise, and from the left end of the face on the metal if there is one.
      std::array<unsigned, 4> corners = {};
    };

    struct Vertex
    {
      /// Where it is without displacement.
      Vec2 reference;

      /// Where the ghosted displacement has its components on this rank.
      std::array<unsigned, 2> entries = {};

      /// Its number among the vertices along the metal, from the left.
      unsigned wall_node = Forest::none;

      /// Whether another rank has a cell at it.
      bool shared = false;
    };

    /// Collective.
    explicit MovingLevel(const Forest &forest);

    /// A displacement at each vertex.
    std::vector<Vec2> read(const Forest::Vector &displacement) const;

    /// Collective.
    void write(const std::vector<Vec2> &values, Forest::Vector &displacement) const;

    Quad quad(const Cell &cell, const std::vector<Vec2> &displacement) const
    {
      Quad result;
      for (std::size_t c = 0; c < 4; ++c)
        result[c] = vertices[cell.corners[c]].reference + displacement[cell.corners[c]];
      return result;
    }

    /// Gives each vertex the greatest value that any rank has for it. None may be negative. Collective.
    void take_greatest(std::vector<double> &values) const { combine(values, dealii::VectorOperation::max); }

    MPI_Comm comm;
    std::vector<Cell> cells;
    std::vector<Vertex> vertices;
    std::size_t owned = 0;

    /// On all ranks.
    std::size_t all_cells = 0;
    std::size_t all_vertices = 0;

  private:
    void enrol_vertices(const Forest &forest);
    void connect(const Forest &forest);
    void combine(std::vector<double> &values, dealii::VectorOperation::values operation) const;

    /// With an entry for each vertex.
    mutable Forest::Vector buffer;

    /// Where `buffer` has each vertex that this rank does not own.
    std::vector<unsigned> ghost_entries;
  };
} // namespace pitfront
