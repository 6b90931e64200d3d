#pragma once

#include <pitfront/front/box.h>
#include <pitfront/input/sections/mesh.h>
#include <pitfront/material/cathode.h>
#include <pitfront/mesh/headroom.h>

namespace pitfront
{
  /**
   * The paper's monitor function M = 1 + mu1 / sqrt(1 + mu2^2 d^2) of the distance d to the pit walls, held
   * as the edge length h ~ 1 / sqrt(M) that it asks for. Two things extend it to a field of unequal pits:
   * each wall asks for edges in proportion to its own scale, and the strictest wins; and more than five
   * scales away, edges grow with the distance. Within five scales of one pit it is the paper's function.
   */
  class Monitor
  {
  public:
    /// A semicircular pit gets `faces` edges along its wall. A junction that lies on the passive surface
    /// counts as a small wall. Collective.
    Monitor(const FrontManifold &manifold, const Box &box, const MeshSettings &parameters, double faces,
            const std::vector<Junction> &junctions = {});

    /// h at a point, in um.
    double size(Vec2 point) const;

    /// h^2 and its derivatives.
    Jet squared_size(Vec2 point) const;

    /// M where the edge length is h. It is 1 + mu1 on the wall of the largest pit.
    double density(double h) const { return (1 + mu1) * std::pow(wall_ratio * largest_scale() / h, 2); }

    /// The distance to the nearest wall, and the scale of the pit there; infinite when there is none.
    std::pair<double, double> nearest_wall(Vec2 point) const;

    double largest_scale() const { return scales[1].high; }
    double smallest_wall_size() const { return std::min(least_cap, wall_ratio * scales[1].low); }

  private:
    struct Range
    {
      double low = 0;
      double high = 0;
    };

    /// h^2 at a distance from a wall; a lower bound if its scale is only known to lie in a range.
    double squared_size_at(double distance, Range scale) const;
    SegmentTree::Minimum strictest(Vec2 point) const;

    /// The square of the length that a film allows for its distance from the walls.
    Jet along_film(Vec2 point) const;

    /// The bound on h^2, if it is below `wanted`.
    std::optional<Jet> cap(Vec2 point, double wanted) const;

    double mu1;
    std::optional<double> mu2;
    double wall_ratio;
    double far_slope;

    /// No edge is asked to be longer than a part of the box's width, or than the headroom. Neither is below
    /// `least_cap`.
    double width_cap;
    Headroom headroom;
    double least_cap;

    /// In a film under air, an edge that is far from the walls may still be this long. Otherwise it is 0.
    double film_cap;

    /// For each node of the tree.
    std::vector<Range> scales;
    SegmentTree walls;
  };
} // namespace pitfront
