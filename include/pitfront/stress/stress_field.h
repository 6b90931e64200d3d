#pragma once

#include <pitfront/input/sections/load.h>
#include <pitfront/stress/plate.h>

#include <mpi.h>

#include <memory>
#include <string>

namespace pitfront
{
  /// The averaged stresses at a place, in MPa. The second is solved only if it assists dissolution.
  struct WallStress
  {
    double principal = 0;
    double hydrostatic = 0;
  };

  /// This rank's cells of the metal for a picture, each with the 9 or 27 nodes of its element in turn.
  struct MetalPicture
  {
    /// A node that lies in a pit has been moved onto the wall.
    std::vector<Vec3> points;

    /// The first two or three are the components of the displacement.
    std::vector<std::string> names;

    /// For each point, a value for each name.
    std::vector<float> values;
  };

  /// The linear elastic stress in a plate with pits. Its sides are mirrors that carry the load.
  class StressField
  {
  public:
    /// Solves it. Collective, and may throw StepFailure.
    StressField(const Plate &plate, const Facets &walls, const LoadSettings &load, double cells_per_radius,
                MPI_Comm comm);
    ~StressField();

    /// At points on the surface of the metal, which differ from rank to rank. A cover has none. Collective.
    std::vector<WallStress> at(const std::vector<Vec3> &points) const;

    MetalPicture picture() const;

    /// Of all ranks, and of the solve for the displacement.
    double cells = 0;
    int iterations = 0;

    /// Whether a notch is sharper than the cells can show, and the averaging does not hide that.
    bool has_unresolved_notch = false;

  private:
    struct Solved;
    std::unique_ptr<Solved> solved;
  };
} // namespace pitfront
