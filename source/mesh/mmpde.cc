#include <pitfront/mesh/mmpde.h>

#include <numeric>

namespace pitfront
{
  namespace
  {
    /// The mesh is settled when a Newton step strains no cell by more than this. It need only be good, not
    /// optimal.
    constexpr double tolerance = 0.2;

    constexpr int most_stages = 40;

    /// Newton steps in a stage: on the whole mesh, which only has to show where the work is, and on a part.
    constexpr int iterations_on_all = 2;
    constexpr int iterations_on_part = 8;

    /// How many rings of cells round an unfinished vertex are moved with it.
    constexpr int rings = 3;

    std::vector<unsigned> neighbourhood(const Topology &topology, const std::vector<unsigned> &seeds)
    {
      std::vector<char> inside(topology.on_box.size(), 0);
      for (const unsigned v : seeds)
        inside[v] = 1;
      for (int ring = 0; ring < rings; ++ring)
      {
        const std::vector<char> before = inside;
        for (const Topology::Cell &v : topology.cells)
          if (before[v[0]] + before[v[1]] + before[v[2]] + before[v[3]] > 0)
            inside[v[0]] = inside[v[1]] = inside[v[2]] = inside[v[3]] = 1;
      }
      std::vector<unsigned> region;
      for (unsigned v = 0; v < inside.size(); ++v)
        if (inside[v] != 0)
          region.push_back(v);
      return region;
    }
  } // namespace

  bool move_mesh(CoarseMesh &mesh, const std::vector<Vec2> &targets, const MmpdeStep &step, MPI_Comm comm,
                 Ledger &ledger)
  {
    const auto late_vertices = [&]
    {
      std::vector<unsigned> late;
      for (unsigned v = 0; v < targets.size(); ++v)
        if ((step.fixed[v][0] && mesh.vertices[v].x != targets[v].x) ||
            (step.fixed[v][1] && mesh.vertices[v].y != targets[v].y))
          late.push_back(v);
      return late;
    };

    std::vector<unsigned> everything(mesh.vertices.size());
    std::iota(everything.begin(), everything.end(), 0U);
    std::optional<MmpdeSystem> system;
    system.emplace(mesh, everything, step, comm, ledger);
    std::vector<unsigned> late = late_vertices();
    for (int stage = 0; stage < most_stages; ++stage)
    {
      if (!late.empty())
        system->extend(targets);
      late = late_vertices();
      if (late.empty() && !step.relax)
        break;
      std::vector<unsigned> unfinished = system->minimise(
          system->size() == everything.size() && stage < 2 ? iterations_on_all : iterations_on_part,
          tolerance);
      unfinished.insert(unfinished.end(), late.begin(), late.end());
      if (unfinished.empty())
        break;
      std::vector<unsigned> region = neighbourhood(*mesh.topology, unfinished);
      if (2 * region.size() < everything.size())
        system.emplace(mesh, std::move(region), step, comm, ledger);
      else if (system->size() < everything.size())
        system.emplace(mesh, everything, step, comm, ledger);
    }
    return late.empty();
  }

  MeshQuality measure_quality(const CoarseMesh &mesh, const Functional &functional, const Monitor &monitor,
                              MPI_Comm comm)
  {
    const std::size_t cells = mesh.topology->cells.size();
    const mpi::Share share(cells, comm);
    double energy = 0;
    double total_volume = 0;
    double largest_volume = 0;
    double distortion = 1;
    for (std::size_t cell = share.begin; cell < share.end; ++cell)
    {
      const Quad quad = mesh.quad(cell);
      const double squared_size = std::pow(monitor.size(centroid(quad)), 2);
      const double volume = cross(quad[2] - quad[0], quad[3] - quad[1]) / 2 / squared_size;
      energy += functional.energy(quad, squared_size);
      total_volume += volume;
      largest_volume = std::max(largest_volume, volume);
      for (std::size_t c = 0; c < 4; ++c)
      {
        const Vec2 a = quad[(c + 1) % 4] - quad[c];
        const Vec2 b = quad[(c + 3) % 4] - quad[c];
        distortion = std::max(distortion, (dot(a, a) + dot(b, b)) / (2 * cross(a, b)));
      }
    }

    // The monitor is a multiple of the identity, so a cell has the same shape in its metric as in space.
    distortion = mpi::max(distortion, comm);
    return {mpi::sum(energy, comm),
            mpi::max(largest_volume, comm) * static_cast<double>(cells) / mpi::sum(total_volume, comm),
            distortion, distortion};
  }
} // namespace pitfront
