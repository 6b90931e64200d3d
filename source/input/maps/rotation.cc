#include <pitfront/input/maps/rotation.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /**
     * The symmetries of a cube are the quaternions with one, two or four components of equal size and the
     * rest zero. So the nearest to any rotation keeps the signs of its one, two or four largest components.
     */
    Rotation nearest_symmetry(const Rotation &r)
    {
      const std::array<double, 4> c = {r.w, r.x, r.y, r.z};
      std::array<std::size_t, 4> order = {0, 1, 2, 3};
      std::sort(order.begin(), order.end(), [&](auto a, auto b) { return std::abs(c[a]) > std::abs(c[b]); });
      const auto size = [&](std::size_t rank) { return std::abs(c[order[rank]]); };
      const double one = size(0), two = (size(0) + size(1)) / std::sqrt(2.0),
                   four = (size(0) + size(1) + size(2) + size(3)) / 2;
      const std::size_t kept = one >= std::max(two, four) ? 1 : two >= four ? 2 : 4;
      std::array<double, 4> s = {};
      for (std::size_t rank = 0; rank < kept; ++rank)
        s[order[rank]] = std::copysign(1 / std::sqrt(kept), c[order[rank]]);
      return {s[0], s[1], s[2], s[3]};
    }
  } // namespace

  Rotation normalised(const Rotation &r)
  {
    const double length = std::sqrt(r.w * r.w + r.x * r.x + r.y * r.y + r.z * r.z);
    return {r.w / length, r.x / length, r.y / length, r.z / length};
  }

  Direction rotated(const Direction &d, const Rotation &r)
  {
    const Rotation turned = r * Rotation{0, d[0], d[1], d[2]} * inverse(r);
    return {turned.x, turned.y, turned.z};
  }

  Rotation from_bunge(double phi1, double capital_phi, double phi2)
  {
    const double c = std::cos(capital_phi / 2), s = std::sin(capital_phi / 2);
    const double sum = (phi1 + phi2) / 2, difference = (phi1 - phi2) / 2;
    return {c * std::cos(sum), s * std::cos(difference), s * std::sin(difference), c * std::sin(sum)};
  }

  Rotation nearest_equivalent(const Rotation &orientation, const Rotation &target)
  {
    // Within 45 degrees no other is nearer, and most points of a grain are.
    constexpr double surely_nearest = 0.924;
    const Rotation between = inverse(orientation) * target;
    return between.w > surely_nearest ? orientation : orientation * nearest_symmetry(between);
  }

  double cubic_closeness(const Rotation &a, const Rotation &b)
  {
    return (inverse(nearest_equivalent(a, b)) * b).w;
  }
} // namespace pitfront
