#pragma once

#include <pitfront/fit/runs.h>
#include <pitfront/input/fit/range.h>

#include "uncertainty.h"

namespace pitfront::fit
{
  /**
   * Sets runs against the measurements, which it counts through all experiments. A value with an uncertainty
   * has the residual (model - value) / uncertainty, and one without has ln(model / value).
   */
  class Comparison
  {
  public:
    enum class Stage
    {
      /// A coarse mesh, and logarithms wherever they exist: rates are exponential in most keys.
      coarse,
      fine
    };

    /// What may end the life of a part.
    struct Ends
    {
      /// That of Parameters::greatest_depth().
      std::optional<double> depth;

      /// Whether that is the back face, and the load acts on the growth, so that no run can go beyond it.
      bool is_barrier = false;
      bool may_crack = false;
    };

    Comparison(const FitProblem &problem_, Runner runner_);

    Vector start() const;
    std::vector<double> values_at(const Vector &position) const;

    /// Runs each of `pattern` with the values of each position.
    std::vector<std::vector<Trace>> run(const std::vector<Vector> &positions,
                                        const std::vector<Request> &pattern) const;

    /// Makes one vector of the runs of each position. It refers to this object.
    Model model(std::vector<Request> pattern,
                std::function<Vector(const std::vector<Trace> &)> outputs) const;

    /// For each experiment, the run that reaches its measurements and no more.
    std::vector<Request> requests(Stage stage) const;

    /// The model's value for each measurement, from runs whose times include theirs.
    Vector predictions(const std::vector<Request> &pattern, const std::vector<Trace> &traces) const;
    Vector predictions(const Vector &position, Stage stage) const;
    Vector residuals(const Vector &predicted, Stage stage) const;

    /// It refers to this object.
    LeastSquares least_squares(Stage stage) const;

    /// The bias comes from the runs of both stages at this position.
    ErrorModel error_model(const Vector &position) const;

    /// The root mean square of the residuals, as a share of the measured values.
    double relative_misfit(const Vector &residuals) const { return residuals.norm() / unit; }

    const FitProblem &problem;
    const Parameters base;

    /// Of each experiment.
    std::vector<Ends> ends;
    std::vector<SearchRange> ranges;

  private:
    struct Row
    {
      std::size_t experiment;
      Observation observation;

      /// Stated, or assumed.
      double deviation;
    };

    Runner runner;
    std::vector<Row> rows;
    double unit = 0;
  };
} // namespace pitfront::fit
