#pragma once

#include <pitfront/front/surface_piece.h>
#include <pitfront/output/surfaces/cover_holes.h>
#include <pitfront/output/wall_surface.h>

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace pitfront
{
  /// The size of the mesh and its worst cells. Huang's three measures are 1 at best, and grow from there.
  struct MeshStatistics
  {
    std::uint64_t cells = 0;
    double min_scaled_jacobian = 1;
    double equidistribution = 1;
    double alignment = 1;
    double geometric = 1;
    int rebuilds = 0;
  };

  /// The results at one output time. A measure that means nothing in its geometry is not a number.
  struct Record
  {
    double time = 0;
    FrontMeasures measures = {};
    MeshStatistics mesh = {};

    /// As in RunState, with the second in um^2 for a cross-section, and the third in um^3 for three
    /// dimensions.
    double charge = 0;
    double undissolved_area = 0;
    double undissolved_volume = 0;

    /// In V; solved for when the current is fixed.
    double applied_potential = 0;

    /// A magnitude, in the unit of the anodic current.
    double cathodic_current = 0;

    /// The anodic current as the field solver has it, if the fields were solved at this very time.
    double solved_current = NAN;
    WallExtremes extremes = {};

    /// One rank's share of the wall: the markers of a cross-section, or triangles in three dimensions.
    std::vector<SurfacePiece> markers = {};
    std::optional<WallSurface> surface = {};

    /// In three dimensions, all that are open.
    std::vector<CoverHole> cover_holes = {};

    /// By the column of each Total.
    std::map<std::string, double> totals = {};

    /// In um^3, as in RimBalance.
    double made_up_volume = 0;

    /// Whether the rim of some pit in three dimensions has run out into a shelf.
    bool has_shelf = false;
  };

  /// A cell of the last mesh of a cross-section, as the report draws it.
  struct PictureCell
  {
    /// Anticlockwise.
    std::array<Vec2, 4> corners;
    WallValues fields;
  };

  /// One step of the smoothing of the first mesh.
  struct SmoothingStep
  {
    /// The distances that the nodes moved, summed, in um.
    double movement = 0;
    double energy = 0;
  };

  /// The wall time spent in one phase of a run, on the slowest rank.
  struct PhaseTime
  {
    std::string name;
    double seconds = 0;
    int calls = 0;
  };

  /// A layer of coloured polygons, such as grains or inclusions, that the report draws on the remaining
  /// metal.
  struct Overlay
  {
    struct Polygon
    {
      std::vector<Vec2> corners;

      /// Red, green and blue, from 0 to 1.
      std::array<double, 3> colour = {};

      /// An index into `phase_names`, or -1 for a polygon that always keeps its colour.
      int phase = -1;
    };

    std::string name;
    std::vector<Polygon> polygons;
    std::vector<std::string> phase_names = {};
  };

  /// A further x-y chart for the report, such as a polarization curve over its data.
  struct Chart
  {
    struct Axis
    {
      /// With the unit.
      std::string label;
      bool logarithmic = false;
    };

    struct Series
    {
      enum class Style
      {
        line,
        points
      };

      std::string name;
      std::vector<Vec2> points;
      Style style = Style::line;
    };

    std::string title;
    Axis x;
    Axis y;
    std::vector<Series> series;
  };

  /// A final figure of a run in three dimensions, beside that of a run with voxels twice as large.
  struct QuickEstimate
  {
    /// "depth", "volume" or "current".
    std::string quantity;
    double value = 0;
    double coarser_value = 0;
    double percent = 0;
  };

  /// What is known about a run only when it ends.
  struct RunSummary
  {
    /// "failure" marks a failed run, and "wall time", "stop file" and "signal" an unfinished one. Any other
    /// reason, such as "end time" or "depth", marks a finished one.
    std::string stop_reason;

    /// The cause of a failure.
    std::string message;

    /// The heading of the report, such as the name of the case file.
    std::string title;

    /// Whether currents are in A rather than in A per metre of thickness.
    bool axisymmetric = false;

    int ranks = 1;
    double wall_seconds = 0;

    /// Summed over the ranks.
    double peak_memory_mb = 0;

    std::vector<PhaseTime> phases;

    /// Named counts, such as steps and solver iterations.
    std::vector<std::pair<std::string, double>> counts;

    /// The versions of the program and its libraries, by name.
    std::vector<std::pair<std::string, std::string>> versions;

    /// The last mesh, or a window of it.
    std::vector<PictureCell> picture;
    std::vector<Overlay> overlays;
    std::vector<Chart> charts;

    /// The box, which says whether the run has three dimensions.
    DomainSettings domain = {};

    /// Those of the input, and then the last of each kind that the run has given.
    std::vector<std::string> warnings = {};

    /// Empty if there is none.
    std::vector<QuickEstimate> error_estimate = {};

    /// In um, and 0 without a cover.
    double cover_thickness = 0;

    /// As in RunOptions.
    std::optional<std::vector<std::pair<std::string, std::string>>> study_values = {};
  };
} // namespace pitfront
