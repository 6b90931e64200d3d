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

    /// What a rank has not finished by itself after so many stages may be waiting for another rank's nodes.
    constexpr int most_stages_alone = 4;

    /// Newton steps in a stage: on the whole mesh, which only has to show where the work is, and on a part.
    constexpr int iterations_on_all = 2;
    constexpr int iterations_on_part = 8;

    /// How many rings of cells round an unfinished vertex are moved with it, and how few of them a rank makes
    /// do with by itself.
    constexpr int moved_rings = 3;
    constexpr int fewest_rings = 2;

    std::vector<unsigned> all_of(const MovingLevel &level)
    {
      std::vector<unsigned> vertices(level.vertices.size());
      std::iota(vertices.begin(), vertices.end(), 0U);
      return vertices;
    }

    std::vector<unsigned> late_among(const MeshRegion &region, const std::vector<Vec2> &now,
                                     const MmpdeStep &step)
    {
      std::vector<unsigned> late;
      std::copy_if(region.vertices.begin(), region.vertices.begin() + static_cast<long>(region.moving),
                   std::back_inserter(late),
                   [&](unsigned v)
                   {
                     return (step.fixed[v][0] && now[v].x != step.targets[v].x) ||
                            (step.fixed[v][1] && now[v].y != step.targets[v].y);
                   });
      return late;
    }
  } // namespace

  Mmpde::Mmpde(const MovingLevel &level_, Ledger &ledger_)
      : level(level_), ledger(ledger_), whole(level, all_of(level), false),
        near_border(level.vertices.size(), false)
  {
    Vertices shared;
    for (unsigned v = 0; v < level.vertices.size(); ++v)
      if (level.vertices[v].shared)
        shared.push_back(v);
    for (const unsigned v : neighbourhood(shared, fewest_rings, true))
      near_border[v] = true;
  }

  Mmpde::Vertices Mmpde::neighbourhood(const Vertices &seeds, int rings, bool alone) const
  {
    std::vector<double> ring_of(level.vertices.size(), 0.0);
    for (const unsigned v : seeds)
      ring_of[v] = rings + 1;
    for (int ring = rings;; --ring)
    {
      if (!alone)
        level.take_greatest(ring_of);
      if (ring == 0)
        break;
      for (const MovingLevel::Cell &cell : level.cells)
        if (const auto &v = cell.corners;
            std::max({ring_of[v[0]], ring_of[v[1]], ring_of[v[2]], ring_of[v[3]]}) > ring)
          for (const unsigned corner : v)
            ring_of[corner] = std::max<double>(ring_of[corner], ring);
    }
    Vertices found;
    for (unsigned v = 0; v < ring_of.size(); ++v)
      if (ring_of[v] > 0)
        found.push_back(v);
    return found;
  }

  Mmpde::Vertices Mmpde::take_stage(MeshRegion &region, int iterations, std::vector<Vec2> &now,
                                    const MmpdeStep &step) const
  {
    region.load(now, step.fixed);
    MmpdeSystem system(region, step, ledger);
    Vertices late = late_among(region, now, step);
    if (mpi::any(!late.empty(), region.comm))
    {
      system.extend();
      region.store(now);
      late = late_among(region, now, step);
    }
    if (!step.relax && !mpi::any(!late.empty(), region.comm))
      return {};
    Vertices unfinished = system.minimise(iterations, tolerance);
    region.store(now);
    unfinished.insert(unfinished.end(), late.begin(), late.end());
    return unfinished;
  }

  Mmpde::Vertices Mmpde::finish_alone(Vertices unfinished, std::vector<Vec2> &now,
                                      const MmpdeStep &step) const
  {
    Vertices left;
    for (int stage = 0; stage < most_stages_alone; ++stage)
    {
      const auto near =
          std::partition(unfinished.begin(), unfinished.end(), [&](unsigned v) { return !near_border[v]; });
      left.insert(left.end(), near, unfinished.end());
      unfinished.erase(near, unfinished.end());
      if (unfinished.empty())
        break;
      Vertices members = neighbourhood(unfinished, moved_rings, true);
      members.erase(std::remove_if(members.begin(), members.end(),
                                   [&](unsigned v) { return level.vertices[v].shared; }),
                    members.end());
      MeshRegion region(level, members, true);
      unfinished = take_stage(region, iterations_on_part, now, step);
    }
    left.insert(left.end(), unfinished.begin(), unfinished.end());
    return left;
  }

  bool Mmpde::solve(Forest::Vector &displacement, const MmpdeStep &step)
  {
    const auto count = [&](const Vertices &vertices)
    {
      const auto end = std::lower_bound(vertices.begin(), vertices.end(), level.owned);
      return static_cast<std::size_t>(mpi::sum(static_cast<double>(end - vertices.begin()), level.comm));
    };

    std::vector<Vec2> now = level.read(displacement);
    std::optional<MeshRegion> part;
    for (int stage = 0; stage < most_stages; ++stage)
    {
      Vertices unfinished = take_stage(
          part ? *part : whole, !part && stage < 2 ? iterations_on_all : iterations_on_part, now, step);
      part.reset();
      if (2 * count(neighbourhood(unfinished, moved_rings, false)) >= level.all_vertices)
        continue;
      const Vertices members =
          neighbourhood(finish_alone(std::move(unfinished), now, step), moved_rings, false);
      if (count(members) == 0)
        break;
      part.emplace(level, members, false);
    }
    level.write(now, displacement);
    return !mpi::any(!late_among(whole, now, step).empty(), level.comm);
  }

  MeshQuality measure_quality(const MovingLevel &level, const std::vector<Vec2> &displacement,
                              const Functional &functional, const Monitor &monitor)
  {
    double energy = 0;
    double total_volume = 0;
    double largest_volume = 0;
    double distortion = 1;
    for (const MovingLevel::Cell &cell : level.cells)
    {
      const Quad quad = level.quad(cell, displacement);
      const double squared_size = std::pow(monitor.size(centroid(quad)), 2);
      const double volume = area(quad) / squared_size;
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
    const std::vector<double> sums = mpi::sum_each({energy, total_volume}, level.comm);
    const std::vector<double> worst = mpi::max_each({largest_volume, distortion}, level.comm);
    return {sums[0], worst[0] * static_cast<double>(level.all_cells) / sums[1], worst[1], worst[1]};
  }
} // namespace pitfront
