#pragma once

#include "bands.h"
#include "comparison.h"

namespace pitfront::fit
{
  /// Runs of the best values and their neighbours to `End time`, or to the time of perforation.
  class Forecast
  {
  public:
    Forecast(const Comparison &comparison_, const Linearization &best);

    /// The Jacobian of the residuals as these runs give it, from other steps than those of the search.
    const Matrix &second_jacobian() const { return jacobian; }

    /// Adds the experiments, their series without points, their cracks, and findings.
    void describe(const Uncertainty &uncertainty, FitResults &results) const;

  private:
    /// A stretch of `response`, with a row for each time of its experiment.
    struct Curve
    {
      std::size_t experiment;
      Measure measure;
      Eigen::Index first;
    };

    void plan();
    Vector outputs(const std::vector<Trace> &traces) const;

    const Comparison &comparison;
    Vector position;
    std::vector<Request> pattern;
    std::vector<Curve> curves;

    /// For each experiment: when the best run reaches the depth, if it does, and why it ends early.
    std::vector<double> perforations;
    std::vector<std::string> failures;

    /// The residuals, and then the curves.
    Response response;
    Matrix jacobian;
  };
} // namespace pitfront::fit
