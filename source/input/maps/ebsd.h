#pragma once

#include <pitfront/input/maps/grain_map.h>
#include <pitfront/input/text/mistakes.h>

#include "input/instruments/measured_file.h"

#include <deque>

/// The stages from an EBSD file to a map of grains. All of them throw InputError.
namespace pitfront
{
  /// A row of the file. Single precision holds all the digits that instruments write.
  struct EbsdPoint
  {
    static constexpr std::int32_t unindexed = -1;

    /// In um, with y downwards.
    float x = 0, y = 0;

    /// Bunge's, in radians.
    std::array<float, 3> angles = {};
    float confidence = 1;

    /// An index into the phases of the file.
    std::int32_t phase = unindexed;
    std::uint32_t line = 0;
  };

  struct EbsdFile : MeasuredFile
  {
    /// The user's, which a reader completes where it knows them. An empty length unit is um.
    std::string length_unit, angle_unit;

    std::vector<PhaseName> phases;

    /// As the header gives them; a step of 0 if it gives none.
    Vec2 step;
    bool hexagonal = false;
    Parameters::Microstructure::FrameCorrection usual_correction{};

    /// A deque grows without a second copy of itself.
    std::deque<EbsdPoint> points;
  };

  EbsdFile read_ebsd(const std::filesystem::path &path, const Parameters::Microstructure &settings);

  /// What the readers of the two formats share. They take the file a line at a time.
  class EbsdReader
  {
  public:
    virtual ~EbsdReader() = default;

    /// Takes a trimmed line that is not empty. Throws InputError with the reason, but no place.
    virtual void read(std::string_view text, std::uint32_t line) = 0;

    /// After the last line.
    virtual void finish() = 0;

    EbsdFile file;

  protected:
    /// The index of the phase with this number.
    std::int32_t phase_index(double number) const;

    /// Radians for each unit of the angles in the file.
    double radians_per(std::string_view usual_unit) const;

    static double read_number(std::string_view cell, std::string_view meaning);
    static double read_step(std::string_view cell);
  };

  /// The points within a crop, on their grid.
  struct GriddedPoints
  {
    static constexpr std::uint32_t missing = UINT32_MAX;

    PixelGrid grid;

    /// An index into the points of the file for each index of the grid.
    std::vector<std::uint32_t> point_of_pixel;

    /// A sentence if the points contradict the header.
    std::string note = {};
  };

  GriddedPoints place_on_grid(const EbsdFile &file, const std::vector<double> &crop);

  GrainMap make_grain_map(const EbsdFile &file, const Parameters::Microstructure &settings);
} // namespace pitfront
