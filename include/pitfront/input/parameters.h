#pragma once

#include <pitfront/base/vec3.h>

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace pitfront
{
  /// A pit as it first appears, in um and s: half an ellipse, or half an ellipsoid if it has a length.
  struct PitSeed
  {
    double centre = 0;
    double width = 10;
    double depth = 5;
    double birth_time = 0;

    /// A candidate of the Poisson process, which is born only if it falls on passive surface.
    bool only_if_clear = false;

    /// The centre and the extent along z. In three dimensions, a length of 0 is a trench through the box.
    double z = 0;
    double length = 0;
  };

  /// Miller indices of a direction in a cubic crystal.
  using Direction = std::array<double, 3>;

  /// Corners in um. The last is joined to the first.
  using Polygon = std::vector<Vec2>;

  /// The full lengths of the axes in um, and the anticlockwise angle in degrees from x to the width.
  struct Ellipse
  {
    Vec2 centre;
    double width = 1;
    double height = 1;
    double angle = 0;
  };

  /// The full lengths in um of axes that start along x, y and z. It is then turned, by degrees and by the
  /// right hand: by `roll` about x, by `angle` about z, and last by `turn` about y.
  struct Ellipsoid
  {
    Vec3 centre;
    double width = 1;
    double height = 1;
    double length = 1;
    double angle = 0;
    double turn = 0;
    double roll = 0;
  };

  /// A point of a programme of applied potentials, in s and V.
  struct TimedPotential
  {
    double time = 0;
    double potential = 0;
  };

  /// An element of an alloy, in percent by mass.
  struct Constituent
  {
    std::string symbol;
    double percent = 0;
  };

  /// The ion that an element dissolves to. The molar mass is in g/mol, and K, of M + H2O = MOH + H, in mol/l.
  struct Ion
  {
    std::string symbol;
    double molar_mass = 0;
    double charge = 0;
    double diffusivity = 0;
    double log_k = 0;
  };

  /// What is kept of measured files; see grain_map.h, height_map.h and polarization.h.
  struct GrainMap;
  struct HeightMap;
  struct PolarizationCurve;

  /**
   * A checked description of one run. Lengths are in um, angles in degrees, and all else is in SI units. The
   * initial values are the defaults, which describe the homogeneous pit of Sarker, Haynes and Robertson. An
   * empty optional is "automatic" or "none".
   */
  struct Parameters
  {
    struct Domain
    {
      enum class Geometry
      {
        planar,
        axisymmetric,
        three_dimensional
      };

      Geometry geometry = Geometry::planar;
      double width = 40;
      double height = 20;

      /// Along z, in three dimensions. Automatic is the width.
      std::optional<double> length = {};

      bool is_3d() const { return geometry == Geometry::three_dimensional; }
      double z_extent() const { return length.value_or(width); }
    } domain;

    struct Pits
    {
      enum class SizeDistribution
      {
        constant,
        uniform,
        lognormal
      };

      enum class Per
      {
        unstated,
        length,
        area
      };

      /// From `List` or from `File`. pit_seeds() adds the random ones.
      std::vector<PitSeed> list = {PitSeed{}};
      std::filesystem::path file;

      /// The random field at time 0, as a number of pits or as pits per um; per um^2 in three dimensions.
      int count = 0;
      double density = 0;
      SizeDistribution size_distribution = SizeDistribution::constant;
      double mean_width = 10;

      /// The standard deviation of the widths over their mean.
      double width_spread = 0.3;

      /// Depth over width.
      double aspect_ratio = 0.5;
      double least_spacing = 1;

      /// Per um of surface, or per um^2, and per second.
      double birth_rate = 0;
      double birth_width = 2;
      std::uint32_t seed = 1;

      /// Of the lengths in a file that states none. Here and below, an empty unit is "automatic".
      std::string length_unit = {};

      /// From `Ellipsoids`.
      std::vector<PitSeed> ellipsoids = {};

      /// As they were typed, to be checked against the geometry.
      Per density_per = Per::unstated;
      Per birth_rate_per = Per::unstated;
    } pits;

    /// A measured starting surface.
    struct Surface
    {
      enum class Levelling
      {
        line,
        parabola,
        none
      };

      std::filesystem::path file;

      /// Empty, or the first and the last position to use, as the file counts them. A map has two of each.
      std::vector<double> crop;
      Levelling levelling = Levelling::line;
      double threshold_depth = 0.5;

      /// The spacing of the points that are kept.
      std::optional<double> resolution;

      /**
       * What the file gave. Each pit runs from its left mouth on y = 0, through points below y = 0, to its
       * right mouth on y = 0, with x strictly rising. They are disjoint, sorted, and inside the box.
       */
      std::vector<std::vector<Vec2>> pits;
      std::vector<std::string> notes;

      /// For a file that states none.
      std::string position_unit = {};
      std::string height_unit = {};

      /// For a matrix of heights: empty, or the step along its rows and perhaps another between them; and
      /// the height that a value of 1 stands for.
      std::vector<double> pixel_size = {};
      std::optional<double> height_scale = {};

      /// What the file gave in three dimensions, in place of `pits`.
      std::shared_ptr<const HeightMap> map = {};

      /// Whether the whole surface is active from the start.
      bool bare = false;
    } surface;

    /// An inert layer at the top of the metal, which pits undercut.
    struct Cover
    {
      double thickness = 0;

      /// The width of the hole over a new pit. Automatic is that of the pit.
      std::optional<double> opening;

      /// What overhangs a pit breaks off at this time, and whenever it has become this wide.
      std::optional<double> rupture_time;
      std::optional<double> rupture_width;
    } cover;

    struct Electrolyte
    {
      double conductivity = 4;
      double temperature = 298.15;

      /// Of the bulk, for migration.
      double salt_concentration = 600;
      double ph = 7;
    } electrolyte;

    struct Metal
    {
      double charge_number = 2.19;
      double solid_concentration = 143e3;

      /// It takes the place of `charge_number`; see alloy.h.
      std::vector<Constituent> composition = {};
      std::vector<Ion> ions = {};
    } metal;

    struct Kinetics
    {
      double applied_potential = -0.14;
      double corrosion_potential = -0.24;
      double transfer_coefficient = 0.65;
      double dissolution_affinity = 4e4;

      /// Tafel's law in place of that of the paper. The slope is in V per decade.
      std::optional<double> exchange_current_density = {};
      std::optional<double> tafel_slope = {};
      std::optional<double> greatest_current_density = {};

      /// Where an active-passive curve allows both.
      enum class Branch
      {
        passive,
        active
      };
      Branch starting_branch = Branch::passive;
    } kinetics;

    struct Cathode
    {
      /// Whether the cathodic branch of the measured curve takes the place of the next four.
      bool measured = false;

      double exchange_current_density = 0;
      double equilibrium_potential = 0.2;
      double tafel_slope = 0.12;
      std::optional<double> limiting_current_density;

      /// Multiplies the law on an active wall.
      double wall_factor = 0;

      bool exists() const { return measured || exchange_current_density > 0; }
    } cathode;

    /// A measured curve in place of the Butler-Volmer law.
    struct Polarization
    {
      enum class CurrentSign
      {
        automatic,
        anodic_positive,
        anodic_negative,
        none
      };

      std::filesystem::path file;

      /// Of the electrode, in m^2; automatic takes that of the file.
      std::optional<double> area;

      /// Added to the potentials of the file.
      double reference_offset = 0;

      /// The half width in V of the window that smooths the curve; automatic follows its noise.
      std::optional<double> smoothing;

      /// Null without a file.
      std::shared_ptr<const PolarizationCurve> curve;

      /// Counted from 1 over the rises and falls of the file.
      std::optional<int> branch = {};
      CurrentSign current_sign = CurrentSign::automatic;

      /// For a file that states none. That of the current may be one of a current density.
      std::string potential_unit = {};
      std::string current_unit = {};
    } polarization;

    struct Control
    {
      enum class Mode
      {
        potential,
        current,
        free
      };
      enum class CurrentUnit
      {
        unstated,
        ampere,
        ampere_per_metre
      };

      Mode mode = Mode::potential;

      /// Joined by straight lines, and a repeated time is a jump. Empty holds `Applied potential`.
      std::vector<TimedPotential> potentials;
      std::filesystem::path file;

      /// The rows of the file, which take the place of `potentials`; null without a file.
      std::shared_ptr<const std::vector<TimedPotential>> table;

      /// In A/m, or in A unless planar. It has a value exactly when the mode is `current`.
      std::optional<double> current;

      /// As it was typed, to be checked against the geometry.
      CurrentUnit current_unit = CurrentUnit::unstated;

      bool is_free() const { return mode == Mode::free; }
    } control;

    /// Diffusion of metal ions in the electrolyte, and migration if both flags are set.
    struct Transport
    {
      bool enabled = false;
      double diffusivity = 8.5e-10;
      double bulk_concentration = 0;
      double saturation_concentration = 5.1e3;

      /// The wall repassivates below this; 0 for never.
      double critical_concentration = 0;

      bool migration = false;

      /// The wall also repassivates above this.
      std::optional<double> critical_ph = {};

      bool migrates() const { return enabled && migration; }
      bool repassivates() const { return enabled && (critical_concentration > 0 || critical_ph); }
    } transport;

    struct Microstructure
    {
      enum class Model
      {
        homogeneous,
        crystals,
        voronoi,
        ebsd
      };
      enum class Orientations
      {
        uniform,
        textured
      };

      /// The half turn that takes the frame of the Euler angles to that of the map.
      enum class FrameCorrection
      {
        automatic,
        none,
        about_x,
        about_y,
        about_z,
        about_x_plus_y,
        about_x_minus_y
      };
      enum class MapEdge
      {
        stop,
        tile
      };

      /// What the plane of a map shows: a cross-section, or the surface from above.
      enum class View
      {
        automatic,
        section,
        plan
      };

      Model model = Model::homogeneous;
      std::vector<Direction> zone_axes = {{0, 0, 1}};
      std::vector<Direction> x_directions = {{1, 0, 0}};
      std::vector<double> interfaces;

      /// For each of the crystals, the name or number of its phase. Empty gives them all phase 1.
      std::vector<std::string> grain_phases;

      /// The diameter of a disc with the mean area of a Voronoi grain, and the grains' width over height.
      double grain_size = 10;
      double grain_aspect_ratio = 1;

      /// A texture scatters about the first zone axis and x direction, by this root mean square angle.
      Orientations orientations = Orientations::uniform;
      double texture_spread = 10;

      /// Automatic is that of the pits.
      std::optional<std::uint32_t> seed;

      std::filesystem::path file;

      /// Empty, or the least x, least y, greatest x and greatest y to use, as the file counts them.
      std::vector<double> crop;

      /// Where the middle of the map's top edge lies.
      Vec2 offset;
      FrameCorrection frame_correction = FrameCorrection::automatic;
      MapEdge map_edge = MapEdge::stop;

      /// Neighbouring points of one phase that differ by less than this angle are in one grain.
      double misorientation = 5;
      double least_confidence = 0;

      /// Null unless the model is `ebsd`.
      std::shared_ptr<const GrainMap> map;

      /// k and s of Vcorr = k - s (1 - max |n_j|).
      double k = -0.2297;
      double s = 0.054;

      /// Of the positions and the Euler angles in the file of the map.
      std::string length_unit = {};
      std::string angle_unit = {};

      /// In three dimensions: the grains' length over their height, and the rest of `offset`.
      double grain_length_ratio = 1;
      double z_offset = 0;
      View view = View::automatic;

      /// Between the slices of a map. Automatic is what its file says.
      std::optional<double> slice_spacing = {};
    } microstructure;

    /// How phases differ from the metal at large. Each list is empty, or has an entry for each name.
    struct Phases
    {
      /// An empty entry keeps the value of the metal at large.
      using Values = std::vector<std::optional<double>>;

      /// Names or numbers of the phases of a map. In other models they are labels, numbered from 1.
      std::vector<std::string> names;

      /// The shares of the Voronoi grains; equal if empty.
      std::vector<double> fractions;

      /// A phase with a corrosion potential is isotropic.
      Values corrosion_potentials;
      Values k;
      Values s;
      Values rate_factors;
      Values transfer_coefficients;
      Values dissolution_affinities;
      Values charge_numbers;
      Values solid_concentrations;
      Values exchange_current_densities = {};
      Values tafel_slopes = {};
      Values cathodic_factors = {};
    } phases;

    /// Bodies in the metal. place_inclusions() and place_voids() add the random ones.
    struct Particles
    {
      std::vector<Ellipse> ellipses;
      std::vector<Polygon> polygons;

      /// Random ellipses, between the surface and `depth`.
      int count = 0;
      double depth = 20;

      /// The diameter of a disc of the same area is lognormal, with this mean and relative deviation.
      double mean_size = 2;
      double size_spread = 0;

      /// Width over height, and the angle of the width; random if empty.
      double aspect_ratio = 1;
      std::optional<double> angle;

      /// Automatic is that of the pits.
      std::optional<std::uint32_t> seed;

      /// In three dimensions, where random ones are ellipsoids with this length over their height.
      std::vector<Ellipsoid> ellipsoids = {};
      double length_ratio = 1;
    };

    struct Inclusions : Particles
    {
      /// Multiplies the current density of homogeneous metal; 0 is inert.
      double rate_factor = 0;

      /// Empty, or a factor of its own for each ellipse, then each polygon, then each ellipsoid.
      std::vector<double> listed_rate_factors;

      /// As in Phase.
      std::optional<double> cathodic_factor = {};
    } inclusions;

    Particles voids;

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

      /// Whether a run in three dimensions is followed by a coarser one, which tells its error.
      bool error_estimate = true;
    } output;

    struct Study
    {
      int ranks_per_case = 1;
    } study;
  };
} // namespace pitfront
