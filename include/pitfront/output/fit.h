#pragma once

#include <pitfront/input/fit/time_scale.h>

#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace pitfront
{
  /// The outcome of a fit. What is not known is not a number, and intervals hold 95%.
  struct FitResults
  {
    /// In its bare unit.
    struct Key
    {
      enum class Status
      {
        determined,
        undetermined,
        on_bound
      };

      std::string path, unit;
      double least = 0, greatest = 0, start = 0, value = 0;
      Status status = Status::undetermined;
      double standard_error = NAN, low = NAN, high = NAN;
    };

    /// One measure of one experiment.
    struct Series
    {
      struct Point
      {
        double time, value, uncertainty, model;

        /// Measured less model, over the uncertainty or else in logarithms.
        double residual;
      };

      struct Estimate
      {
        double time, value, low, high;
      };

      /// The experiment is counted from 0.
      std::size_t experiment = 0;
      std::string measure, unit;
      std::vector<Point> points;
      std::vector<Estimate> curve;
    };

    /// The time is that to `Stop/Depth`.
    struct Experiment
    {
      std::string name;
      double time = NAN, earliest = NAN, latest = NAN;
    };

    /// A median, and the ends of its interval.
    struct Interval
    {
      double value = NAN, low = NAN, high = NAN;
    };

    /// When the first of the inspected pits meets a fate.
    struct First
    {
      /// A time after the end time is not a number.
      Interval time;

      /// Times, with the chance that any pit has met it by then.
      std::vector<std::pair<double, double>> chances;

      /// For each pit, the chance that it is the first, and is so before the end time.
      std::vector<double> shares;
    };

    /// What a fit of each pit adds. Its experiments are the pits, and its `keys` those that all share.
    struct Inspections
    {
      struct Pit
      {
        /// As measured, in um.
        double last_depth = 0;

        /// That it is the first to leak, and does so before the end time.
        double chance_of_first = 0;
        Interval start;

        /// Of the own keys.
        std::vector<Interval> values;
      };

      /// The path and the unit of each.
      std::vector<std::pair<std::string, std::string>> own_keys;

      /// In the order of the experiments.
      std::vector<Pit> pits;

      /// A time after the end time is not a number.
      Interval first_leak;
      double end_time = 0;

      /// Times, with the chance that any pit has leaked by then.
      std::vector<std::pair<double, double>> chances;

      /// A likely case of the first pit: the values of all fitted keys, and its experiment in the problem.
      std::vector<double> case_values;
      std::size_t case_experiment = 0;

      /// The share by which a run of that case differs from the interpolated depth.
      double table_error = NAN;

      /// If the case has a rule for a crack.
      std::optional<First> first_crack;
    };

    std::vector<Key> keys;
    std::vector<std::vector<double>> correlations;
    std::vector<Experiment> experiments;
    std::vector<Series> series;
    double stop_depth = NAN;

    /// What the user must know before trusting the values, a sentence or two each.
    std::vector<std::string> findings;

    bool has_converged = false;
    bool has_uncertainties = false;

    /// The root mean square of the residuals, as a share of the measured values.
    double misfit = 0;
    int degrees_of_freedom = 0;
    int runs = 0, failed_runs = 0;

    /// Those of the input.
    std::vector<std::string> warnings = {};

    /// All times above are in s, and are shown in this way.
    TimeScale time_scale = {};
    std::optional<Inspections> inspections = {};

    /// For each experiment, the time of its first crack. Empty unless some have a rule for one.
    std::vector<Interval> cracks = {};

    /// For each experiment, the depth that perforates it. Empty unless their thicknesses differ.
    std::vector<double> stop_depths = {};

    /// From that of each experiment, if it has one. `stop_depth` becomes the greatest.
    void set_stop_depths(const std::vector<double> &depths);

    double stop_depth_of(std::size_t experiment) const
    {
      return stop_depths.empty() ? stop_depth : stop_depths[experiment];
    }
  };

  /// What a fit writes beside summary.json, report.html, parameters.prm and log.txt.
  namespace fit_files
  {
    inline constexpr const char *journal = "fit-runs.jsonl";
    inline constexpr const char *values = "fit.csv";
    inline constexpr const char *fitted_case = "fitted.prm";
    inline constexpr const char *residuals = "residuals.csv";
    inline constexpr const char *forecast = "forecast.csv";
    inline constexpr const char *pits = "pit-forecast.csv";
    inline constexpr const char *first_leak = "first-leak.csv";
    inline constexpr const char *first_crack = "first-crack.csv";
  } // namespace fit_files

  /// Writes the tables, summary.json and report.html. For one rank only.
  void write_fit(const std::filesystem::path &folder, const FitResults &results, const std::string &title,
                 const std::string &parameter_text);
} // namespace pitfront
