#pragma once

#include <pitfront/front/front.h>

#include <deal.II/grid/manifold.h>

#include <memory>
#include <vector>

namespace pitfront
{
  /**
   * The front as the mesh sees it: a curve charted by its arc length. It says where the boundary nodes of the
   * moving mesh belong, and where refinement puts new ones.
   */
  class FrontManifold final : public dealii::ChartManifold<2, 2, 1>
  {
  public:
    explicit FrontManifold(Front front_);

    const Front &front() const { return markers; }

    /// The arc length of each marker.
    const std::vector<double> &arcs() const { return marker_arcs; }

    double length() const { return marker_arcs.back(); }

    /// The face of the front that holds an arc length; the first or the last beyond the ends.
    std::size_t face_at(double arc) const;

    Vec2 point(double arc) const;

    /// The anticlockwise turn between the chord of length `reach` that ends at `from` and the one that starts
    /// at `to`. Beyond a side wall the front goes on as its mirror image.
    double turn(double from, double to, double reach) const;

    dealii::Point<2> push_forward(const dealii::Point<1> &arc) const override;
    dealii::DerivativeForm<1, 1, 2> push_forward_gradient(const dealii::Point<1> &arc) const override;

    /// The arc length of the nearest point. This searches the whole front.
    dealii::Point<1> pull_back(const dealii::Point<2> &point) const override;

    std::unique_ptr<dealii::Manifold<2, 2>> clone() const override;

  private:
    Front markers;
    std::vector<double> marker_arcs;
  };
} // namespace pitfront
