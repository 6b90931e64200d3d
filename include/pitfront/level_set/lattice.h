#pragma once

#include <pitfront/base/vec3.h>
#include <pitfront/input/sections/domain.h>

namespace pitfront
{
  /// Of a node of the lattice: i counts along x, j downwards from y = 0, and k along z.
  struct Node
  {
    int i = 0;
    int j = 0;
    int k = 0;
  };

  /// How a lattice departs from the one that its parameters ask for.
  struct Grading
  {
    /// Checkpoints of format 1 lie on roots whose size takes no account of `Faces per pit`.
    bool stretches_roots = true;

    /// By this many levels, on the same roots.
    int coarser_by = 0;

    /// Checkpoints without this flag lie on up to 16 times as many roots, if the electrolyte is a thin film.
    bool widens_roots = true;
  };

  /**
   * The box of a run in three dimensions, tiled with nearly cubic roots. A voxel of level n is a root halved
   * n times, and each pit is followed on the level that suits its size. Levels alone would follow `Faces per
   * pit` in steps of two, so the size of the roots makes up the difference.
   */
  class Lattice
  {
  public:
    /// A root has four voxels along each edge at least, as a cell of the octree does.
    static constexpr int coarsest = 2;

    /// The roots are made small enough for a pit of the `least_scale`, in um, if not too many are needed.
    Lattice(const DomainSettings &domain, int faces_per_pit, double cover_thickness = 0,
            double least_scale = HUGE_VAL, Grading grading_ = {});

    /// Whether the finest level is enough for a pit of this scale.
    bool resolves(double scale) const { return voxel(finest).y * voxels_per_scale <= 2 * scale; }

    /// Its edges, in um. Distances on a level are counted in units of the vertical one.
    Vec3 voxel(int level) const { return (1.0 / (1 << level)) * root; }

    /// The nodes of a level run from 0 to these.
    int last_i(int level) const { return roots_x << level; }
    int last_k(int level) const { return roots_z << level; }

    /// The point with these i, j and k, which need not be whole, and the reverse.
    Vec3 position(int level, Vec3 indices) const;
    Vec3 position(int level, Node node) const { return position(level, Vec3(node.i, node.j, node.k)); }
    Vec3 indices(int level, Vec3 position) const;

    /// The coarsest level that resolves a pit of this scale, in um.
    int level_for(double scale) const;

    /// How many voxels the scale of a pit spans at least. A leaf of the octree is as large as four of those.
    double voxels_per_scale = 0;

    /// A coarse front gets this many times more, since edges and grain boundaries need a few in any case.
    double surplus = 1;

    Grading grading;

    int roots_x = 1;
    int roots_z = 1;
    int finest = 0;
    Vec3 root;

    /// Above y = 0 the roots are stretched to fill the height.
    int roots_above = 1;
    double height = 0;

    /// Down to this level, a cell above y = 0 keeps the whole height of a thin film, and is halved only in
    /// plan.
    int film_level = 0;

    /// How many cells of a level fill that height.
    int layers_above(int level) const { return roots_above << std::max(0, level - film_level); }

    /// Where i, j and k are zero: on the surface, or on the underside of a cover.
    Vec3 corner;

  private:
    /// Chooses roots that are about this large.
    void tile(double width, double length, double wanted);

    /// Makes them smaller by a factor, give or take powers of two.
    void stretch(double width, double length, double factor);

    double largest_scale = 0;
  };
} // namespace pitfront
