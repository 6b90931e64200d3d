#include <pitfront/front/mouths.h>
#include <pitfront/front/pits.h>
#include <pitfront/simulation/step_error.h>

#include <map>

namespace pitfront
{
  namespace
  {
    /// The first part has the wall -1 if that has faces before it, and the others 0.
    std::vector<StepError::Part> compare_share(const FrontManifold &manifold, const Microstructure &metal,
                                               const Drives &predictor, const Drives &solution,
                                               const std::set<PitId> &upset)
    {
      const FrontShare share = manifold.share();
      const Front &front = share.markers;
      const std::vector<Condition> predicted = drive_for(front, predictor).conditions(front, manifold.time());
      const Front by_arc = labelled(front, share.start);
      const std::vector<Condition> solved = drive_for(by_arc, solution).conditions(by_arc, manifold.time());

      std::vector<StepError::Part> found;
      for (const Wall &wall : walls_of(front))
      {
        StepError::Part sums{wall.first < share.first ? -1 : 0};
        sums.pit = front[wall.first].pit;
        for (std::size_t i = std::max(wall.first, share.first); i < std::min(wall.last, share.last); ++i)
        {
          const Grain &grain = grain_behind(front, i, metal);
          const double length = norm(face(front, i));
          const Vec2 normal = (1 / length) * turned_right(face(front, i));
          const std::size_t marker = i + 1 == wall.last ? i + 1 : i;
          const double speed = solved[marker].speed(grain, normal);
          const double difference = std::abs(speed - predicted[marker].speed(grain, normal));
          const double scale = front[marker].scale;

          sums.add(speed, difference, length / scale, scale, length, upset.count(sums.pit) > 0);
          if (is_mouth(front, marker))
            sums.at_mouth = std::max(sums.at_mouth, difference / scale);
        }
        if (sums.weights > 0)
          found.push_back(sums);
      }
      return found;
    }
  } // namespace

  void StepError::Part::add(double speed, double difference, double weight, double scale, double area,
                            bool upset)
  {
    squares += std::pow(difference / scale, 2) * weight;
    weights += weight;
    rate += speed * area;

    // Linear interpolation errs by V'' dt^2 / 8, but across a kink by as much as the prediction does.
    rate_error += (upset ? 1 : 1.0 / 8) * difference * area;
    fastest = std::max(fastest, speed);
    largest = std::max(largest, scale);
    smallest = std::min(smallest, scale);
  }

  StepError::StepError(const FrontManifold &wall, const Microstructure &metal, const Drives &predicted,
                       const Drives &solved, double dt, const std::set<PitId> &upset)
  {
    std::vector<Part> parts;
    mpi::together(wall.comm(), [&] { parts = compare_share(wall, metal, predicted, solved, upset); });
    parts = mpi::all_gather(parts, wall.comm());
    for (std::size_t n = 1; n < parts.size(); ++n)
      parts[n].wall += parts[n - 1].wall + 1;
    *this = StepError(parts, dt);
  }

  StepError::StepError(const std::vector<Part> &parts, double dt)
  {
    Part all;
    std::map<long, Part> walls;
    std::map<PitId, double> rates;
    for (const Part &part : parts)
    {
      rates[part.pit] += part.rate;
      walls[part.wall].squares += part.squares;
      walls[part.wall].weights += part.weights;
      position = std::max(position, part.at_mouth);
      all.rate += part.rate;
      all.rate_error += part.rate_error;
      all.fastest = std::max(all.fastest, part.fastest);
      all.largest = std::max(all.largest, part.largest);
      all.smallest = std::min(all.smallest, part.smallest);
    }
    for (const auto &entry : walls)
      position = std::max(position, std::sqrt(entry.second.squares / entry.second.weights));
    pits = rates.size();
    for (const auto &[pit, rate] : rates)
      if (rate == 0)
        still.insert(pit);

    // With steps of one size, the prediction errs by V'' dt^2, and the trapezoidal rule by V'' dt^3 / 12. A
    // step that has grown gets more of the error, hence 6 for 12.
    position *= dt / 6;
    current = all.rate > 0 ? all.rate_error / all.rate : 0;
    slow_time = all.fastest > 0 ? all.largest / all.fastest : std::numeric_limits<double>::infinity();
    fast_time = all.fastest > 0 ? all.smallest / all.fastest : std::numeric_limits<double>::infinity();
  }
} // namespace pitfront
