#include <pitfront/front/mouths.h>
#include <pitfront/front/pits.h>
#include <pitfront/simulation/step_error.h>

#include <limits>

namespace pitfront
{
  namespace
  {
    /// What the faces of one wall on one rank add to the error.
    struct Sums
    {
      /// Whether the wall has faces before these.
      bool continues = false;

      /// The squared differences of speed, and their weights, in units of the scale.
      double squares = 0;
      double faces = 0;
      double at_mouth = 0;

      /// The area that is swept in a second, and its error.
      double rate = 0;
      double rate_error = 0;

      double fastest = 0;
      double largest = 0;
      double smallest = std::numeric_limits<double>::infinity();
    };

    std::vector<Sums> compare_share(const FrontManifold &manifold, const Microstructure &metal,
                                    const Drives &predictor, const Drives &solution,
                                    const std::set<PitId> &upset)
    {
      const FrontShare share = manifold.share();
      const Front &front = share.markers;
      const std::vector<Condition> predicted = drive_for(front, predictor).conditions(front, manifold.time());
      const Front by_arc = labelled(front, share.start);
      const std::vector<Condition> solved = drive_for(by_arc, solution).conditions(by_arc, manifold.time());

      std::vector<Sums> found;
      for (const Wall &wall : walls_of(front))
      {
        // Linear interpolation errs by V'' dt^2 / 8, but across a kink by as much as the prediction does.
        const double part = upset.count(front[wall.first].pit) > 0 ? 1 : 1.0 / 8;
        Sums sums{wall.first < share.first};
        for (std::size_t i = std::max(wall.first, share.first); i < std::min(wall.last, share.last); ++i)
        {
          const Grain &grain = grain_behind(front, i, metal);
          const double length = norm(face(front, i));
          const Vec2 normal = (1 / length) * turned_right(face(front, i));
          const std::size_t marker = i + 1 == wall.last ? i + 1 : i;
          const double speed = solved[marker].speed(grain, normal);
          const double difference = std::abs(speed - predicted[marker].speed(grain, normal));
          const double scale = front[marker].scale;

          sums.squares += std::pow(difference / scale, 2) * length / scale;
          sums.faces += length / scale;
          if (is_mouth(front, marker))
            sums.at_mouth = std::max(sums.at_mouth, difference / scale);
          sums.rate += speed * length;
          sums.rate_error += part * difference * length;
          sums.fastest = std::max(sums.fastest, speed);
          sums.largest = std::max(sums.largest, scale);
          sums.smallest = std::min(sums.smallest, scale);
        }
        if (sums.faces > 0)
          found.push_back(sums);
      }
      return found;
    }
  } // namespace

  StepError::StepError(const FrontManifold &wall, const Microstructure &metal, const Drives &predicted,
                       const Drives &solved, double dt, const std::set<PitId> &upset)
  {
    std::vector<Sums> parts;
    mpi::together(wall.comm(), [&] { parts = compare_share(wall, metal, predicted, solved, upset); });
    parts = mpi::all_gather(parts, wall.comm());

    Sums all;
    for (auto part = parts.begin(); part != parts.end(); ++part)
    {
      all.squares = part->squares + (part->continues ? all.squares : 0);
      all.faces = part->faces + (part->continues ? all.faces : 0);
      if (part + 1 == parts.end() || !part[1].continues)
        position = std::max(position, std::sqrt(all.squares / all.faces));
      position = std::max(position, part->at_mouth);
      all.rate += part->rate;
      all.rate_error += part->rate_error;
      all.fastest = std::max(all.fastest, part->fastest);
      all.largest = std::max(all.largest, part->largest);
      all.smallest = std::min(all.smallest, part->smallest);
    }

    // With steps of one size, the prediction errs by V'' dt^2, and the trapezoidal rule by V'' dt^3 / 12. A
    // step that has grown gets more of the error, hence 6 for 12.
    position *= dt / 6;
    current = all.rate > 0 ? all.rate_error / all.rate : 0;
    slow_time = all.fastest > 0 ? all.largest / all.fastest : std::numeric_limits<double>::infinity();
    fast_time = all.fastest > 0 ? all.smallest / all.fastest : std::numeric_limits<double>::infinity();
  }
} // namespace pitfront
