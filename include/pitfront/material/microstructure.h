#pragma once

#include <pitfront/material/grain.h>

#include <memory>
#include <optional>
#include <vector>

namespace pitfront
{
  /// A straight piece of a grain boundary.
  struct GrainBoundary
  {
    Vec2 point;

    /// A unit vector, in either sense.
    Vec2 tangent;
  };

  /// Which grain lies where in the metal.
  class Microstructure
  {
  public:
    virtual ~Microstructure() = default;

    /// Defined at every point of the plane. Two points lie in one grain if they give the same object.
    virtual const Grain &grain_at(Vec2 point) const = 0;

    /// The boundary by which the segment from a to b leaves the grain of a. The two lie in different grains.
    virtual GrainBoundary boundary_between(Vec2 a, Vec2 b) const = 0;

    /// False if there is only one grain, which spares the search for boundaries.
    virtual bool has_boundaries() const { return true; }
  };

  /// Grains side by side, parted by vertical boundaries. Homogeneous metal is one such grain.
  class Columns final : public Microstructure
  {
  public:
    /// There is one grain more than there are interfaces, whose x rises.
    Columns(std::vector<Grain> grains_, std::vector<double> interfaces_);

    const Grain &grain_at(Vec2 point) const override;
    GrainBoundary boundary_between(Vec2 a, Vec2 b) const override;
    bool has_boundaries() const override { return !interfaces.empty(); }

  private:
    std::size_t column_at(double x) const;

    std::vector<Grain> grains;
    std::vector<double> interfaces;
  };

  /// The metal that the parameters describe. A law passed in `kinetics` takes the place of theirs.
  std::shared_ptr<const Microstructure> make_microstructure(const Parameters &parameters,
                                                            std::shared_ptr<const Kinetics> kinetics = {});
} // namespace pitfront
