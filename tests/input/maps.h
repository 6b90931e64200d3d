#pragma once

#include <pitfront/base/vec2.h>

#include <algorithm>
#include <array>
#include <functional>
#include <sstream>

/// Small EBSD files with a step of 1 um. Phases 1 and 2 are cubic, and phase 3 is not.
namespace pitfront::testing
{
  struct MapPoint
  {
    /// In degrees.
    std::array<double, 3> angles = {10, 20, 30};
    int phase = 1;
    double confidence = 0.9;
  };

  using MapContent = std::function<MapPoint(double x, double y)>;

  inline std::string ang_text(int columns, int rows, bool hexagonal, const MapContent &content)
  {
    const double row_step = hexagonal ? std::sqrt(0.75) : 1;
    std::ostringstream text;
    text.precision(7);
    text << "# Phase 3\n# MaterialName  Sigma phase\n# Symmetry 42\n"
         << "# Phase 2\n# MaterialName\tFerrite\n# Symmetry m-3m\n"
         << "# Phase 1\n# MaterialName  Austenite/fcc\n# Symmetry 43\n"
         << "# GRID: " << (hexagonal ? "HexGrid" : "SqrGrid") << "\n# XSTEP: 1.0\n# YSTEP: " << row_step
         << "\n#\n";
    for (int row = 0; row < rows; ++row)
      for (double x = hexagonal && row % 2 == 1 ? 0.5 : 0; x <= columns - 1; ++x)
      {
        const MapPoint p = content(x, row * row_step);
        for (const double angle : p.angles)
          text << ' ' << angle * pi / 180;
        text << ' ' << x << ' ' << row * row_step << " 55.5 " << p.confidence << ' ' << p.phase << " 1 0.7\n";
      }
    return text.str();
  }

  /// With decimal commas, and the columns in an order of their own.
  inline std::string ctf_text(int columns, int rows, const MapContent &content)
  {
    std::ostringstream text;
    text << "Channel Text File\r\nXCells\t99\r\nYCells\t99\r\nXStep\t1.0\r\nYStep\t1.0\r\nPhases\t3\r\n"
         << "3.6;3.6;3.6\t90;90;90\tAustenite\t11\t225\r\n2.9;2.9;2.9\t90;90;90\tFerrite\t11\t229\r\n"
         << "8.8;8.8;4.5\t90;90;90\tSigma "
            "phase\t5\t136\r\nPhase\tY\tX\tBands\tEuler1\tEuler2\tEuler3\tMAD\r\n";
    for (int y = 0; y < rows; ++y)
      for (int x = 0; x < columns; ++x)
      {
        const MapPoint p = content(x, y);
        text << p.phase << '\t' << y << '\t' << x << "\t8\t" << p.angles[0] << '\t' << p.angles[1] << '\t'
             << p.angles[2] << "\t0.5\r\n";
      }
    std::string result = text.str();
    std::replace(result.begin(), result.end(), '.', ',');
    return result;
  }
} // namespace pitfront::testing
