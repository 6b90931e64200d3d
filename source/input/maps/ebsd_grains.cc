#include <pitfront/base/errors.h>
#include <pitfront/input/limits.h>
#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

#include "ebsd.h"
#include "input/prm/digest.h"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <queue>

namespace pitfront
{
  namespace
  {
    constexpr std::uint32_t no_grain = UINT32_MAX;

    Rotation orientation_of(const EbsdPoint &point)
    {
      return from_bunge(point.angles[0], point.angles[1], point.angles[2]);
    }

    /// Floods the indexed pixels of a map, grain by grain.
    class Grouping
    {
    public:
      Grouping(const EbsdFile &file_, const GriddedPoints &gridded_,
               const Parameters::Microstructure &settings, GrainMap &map_)
          : file(file_), gridded(gridded_), least_confidence(settings.least_confidence),
            least_closeness(std::cos(settings.misorientation * pi / 360)), map(map_)
      {
      }

      void run()
      {
        for (std::size_t index = 0; index < map.grid.size(); ++index)
          if (const EbsdPoint *point = unclaimed(index))
          {
            if (map.grains.size() == limits::map_grains)
              throw InputError(
                  file.name + ": the map has more than " + std::to_string(limits::map_grains) +
                  " grains; crop it, or raise Microstructure/Misorientation or Least confidence");
            grow_grain(index, *point);
          }
      }

    private:
      /// The point of a pixel that is indexed, and in no grain so far.
      const EbsdPoint *unclaimed(std::size_t index) const
      {
        if (map.grain_of_pixel[index] != no_grain || gridded.point_of_pixel[index] == GriddedPoints::missing)
          return nullptr;
        const EbsdPoint &point = file.points[gridded.point_of_pixel[index]];
        return point.phase != EbsdPoint::unindexed && point.confidence >= least_confidence ? &point : nullptr;
      }

      void grow_grain(std::size_t start, const EbsdPoint &first)
      {
        // Orientation means nothing to a phase that is not cubic, so all that touches is one grain.
        const bool is_cubic = file.phases[first.phase].is_cubic;
        Rotation sum = {0, 0, 0, 0};
        std::size_t pixels = 0;
        const auto claim = [&](Pixel pixel, const Rotation &r)
        {
          map.grain_of_pixel[map.grid.index(pixel)] = static_cast<std::uint32_t>(map.grains.size());
          sum = {sum.w + r.w, sum.x + r.x, sum.y + r.y, sum.z + r.z};
          ++pixels;
          edge.emplace(pixel, r);
        };
        for (claim(map.grid.pixel(start), orientation_of(first)); !edge.empty(); edge.pop())
          map.grid.for_neighbours(
              edge.front().first,
              [&](Pixel next)
              {
                const EbsdPoint *point = map.grid.holds(next) ? unclaimed(map.grid.index(next)) : nullptr;
                if (point == nullptr || point->phase != first.phase)
                  return;
                const Rotation r = orientation_of(*point);
                if (!is_cubic || cubic_closeness(r, edge.front().second) > least_closeness)
                  claim(next, nearest_equivalent(r, normalised(sum)));
              });
        map.grains.push_back({static_cast<std::size_t>(first.phase), normalised(sum), pixels});
        map.points_of_phase[first.phase] += pixels;
      }

      const EbsdFile &file;
      const GriddedPoints &gridded;
      float least_confidence;
      double least_closeness;
      GrainMap &map;
      std::queue<std::pair<Pixel, Rotation>> edge;
    };

    /// The grain that most neighbours of a pixel are in, if any is in one.
    std::uint32_t commonest_neighbour(const GrainMap &map, std::size_t index)
    {
      std::array<std::uint32_t, 6> seen;
      auto end = seen.begin();
      map.grid.for_neighbours(map.grid.pixel(index),
                              [&](Pixel p)
                              {
                                if (map.grid.holds(p) && map.grain_of_pixel[map.grid.index(p)] != no_grain)
                                  *end++ = map.grain_of_pixel[map.grid.index(p)];
                              });
      const auto votes = [&](std::uint32_t grain) { return std::count(seen.begin(), end, grain); };
      const auto best =
          std::max_element(seen.begin(), end, [&](auto a, auto b) { return votes(a) < votes(b); });
      return best == end ? no_grain : *best;
    }

