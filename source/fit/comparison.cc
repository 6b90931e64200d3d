#include "comparison.h"

#include "input/statistics/median.h"

#include <set>

namespace pitfront::fit
{
  namespace
  {
    /// The relative noise of a run is about this over `Faces per pit`.
    constexpr double noise_by_faces = 0.006;

    /// A run is given up at this many times the greatest measured depth.
    constexpr double hopeless_depth = 20;

    /// The zero of a potential is a convention, so one near it is no more precise: the least size is RT/F.
    double size_of(const Observation &observation)
    {
      return std::max(std::abs(observation.value), observation.measure == Measure::potential ? 0.0257 : 0);
    }
  } // namespace

  Comparison::Comparison(const FitProblem &problem_, Runner runner_)
      : problem(problem_), base(problem_.case_with({})), ranges(problem_.keys.begin(), problem_.keys.end()),
        runner(std::move(runner_))
  {
    for (const Experiment &experiment : problem.experiments)
    {
      const Parameters own = experiment.settings.empty() ? base : problem.case_with(experiment.settings);
      const std::optional<double> depth = own.greatest_depth();
      ends.push_back({depth, own.load.exists() && own.load.assists_dissolution && depth == own.load.thickness,
                      own.cracking.exists()});
    }

    std::vector<double> shares;
    for (std::size_t e = 0; e < problem.experiments.size(); ++e)
      for (const Observation &observation : problem.experiments[e].observations)
      {
        rows.push_back({e, observation, observation.uncertainty});
        if (const double share = observation.uncertainty / size_of(observation); std::isfinite(share))
          shares.push_back(share);
      }

    const double usual_share = shares.empty() ? 1 : median(shares);
    for (Row &row : rows)
    {
      const bool is_stated = !std::isnan(row.deviation);
      if (!is_stated)
        row.deviation = usual_share * size_of(row.observation);
      unit = std::hypot(unit, std::max(size_of(row.observation) / row.deviation, is_stated ? 1.0 : 0.0));
    }
  }

  Vector Comparison::start() const
  {
    Vector position(ranges.size());
    for (Eigen::Index k = 0; k < position.size(); ++k)
      position[k] = ranges[k].position_of(problem.keys[k].start);
    return position;
  }

  std::vector<double> Comparison::values_at(const Vector &position) const
  {
    std::vector<double> values;
    for (Eigen::Index k = 0; k < position.size(); ++k)
      values.push_back(ranges[k].value_at(position[k]));
    return values;
  }

  std::vector<std::vector<Trace>> Comparison::run(const std::vector<Vector> &positions,
                                                  const std::vector<Request> &pattern) const
  {
    std::vector<Request> all;
    for (const Vector &position : positions)
      for (const Request &request : pattern)
        all.emplace_back(request).values = values_at(position);
    std::vector<Trace> traces = runner(all);
    std::vector<std::vector<Trace>> by_position(positions.size());
    for (std::size_t i = 0; i < traces.size(); ++i)
      by_position[i / pattern.size()].push_back(std::move(traces[i]));
    return by_position;
  }

  Model Comparison::model(std::vector<Request> pattern,
                          std::function<Vector(const std::vector<Trace> &)> outputs) const
  {
    return [this, pattern = std::move(pattern),
            outputs = std::move(outputs)](const std::vector<Vector> &positions)
    {
      std::vector<Vector> all;
      for (const std::vector<Trace> &traces : run(positions, pattern))
        all.push_back(outputs(traces));
      return all;
    };
  }

  std::vector<Request> Comparison::requests(Stage stage) const
  {
    const bool is_coarse =
        stage == Stage::coarse && coarse_faces(base.mesh.faces_per_pit) < base.mesh.faces_per_pit;
    std::vector<Request> pattern;
    for (const Experiment &experiment : problem.experiments)
    {
      std::set<double> times;
      double depth = 0, time_of_depth = 0;
      for (const Observation &observation : experiment.observations)
      {
        times.insert(observation.time);
        if (observation.measure == Measure::depth && observation.time > 0)
        {
          depth = std::max(depth, observation.value);
          time_of_depth = observation.time;
        }
      }
      const double stop_depth =
          depth > 0 ? hopeless_depth * depth * *times.rbegin() / time_of_depth : INFINITY;
      pattern.push_back({pattern.size(), {}, is_coarse, {times.begin(), times.end()}, stop_depth});
    }
    return pattern;
  }

  Vector Comparison::predictions(const std::vector<Request> &pattern, const std::vector<Trace> &traces) const
  {
    Vector predicted(rows.size());
    for (Eigen::Index i = 0; i < predicted.size(); ++i)
    {
      const Row &row = rows[i];
      const std::vector<double> &times = pattern[row.experiment].times;
      const auto at = std::lower_bound(times.begin(), times.end(), row.observation.time) - times.begin();
      predicted[i] = traces[row.experiment].at(at, row.observation.measure);
    }
    return predicted;
  }

  Vector Comparison::predictions(const Vector &position, Stage stage) const
  {
    const std::vector<Request> pattern = requests(stage);
    return predictions(pattern, run({position}, pattern)[0]);
  }

  Vector Comparison::residuals(const Vector &predicted, Stage stage) const
  {
    Vector result(predicted.size());
    for (Eigen::Index i = 0; i < result.size(); ++i)
    {
      const auto &[measure, time, value, uncertainty] = rows[i].observation;
      const bool in_logarithms =
          measure != Measure::potential &&
          (std::isnan(uncertainty) || (stage == Stage::coarse && value > 3 * uncertainty));
      // A pit that has repassivated gives no current at all.
      const double difference =
          in_logarithms ? value * std::log(std::max(predicted[i] / value, 1e-12)) : predicted[i] - value;
      result[i] = difference / rows[i].deviation;
    }
    return result;
  }

  LeastSquares Comparison::least_squares(Stage stage) const
  {
    const std::vector<Request> pattern = requests(stage);
    const auto outputs = [this, stage, pattern](const std::vector<Trace> &traces)
    { return residuals(predictions(pattern, traces), stage); };
    const int faces = base.mesh.faces_per_pit;
    LeastSquares result{model(pattern, outputs), unit,
                        noise_by_faces / (stage == Stage::coarse ? coarse_faces(faces) : faces),
                        Vector(ranges.size()), Vector(ranges.size())};
    for (Eigen::Index k = 0; k < result.longest_move.size(); ++k)
    {
      result.longest_difference[k] = std::min(0.15, ranges[k].distance_of(1.3));
      result.longest_move[k] = std::min(0.4, ranges[k].distance_of(10));
    }
    return result;
  }

  ErrorModel Comparison::error_model(const Vector &position) const
  {
    ErrorModel errors;
    errors.is_absolute = std::none_of(rows.begin(), rows.end(),
                                      [](const Row &row) { return std::isnan(row.observation.uncertainty); });
    for (std::size_t i = 0; i < rows.size(); ++i)
      errors.follows.push_back(i > 0 && rows[i].experiment == rows[i - 1].experiment &&
                               rows[i].observation.measure == rows[i - 1].observation.measure);

    // The mouth is singular, so count on first order only.
    const double faces = base.mesh.faces_per_pit, coarse = coarse_faces(base.mesh.faces_per_pit);
    errors.bias = (residuals(predictions(position, Stage::coarse), Stage::fine) -
                   residuals(predictions(position, Stage::fine), Stage::fine)) *
                  (coarse / std::max(faces - coarse, coarse));
    return errors;
  }
} // namespace pitfront::fit
