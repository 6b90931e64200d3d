#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

namespace pitfront
{
  /// A half-elliptic pit as it first appears, in um and s.
  struct PitSeed
  {
    double centre = 0;
    double width = 10;
    double depth = 5;
    double birth_time = 0;

    /// A candidate of the Poisson process, which is born only if it falls on passive surface.
    bool only_if_clear = false;
  };

  /// Miller indices of a direction in a cubic crystal.
  using Direction = std::array<double, 3>;

  /**
   * A checked description of one run. Lengths are in um and all else is in SI units. The initial values are
   * the defaults, which describe the homogeneous pit of Sarker, Haynes and Robertson. An empty optional is
   * "automatic" or "none".
   */
  struct Parameters
  {
    struct Domain
    {
      enum class Geometry
      {
        planar,
        axisymmetric
      };

      Geometry geometry = Geometry::planar;
      double width = 40;
      double height = 20;
    } domain;

    struct Pits
    {
      enum class SizeDistribution
      {
        constant,
        uniform,
        lognormal
      };

      /// From `List` or from `File`. pit_seeds() adds the random ones.
      std::vector<PitSeed> list = {PitSeed{}};
      std::filesystem::path file;

      /// The random field at time 0, as a number of pits or as pits per um.
      int count = 0;
      double density = 0;
      SizeDistribution size_distribution = SizeDistribution::constant;
      double mean_width = 10;

      /// The standard deviation of the widths over their mean.
      double width_spread = 0.3;

      /// Depth over width.
      double aspect_ratio = 0.5;
      double least_spacing = 1;

      /// Per um of surface and per second.
      double birth_rate = 0;
      double birth_width = 2;
      std::uint32_t seed = 1;
    } pits;

    struct Electrolyte
    {
      double conductivity = 4;
      double temperature = 298.15;
    } electrolyte;

    struct Metal
    {
      double charge_number = 2.19;
      double solid_concentration = 143e3;
    } metal;

    struct Kinetics
    {
      double applied_potential = -0.14;
      double corrosion_potential = -0.24;
      double transfer_coefficient = 0.65;
      double dissolution_affinity = 4e4;
    } kinetics;

    struct Microstructure
    {
      enum class Model
      {
        homogeneous,
        crystals
      };

      Model model = Model::homogeneous;
      std::vector<Direction> zone_axes = {{0, 0, 1}};
      std::vector<Direction> x_directions = {{1, 0, 0}};
      std::vector<double> interfaces;
      std::filesystem::path file;

      /// k and s of Vcorr = k - s (1 - max |n_j|).
      double k = -0.2297;
      double s = 0.054;
    } microstructure;

    struct Front
    {
      enum class MouthRule
      {
        undercut,
        extrapolate
      };

      MouthRule mouth_rule = MouthRule::undercut;
      int markers_per_face = 4;

      /// Two pits join when the ligament between their mouths is narrower than this.
      double merge_tolerance = 0;
    } front;

    struct Mesh
    {
      enum class Rebuild
      {
        when_needed,
        never
      };
      enum class Start
      {
        graded,
        uniform
      };

      int faces_per_pit = 60;
      int element_degree = 2;
      Rebuild rebuild = Rebuild::when_needed;
      Start start = Start::graded;
      double mu1 = 100;
      std::optional<double> mu2;
      std::optional<double> tau;
      double theta = 1.0 / 3;
      double gamma = 1.5;

      /// The most steps that smoothing the first mesh may take.
      int smoothing_steps = 30;
    } mesh;

    struct Time
    {
      double end_time = 120;

      /// A fixed step; otherwise an error estimate chooses.
      std::optional<double> step;

      /// The error that a step may make, relative to the size of a pit; automatic follows `Faces per pit`.
      std::optional<double> tolerance;
    } time;

    struct Stop
    {
      std::optional<double> depth;
      std::optional<double> wall_time;
    } stop;

    struct Checkpoint
    {
      /// Simulated time between checkpoints, or 0.
      double interval = 0;
      double wall_time_interval = 1800;
    } checkpoint;

    struct Output
    {
      std::filesystem::path directory = "output";

      /// Automatic is a twelfth of the end time.
      std::optional<double> interval;
      bool fields = true;
    } output;

    struct Study
    {
      int ranks_per_case = 1;
    } study;
  };
} // namespace pitfront
