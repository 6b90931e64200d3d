#include "sampling.h"

#include <unordered_map>

namespace pitfront
{
  namespace
  {
    /// In voxels from the rim: the wall that the first two layers of nodes move.
    constexpr double strip_width = 1.5;

    /// The voxels can follow a rim that is this many times as fast as the mean of that strip.
    constexpr double steepest = 1.3;

    /// The sites beside two voxels of a rim, each with its distance from it in voxels.
    using Strip = std::vector<std::pair<std::size_t, double>>;

    std::vector<Strip> strips_of(const CutMesh &mesh, const std::vector<WallPoint> &points)
    {
      const auto level_of = [&](const WallSite &site) { return mesh.cuts[mesh.cells[site.cell].cut].level; };
      std::vector<WallSample> rims;
      for (const WallSite &site : mesh.sites)
        if (site.kind == WallSite::Kind::rim && mesh.cells[site.cell].octant.level > level_of(site) - 2)
          rims.emplace_back().position = site.position;
      const SampleCloud cloud(std::move(rims));

      std::vector<Strip> strips;
      std::unordered_map<Octant, std::size_t, Octant::Hash> places;
      const WallSample *rim = nullptr;
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        const WallSite &site = mesh.sites[k];
        if (!points[k].can_dissolve())
          continue;
        const int level = level_of(site);
        const double voxel = mesh.lattice.voxel(level).y;
        if (mesh.lattice.corner.y - site.position.y > strip_width * voxel ||
            (rim = cloud.nearest(site.position, rim)) == nullptr)
          continue;
        const double way = distance(site.position, rim->position) / voxel;
        if (way > strip_width)
          continue;
        const Vec3 node = mesh.lattice.indices(level, rim->position) + Vec3(0.5, 0, 0.5);
        const auto [entry, is_new] =
            places.try_emplace({level, int(node.x / 2), 0, int(node.z / 2)}, strips.size());
        (is_new ? strips.emplace_back() : strips[entry->second]).emplace_back(k, way);
      }
      return strips;
    }
  } // namespace

  void spread_rim_peaks(const CutMesh &mesh, const std::vector<WallPoint> &points,
                        const std::vector<double> &current, double metal_potential,
                        std::vector<std::optional<SiteFields>> &fields)
  {
    const auto law = [&](std::size_t k, double potential)
    { return points[k].grain->current_density(metal_potential - potential, points[k].crystal_face); };
    for (const Strip &strip : strips_of(mesh, points))
    {
      double least = HUGE_VAL, greatest = -HUGE_VAL;
      for (const auto &[k, way] : strip)
        std::tie(least, greatest) = std::pair(std::min(least, fields[k]->values.potential),
                                              std::max(greatest, fields[k]->values.potential));

      // Rates are counted against those at one potential, so that each grain keeps its own.
      std::vector<double> unit;
      double solved = 0, kinetic = 0, whole = 0, near = 0, on_rim = 0, rim_units = 0;
      for (const auto &[k, way] : strip)
      {
        const double area = mesh.sites[k].area;
        unit.push_back(law(k, (least + greatest) / 2).value);
        solved += area * current[k];
        kinetic += area * fields[k]->law.value;
        whole += area * unit.back();
        near += area * unit.back() * std::max(0.0, 1 - way);
        on_rim += area == 0 ? fields[k]->law.value : 0;
        rim_units += area == 0 ? unit.back() : 0;
      }

      // Where transport limits the current, the potential does not matter.
      const double mean = kinetic / whole;
      if (!(on_rim > steepest * mean * rim_units && solved > 0.98 * kinetic))
        continue;

      // The rate falls linearly over the first voxel, and is level beyond it.
      constexpr double rise = (steepest - 1) / (1 - steepest / (2 * strip_width));
      const double base = kinetic / (whole + rise * near);
      for (std::size_t n = 0; n < strip.size(); ++n)
      {
        const auto [k, way] = strip[n];
        const double wanted = unit[n] * base * (1 + rise * std::max(0.0, 1 - way));
        SiteFields &site = *fields[k];
        site.is_spread = true;

        // One step is exact for Tafel's law.
        for (int step = 0; step < 3 && site.law.slope > 0 && wanted > 0; ++step)
        {
          double &potential = site.values.potential;
          potential =
              std::clamp(potential + site.law.value / site.law.slope * std::log(site.law.value / wanted),
                         least, greatest);
          site.law = law(k, potential);
        }
      }
    }
  }
} // namespace pitfront
