#include <pitfront/electrolyte/estimate.h>
#include <pitfront/front/pits.h>

namespace pitfront
{
  Profile estimate_potential(const Front &front, const Box &box, const Microstructure &metal,
                             double conductivity, double applied_potential)
  {
    const std::vector<Wall> walls = walls_of(front);
    const std::vector<double> arcs = arc_lengths(front);
    double wall_area = 0;
    for (const Wall &wall : walls)
      for (std::size_t i = wall.first; i < wall.last; ++i)
        wall_area += norm(face(front, i)) * box.thickness(front[i].position.x);
    const double coverage = wall_area / (box.width() * box.thickness((box.left + box.right) / 2));

    Profile potential;
    for (const Wall &wall : walls)
    {
      // The current leaves its own pit, and then crosses the box together with that of the others.
      const std::size_t middle = (wall.first + wall.last) / 2;
      const double resistance = 1e-6 * (1.8 * front[middle].scale + coverage * box.height) / conductivity;
      const Grain &grain = grain_behind(front, middle, metal);
      const Vec2 normal = face_normal(front, middle);
      const auto too_low = [&](double phi)
      { return phi < resistance * grain.current_density(applied_potential - phi, normal).value; };

      double low = 0;
      double high = 1e-3;
      while (too_low(high) && high < 1e6)
        low = std::exchange(high, 2 * high);
      for (int k = 0; k < 40; ++k)
        (too_low((low + high) / 2) ? low : high) = (low + high) / 2;
      potential.append(arcs[wall.first], low);
      potential.append(arcs[wall.last], low);
    }
    return potential;
  }
} // namespace pitfront
