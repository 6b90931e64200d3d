#include "sampling.h"

#include <unordered_map>

namespace pitfront
{
  namespace
  {
    /// In voxels from the rim: a peak is spread this far, down to the rate of the wall beyond the second
    /// distance.
    constexpr double strip_width = 2;
    constexpr double foot = 1.4;

    /// A rim is left alone unless it is this many times as fast as it would be then.
    constexpr double steepest = 1.1;

    /// The sites beside two voxels of a rim, each with its distance from it in voxels.
    using Strip = std::vector<std::pair<std::size_t, double>>;

    /// Over some sites, by their weights: the current, what it would be at one potential, and its moment.
    struct Sums
    {
      void add(double weight, double density, double unit_density, double at)
      {
        current += weight * density;
        units += weight * unit_density;
        moment += weight * unit_density * at;
      }

      double rate() const { return current / units; }
      double place() const { return moment / units; }

      double current = 0;
      double units = 0;
      double moment = 0;
    };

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
      const auto ramp = [](double way) { return 1 - way / strip_width; };
      const auto hat = [](double way) { return std::max(0.0, 1 - way); };
      Sums wall, narrow, outer, rim;
      double solved = 0;
      for (const auto &[k, way] : strip)
      {
        const double area = mesh.sites[k].area;
        unit.push_back(law(k, (least + greatest) / 2).value);
        solved += area * current[k];
        (area > 0 ? wall : rim).add(area > 0 ? area : 1, fields[k]->law.value, unit.back(), ramp(way));
        narrow.add(area, 0, unit.back(), hat(way));
        outer.add(way > foot ? area : 0, fields[k]->law.value, unit.back(), ramp(way));
      }

      // The line that has the mean rates of the whole strip and of its outer part.
      const double rise = (wall.rate() - outer.rate()) / (wall.place() - outer.place());
      const double base = wall.rate() - rise * wall.place();
      const double level = std::max(base, 0.5 * outer.rate());
      const double excess = wall.rate() - level;

      // Where transport limits the current, the potential does not matter.
      const double on_ramp = excess / wall.place(), on_hat = excess / narrow.place();
      if (!(excess > 0 && std::isfinite(on_hat) && rim.rate() > steepest * (level + on_ramp) &&
            solved > 0.98 * wall.current))
        continue;

      // As much of the excess goes into the first voxel as it takes for the rim to keep its speed.
      const double part = std::min(1.0, (rim.rate() - level - on_ramp) / (on_hat - on_ramp));
      for (std::size_t n = 0; n < strip.size(); ++n)
      {
        const auto [k, way] = strip[n];
        const double wanted = unit[n] * (level + (1 - part) * on_ramp * ramp(way) + part * on_hat * hat(way));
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
