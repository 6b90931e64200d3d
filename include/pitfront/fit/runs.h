#pragma once

#include <pitfront/input/fit/problem.h>

#include <limits>

namespace pitfront::fit
{
  /// What a run does about the rules of `Cracking`.
  enum class Cracks
  {
    ignored,

    /// It gives the time of the first crack, and the nearness to one at each of its times.
    followed,

    /// The same, and it ends there.
    end_it
  };

  /// One run that a fit asks for.
  struct Request
  {
    std::size_t experiment = 0;

    /// Of the fitted keys.
    std::vector<double> values;
    bool is_coarse = false;

    /// In s, rising. The run ends at the last, or at this depth in um.
    std::vector<double> times;
    double stop_depth = std::numeric_limits<double>::infinity();
    Cracks cracks = Cracks::ignored;

    template <typename Archive>
    void serialize(Archive &archive, unsigned)
    {
      archive &experiment &values &is_coarse &times &stop_depth &cracks;
    }
  };

  /// What the run gave.
  struct Trace
  {
    /// For each of the times that it reached, each Measure.
    std::vector<std::vector<double>> rows;

    double end_time = 0;
    bool reached_depth = false;

    /// Why else it ended early, if it did.
    std::string failure;

    /// Unless cracks are ignored: when the first began, and for each row a ratio that is 1 at a crack.
    double crack_time = NAN;
    std::vector<double> nearness = {};

    /// Not a number where the run did not get to.
    double at(std::size_t row, Measure measure) const
    {
      return row < rows.size() ? rows[row][static_cast<std::size_t>(measure)] : NAN;
    }

    template <typename Archive>
    void serialize(Archive &archive, unsigned)
    {
      archive &rows &end_time &reached_depth &failure &crack_time &nearness;
    }
  };

  /// Makes runs that do not depend on each other. It is asked for some again, and should remember them.
  using Runner = std::function<std::vector<Trace>(const std::vector<Request> &)>;

  /// The resolution at which a fit searches first.
  int coarse_faces(int faces_per_pit);

  /// The case that a request stands for, without a load that has no bearing on it. Throws InputError if its
  /// values do not go together.
  Parameters parameters_of(const FitProblem &problem, const Request &request);
} // namespace pitfront::fit
