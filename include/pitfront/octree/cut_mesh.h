#pragma once

#include <pitfront/level_set/wall_metal.h>
#include <pitfront/octree/bricks.h>
#include <pitfront/octree/element.h>
#include <pitfront/octree/surface_targets.h>
#include <pitfront/parallel/petsc.h>

#include <boost/container/deque.hpp>

namespace pitfront
{
  /// A list that grows and shrinks in blocks, and so never needs twice its memory.
  template <typename T>
  using BlockList =
      boost::container::deque<T, void,
                              boost::container::deque_options_t<boost::container::block_bytes<1 << 16>>>;

  /// Where a quadrature point lies, and what is expected there.
  struct WallSite
  {
    enum class Kind
    {
      wall,
      rim,
      passive
    };

    /// One of CutMesh::cells, and the place in its unit cube.
    unsigned cell = 0;
    Vec3 place;

    Vec3 position;
    Vec3 normal;

    /// In um^2. A point on the edge of a mouth has none.
    double area = 0;
    Kind kind = Kind::wall;
    WallFace metal;
    WallValues expected = {};
  };

  /**
   * This rank's leaves that hold electrolyte, with their unknowns. The wall cuts through them. Cells above
   * and below the surface share their nodes only where it is open, so no current leaks through a lid, however
   * thin.
   */
  class CutMesh
  {
  public:
    struct Cell
    {
      Octant octant;
      const element::Constraints *constraints = nullptr;

      /// As places in `unknowns`.
      std::array<unsigned, element::nodes> nodes = {};

      /// One of `cuts`, or -1.
      int cut = -1;
    };

    /// A cell with wall in it.
    struct Cut
    {
      element::Tensor stiffness;
      float wet_part = 0;

      /// As in Brick.
      PitId pit = no_pit;
      float scale = 0;
      int level = 0;
      std::array<float, 8> potential = {};

      /// The wet part of each voxel in 255ths, and about the weights that these have in the stiffness.
      std::array<std::uint8_t, 64> wet = {};
      std::array<float, 64> weights() const;
    };

    /// The global numbers of some unknowns, of which this rank owns a count that need not be among them.
    struct Numbering
    {
      std::vector<PetscInt> numbers;
      std::vector<bool> on_top;
      std::size_t owned = 0;
    };

    /// The passive surface gets sites only if there is a cathode. `by_halves_` suits fields that have kinks
    /// halfway along the edges of a leaf. Collective.
    CutMesh(const LevelSet &front, Bricks bricks, bool has_cathode, bool by_halves_ = false);

    std::pair<Vec3, Vec3> frame(const Octant &octant) const { return frame_of(octant, lattice); }

    /// Of a leaf whose voxels have these weights, and of a cut cell. A flat one depends on the top of the
    /// box.
    element::Tensor stiffness(const Octant &octant, const std::array<float, 64> &weights,
                              bool grounded_top) const;
    const element::Tensor &stiffness(const Cell &cell, bool grounded_top) const;

    /// The values at a cell's own nodes.
    element::Values values_in(const Cell &cell, const std::vector<double> &by_node) const;

    Lattice lattice;
    MPI_Comm comm;
    std::vector<Cell> cells;
    BlockList<Cut> cuts;

    /// Cell by cell.
    BlockList<WallSite> sites;

    /// Those of the quadratic elements, and those of the trilinear ones, with the place of each of the former
    /// among the latter, if it has one.
    Numbering unknowns;
    Numbering corners;
    std::vector<unsigned> corner_of;

  private:
    bool by_halves;

    /// Under an insulating top, the stiffness of those cuts that are flat, by their places.
    std::unordered_map<int, element::Tensor> flat_cuts;

    bool is_flat(const Octant &octant) const;

    /// These four are for the last cell. The first takes the wet part of each voxel.
    Cut &add_cut(const std::array<float, 64> &wet);

    /// Returns whether its top is open.
    bool cut_by_wall(const Bricks::Content &content, const Microstructure &metal, double applied_potential);

    /// Returns whether any of it is left.
    bool cut_by_lid(const Lid &lid);
    void add_passive_sites(const Bricks &bricks, const Lid &lid, const Microstructure &metal);

    bool is_under_a_hole(const Octant &octant, const Lid &lid) const;

    /// The cells list the nodes of the octree before, and their unknowns after.
    void number_unknowns(const Octree &octree, const std::vector<bool> &open);
  };
} // namespace pitfront
