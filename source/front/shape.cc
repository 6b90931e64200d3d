#include <pitfront/front/shape.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// Just inside the metal, so that a face that lies on a grain boundary belongs to the grain behind it.
    Vec2 point_behind(const Front &front, std::size_t i, double fraction)
    {
      const Vec2 along = face(front, i);
      return front[i].position + fraction * along + 0.02 * turned_right(along);
    }

    /// The monotonised central limiter.
    double limited(double a, double b)
    {
      if (a * b <= 0)
        return 0;
      return std::copysign(std::min({2 * std::abs(a), 2 * std::abs(b), std::abs(a + b) / 2}), a);
    }

    /// The angle between two unit vectors. Most are so close that a short series is exact to rounding.
    double turn_between(Vec2 a, Vec2 b)
    {
      const double sine = cross(a, b);
      if (std::abs(sine) < 0.06 && dot(a, b) > 0)
        return sine * (1 + sine * sine * (1.0 / 6 + sine * sine * 3 / 40));
      return angle_between(a, b);
    }
  } // namespace

  const Grain &grain_behind(const Front &front, std::size_t face_index, const Microstructure &metal,
                            double fraction)
  {
    return metal.grain_at(point_behind(front, face_index, fraction));
  }

  GrainBoundary boundary_behind(const Front &front, const Microstructure &metal, std::size_t first_face,
                                double first_fraction, std::size_t second_face, double second_fraction)
  {
    return metal.boundary_between(point_behind(front, first_face, first_fraction),
                                  point_behind(front, second_face, second_fraction));
  }

  void Shape::measure(const Front &front, const Microstructure &metal)
  {
    const Grain *only = metal.has_boundaries() ? nullptr : &metal.grain_at({});
    grain.assign(front.size() - 1, nullptr);
    for (std::size_t i = 0; i < grain.size(); ++i)
      if (is_wall(front, i))
        grain[i] = only != nullptr ? only : &grain_behind(front, i, metal);
    update(front);
  }

  void Shape::update(const Front &front)
  {
    const std::size_t faces = front.size() - 1;
    length.resize(faces);
    normal.resize(faces);
    for (std::size_t i = 0; i < faces; ++i)
    {
      const Vec2 along = face(front, i);
      length[i] = norm(along);
      normal[i] = length[i] > 0 ? (1 / length[i]) * turned_right(along) : Vec2{0, -1};
    }

    turn.assign(faces + 1, 0.0);
    for (std::size_t i = 1; i < faces; ++i)
      turn[i] = turn_between(normal[i - 1], normal[i]);

    // Beside a kink or a junction, the curvature of a face comes from the next two markers on its other side.
    const auto smooth = [&](std::size_t i)
    { return i < faces && !is_junction(i) && std::abs(turn[i]) < kink_turn; };
    const auto at = [&](std::size_t i)
    { return smooth(i) ? 2 * turn[i] / (length[i - 1] + length[i]) : 0.0; };
    curvature.resize(faces);
    for (std::size_t i = 0; i < faces; ++i)
    {
      if (smooth(i) && smooth(i + 1))
        curvature[i] = limited(at(i), at(i + 1));
      else if (smooth(i))
        curvature[i] = limited(at(i), at(i - 1));
      else
        curvature[i] = limited(at(i + 1), at(i + 2));
    }
  }
} // namespace pitfront
