#include <pitfront/input/particles/polygon.h>
#include <pitfront/material/microstructure.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    constexpr int halvings = 6;

    /// How far along a segment, from 0 to 1, the metal stops being like a grain.
    double exit_along(const Microstructure &metal, const Grain &grain, Vec3 start, Vec3 way)
    {
      double part = 0.5;
      for (int halving = 1; halving <= halvings; ++halving)
        part += (grain.is_like(metal.grain_in_space(start + part * way)) ? 0.5 : -0.5) / (1 << halving);
      return part;
    }
  } // namespace

  GrainSides Microstructure::sides_near(Vec3 point, double reach) const
  {
    GrainSides sides{&grain_in_space(point)};
    std::size_t axis = 0;
    for (std::size_t probe = 0; probe < 6 && has_boundaries(); ++probe)
    {
      Vec3 way;
      way[probe / 2] = probe % 2 == 0 ? reach : -reach;
      if (sides.grain->is_like(grain_in_space(point + way)))
        continue;
      if (const double part = exit_along(*this, *sides.grain, point, way); part * reach < sides.distance)
      {
        const Grain &beyond = grain_in_space(point + (part + 0.5 / (1 << halvings)) * way);
        sides = {sides.grain, &beyond, (1 / reach) * way, part * reach};
        axis = probe / 2;
      }
    }
    if (sides.beyond == nullptr)
      return sides;

    // The slopes of the boundary, from where it crosses four lines beside the probe.
    const Vec3 start = point + (sides.distance - reach / 2) * sides.normal, way = reach * sides.normal;
    for (const std::size_t other : {(axis + 1) % 3, (axis + 2) % 3})
    {
      Vec3 aside;
      aside[other] = reach / 2;
      sides.normal[other] = exit_along(*this, *sides.grain, start - aside, way) -
                            exit_along(*this, *sides.grain, start + aside, way);
    }
    sides.distance /= norm(sides.normal);
    sides.normal = unit(sides.normal);
    return sides;
  }

  const std::vector<std::vector<Vec2>> &Microstructure::voids() const
  {
    static const std::vector<std::vector<Vec2>> none;
    return none;
  }

  const std::vector<Solid> &Microstructure::voids_in_space() const
  {
    static const std::vector<Solid> none;
    return none;
  }

  double Microstructure::feature_size() const
  {
    return std::numeric_limits<double>::infinity();
  }

  std::vector<Region> Microstructure::regions(Vec2, Vec2) const
  {
    return {};
  }

  Columns::Columns(std::vector<Grain> grains_, std::vector<double> interfaces_)
      : grains(std::move(grains_)), interfaces(std::move(interfaces_))
  {
    for (std::size_t g = 0; g < grains.size(); ++g)
      grains[g].number = static_cast<int>(g) + 1;
  }

  std::size_t Columns::column_at(double x) const
  {
    return static_cast<std::size_t>(std::upper_bound(interfaces.begin(), interfaces.end(), x) -
                                    interfaces.begin());
  }

  const Grain &Columns::grain_at(Vec2 point) const
  {
    return grains[column_at(point.x)];
  }

  GrainBoundary Columns::boundary_between(Vec2 a, Vec2 b) const
  {
    const double x = interfaces[column_at(a.x) - (b.x < a.x ? 1 : 0)];
    return {{x, a.y}, {0, 1}};
  }

  GrainSides Columns::sides_near(Vec3 point, double reach) const
  {
    const std::size_t home = column_at(point.x);
    GrainSides sides{&grains[home]};
    const auto offer = [&](std::size_t column, double towards, double distance)
    {
      if (distance < sides.distance && !grains[home].is_like(grains[column]))
        sides = {sides.grain, &grains[column], {towards, 0, 0}, distance};
    };
    for (std::size_t n = home; n < interfaces.size() && interfaces[n] - point.x <= reach; ++n)
      offer(n + 1, 1, interfaces[n] - point.x);
    for (std::size_t n = home; n-- > 0 && point.x - interfaces[n] <= reach;)
      offer(n, -1, point.x - interfaces[n]);
    return sides;
  }

  bool Columns::is_plain_within(Vec3 point, double reach) const
  {
    return sides_near(point, reach).beyond == nullptr;
  }

  std::vector<Region> Columns::regions(Vec2 low, Vec2 high) const
  {
    std::vector<Region> result;
    high.y = std::min(high.y, 0.0);
    if (low.y >= high.y || (interfaces.empty() && !grains[0].orientation))
      return result;
    for (std::size_t g = 0; g < grains.size(); ++g)
    {
      const double left = g == 0 ? low.x : std::max(low.x, interfaces[g - 1]);
      const double right = g == interfaces.size() ? high.x : std::min(high.x, interfaces[g]);
      if (left < right)
        result.push_back(grain_region(rectangle({left, low.y}, {right, high.y}), grains[g], g + 1));
    }
    return result;
  }
} // namespace pitfront
