#include <pitfront/front/mouths.h>
#include <pitfront/front/pits.h>
#include <pitfront/simulation/step_error.h>

#include <limits>

namespace pitfront
{
  StepError::StepError(const Front &front, const Microstructure &metal,
                       const std::vector<Condition> &predicted, const std::vector<Condition> &solved,
                       double dt, const std::set<PitId> &upset)
  {
    double total = 0;
    double total_difference = 0;
    double fastest = 0;
    double largest = 0;
    double smallest = std::numeric_limits<double>::infinity();
    for (const Wall &wall : walls_of(front))
    {
      // Linear interpolation errs by V'' dt^2 / 8, but across a kink by as much as the prediction does.
      const double share = upset.count(front[wall.first].pit) > 0 ? 1 : 1.0 / 8;
      double squares = 0;
      double faces = 0;
      for (std::size_t i = wall.first; i < wall.last; ++i)
      {
        const Grain &grain = grain_behind(front, i, metal);
        const double length = norm(face(front, i));
        const Vec2 normal = (1 / length) * turned_right(face(front, i));
        const std::size_t marker = i + 1 == wall.last ? i + 1 : i;
        const double speed = solved[marker].speed(grain, normal);
        const double difference = std::abs(speed - predicted[marker].speed(grain, normal));
        const double scale = front[marker].scale;

        squares += std::pow(difference / scale, 2) * length / scale;
        faces += length / scale;
        if (is_mouth(front, marker))
          position = std::max(position, difference / scale);
        total += speed * length;
        total_difference += share * difference * length;
        fastest = std::max(fastest, speed);
        largest = std::max(largest, scale);
        smallest = std::min(smallest, scale);
      }
      position = std::max(position, std::sqrt(squares / faces));
    }

    // With steps of one size, the prediction errs by V'' dt^2, and the trapezoidal rule by V'' dt^3 / 12. A
    // step that has grown gets more of the error, hence 6 for 12.
    position *= dt / 6;
    current = total > 0 ? total_difference / total : 0;
    slow_time = fastest > 0 ? largest / fastest : std::numeric_limits<double>::infinity();
    fast_time = fastest > 0 ? smallest / fastest : std::numeric_limits<double>::infinity();
  }
} // namespace pitfront