    /// Grows the grains into the gaps a layer at a time, so that no direction is favoured.
    void fill_gaps(GrainMap &map)
    {
      std::vector<std::size_t> layer;
      for (std::size_t index = 0; index < map.grid.size(); ++index)
        if (map.grain_of_pixel[index] == no_grain)
          layer.push_back(index);
      while (!layer.empty())
      {
        std::vector<std::pair<std::size_t, std::uint32_t>> filled;
        for (const std::size_t index : layer)
          if (const std::uint32_t grain = commonest_neighbour(map, index); grain != no_grain)
            filled.emplace_back(index, grain);
        for (const auto &[index, grain] : filled)
        {
          map.grain_of_pixel[index] = grain;
          ++map.grains[grain].pixels;
        }
        layer.clear();
        for (const auto &entry : filled)
          map.grid.for_neighbours(map.grid.pixel(entry.first),
                                  [&](Pixel p)
                                  {
                                    if (map.grid.holds(p) &&
                                        map.grain_of_pixel[map.grid.index(p)] == no_grain)
                                      layer.push_back(map.grid.index(p));
                                  });
        std::sort(layer.begin(), layer.end());
        layer.erase(std::unique(layer.begin(), layer.end()), layer.end());
      }
    }

    std::string file_digest(const EbsdFile &file)
    {
      Digest digest;
      for (const EbsdPoint &point : file.points)
        digest.add(&point, offsetof(EbsdPoint, line));
      for (const PhaseName &phase : file.phases)
      {
        const std::string text = folded(phase.label()) + (phase.is_cubic ? " cubic" : "");
        digest.add(text.data(), text.size());
      }
      return digest.text();
    }

    void describe(const GriddedPoints &gridded, GrainMap &map)
    {
      const PixelGrid &grid = map.grid;
      std::vector<std::string> counts;
      for (std::size_t i = 0; i < map.phases.size(); ++i)
        if (map.points_of_phase[i] > 0)
          counts.push_back(std::to_string(map.points_of_phase[i]) + " points of " + map.phases[i].label());
      map.notes.push_back("The map has " + std::to_string(grid.columns) + " x " + std::to_string(grid.rows) +
                          " points on a " + (grid.hexagonal ? "hexagonal" : "square") +
                          " grid with a step of " + rounded(grid.step.x) + " um, and " +
                          std::to_string(map.grains.size()) + " grains: " + joined(counts, ", ") + ".");

      std::size_t gaps = grid.size() - std::accumulate(map.points_of_phase.begin(), map.points_of_phase.end(),
                                                       std::size_t());
      // The shifted rows of a hexagonal grid are one point short by design.
      for (long row = 0; row < grid.rows; ++row)
        gaps -= grid.is_shifted(row) &&
                gridded.point_of_pixel[grid.index({grid.columns - 1, row})] == GriddedPoints::missing;
      if (gaps > 0)
        map.notes.push_back(std::to_string(gaps) + " points of the map (" +
                            rounded(100.0 * gaps / grid.size()) +
                            "%) are unindexed or missing, and were filled from their neighbours.");
    }

    void check_assumed_unit(const EbsdFile &file, GrainMap &map)
    {
      // In um: finer than an electron beam resolves, and coarser than maps of grains are made.
      constexpr double finest = 0.002, coarsest = 50;
      const double step = map.grid.step.x;
      if (file.length_unit.empty() && (step < finest || step > coarsest))
        map.warnings.push_back(file.name + ": a step of " + rounded(step) +
                               " um is unlikely; if the positions are in " +
                               (step < finest ? "mm or m" : "nm") + ", say so in Microstructure/Length unit");
    }
  } // namespace

  GrainMap make_grain_map(const EbsdFile &file, const Parameters::Microstructure &settings)
  {
    const GriddedPoints gridded = place_on_grid(file, settings.crop);
    GrainMap map{gridded.grid,
                 std::vector<std::uint32_t>(gridded.grid.size(), no_grain),
                 {},
                 file.phases,
                 std::vector<std::size_t>(file.phases.size()),
                 file.usual_correction,
                 file_digest(file),
                 file.notes};
    if (!gridded.note.empty())
      map.notes.push_back(gridded.note);
    Grouping(file, gridded, settings, map).run();
    if (map.grains.empty())
      throw InputError(file.name +
                       ": no point is indexed; each has no phase, too low a confidence, or, in an .ang "
                       "file, angles of 4 pi or of exactly 0, 0, 0");
    fill_gaps(map);
    describe(gridded, map);
    check_assumed_unit(file, map);
    return map;
  }
} // namespace pitfront
