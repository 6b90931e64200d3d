#include <pitfront/base/errors.h>
#include <pitfront/input/limits.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/input/scans/height_map.h>
#include <pitfront/input/text/text.h>

#include "random_pits.h"

#include <boost/random/exponential_distribution.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace pitfront
{
  namespace
  {
    /// A stretch of free surface. With all stretches laid end to end, it covers [begin, end].
    struct Stretch
    {
      double left, begin, end;
    };

    /// What the listed and measured pits of time 0 leave free, when each pit claims half the least spacing on
    /// both sides.
    std::vector<Stretch> free_surface(const Parameters &p)
    {
      const double wall = p.domain.width / 2;
      std::vector<std::pair<double, double>> taken = {{wall, wall}};
      for (const PitSeed &pit : p.pits.list)
        if (const double reach = (pit.width + p.pits.least_spacing) / 2; pit.birth_time == 0)
          taken.emplace_back(pit.centre - reach, pit.centre + reach);
      for (const std::vector<Vec2> &pit : p.surface.pits)
        taken.emplace_back(pit.front().x - p.pits.least_spacing / 2, pit.back().x + p.pits.least_spacing / 2);
      std::sort(taken.begin(), taken.end());
      std::vector<Stretch> stretches;
      double x = -wall, length = 0;
      for (const auto &[left, right] : taken)
      {
        if (left > x)
        {
          stretches.push_back({x, length, length + (left - x)});
          length = stretches.back().end;
        }
        x = std::max(x, right);
      }
      return stretches;
    }

    /// Lines the pits up, with slack * offsets[i] of spare surface left of pit i. False if they pass the
    /// wall.
    bool line_up(std::vector<PitSeed> &pits, const std::vector<double> &offsets, double slack, double spacing,
                 const std::vector<Stretch> &stretches)
    {
      auto stretch = stretches.begin();
      double claimed = 0, reached = 0;
      for (std::size_t i = 0; i < pits.size(); ++i)
      {
        const double claim = pits[i].width + spacing;
        double start = std::max(reached, claimed + slack * offsets[i]);
        while (stretch != stretches.end() && start + claim > stretch->end * (1 + 1e-12))
          start = std::max(start, stretch++->end);
        if (stretch == stretches.end())
          return false;
        pits[i].centre = stretch->left + (start - stretch->begin) + claim / 2;
        claimed += claim;
        reached = start + claim;
      }
      return true;
    }

    /// Cutting the spare surface at sorted uniform points makes all arrangements equally likely, at any
    /// density.
    std::vector<PitSeed> random_field(const Parameters &p, std::size_t count)
    {
      Engine engine = random_stream(p.pits.seed, Stream::pit_field);
      std::vector<PitSeed> pits(count);
      std::vector<double> offsets(count);
      double needed = 0;
      for (std::size_t i = 0; i < count; ++i)
      {
        pits[i].width = random_width(p.pits, engine);
        pits[i].depth = p.pits.aspect_ratio * pits[i].width;
        offsets[i] = uniform(engine);
        needed += pits[i].width + p.pits.least_spacing;
      }
      std::sort(offsets.begin(), offsets.end());

      const std::vector<Stretch> stretches = free_surface(p);
      const double available = stretches.empty() ? 0 : stretches.back().end;
      // Stepping over a listed pit wastes surface, which a tighter row makes up for.
      for (const double share : {1.0, 0.99, 0.9, 0.7, 0.4, 0.0})
        if (line_up(pits, offsets, share * std::max(0.0, available - needed), p.pits.least_spacing,
                    stretches))
          return pits;
      throw InputError(std::to_string(count) +
                       " random pits do not fit: with their least spacing they need " +
                       format_number(std::ceil(needed)) + " um, and " + format_number(std::floor(available)) +
                       " um is free" + (stretches.size() > 1 ? ", in pieces between the listed pits" : "") +
                       "; widen the domain, or ask for fewer or smaller pits");
    }

    /// The length of the surface, or its area.
    double extent(const Parameters &p)
    {
      return p.domain.is_3d() ? p.domain.width * p.domain.z_extent() : p.domain.width;
    }

    void append_births(const Parameters &p, std::vector<PitSeed> &pits)
    {
      Engine engine = random_stream(p.pits.seed, Stream::births);
      boost::random::exponential_distribution<double> wait(p.pits.birth_rate * extent(p));
      for (double time = wait(engine); time <= p.time.end_time; time += wait(engine))
      {
        pits.push_back({(uniform(engine) - 0.5) * p.domain.width, p.pits.birth_width,
                        p.pits.aspect_ratio * p.pits.birth_width, time, true});
        if (p.domain.is_3d())
        {
          pits.back().z = (uniform(engine) - 0.5) * p.domain.z_extent();
          pits.back().length = p.pits.birth_width;
        }
      }
    }
  } // namespace

  double random_width(const PitSettings &pits, Engine &engine)
  {
    double ratio = 1;
    if (pits.size_distribution == PitSettings::SizeDistribution::uniform)
      ratio += std::sqrt(3.0) * pits.width_spread * (2 * uniform(engine) - 1);
    if (pits.size_distribution == PitSettings::SizeDistribution::lognormal)
      ratio = lognormal(pits.width_spread, engine);
    return std::max(ratio * pits.mean_width, limits::least_length);
  }

  std::size_t measured_pits(const Parameters &p)
  {
    return p.surface.map ? p.surface.map->pits.size() : p.surface.pits.size();
  }

  std::vector<PitSeed> pit_seeds(const Parameters &p)
  {
    const double field = p.pits.count > 0 ? p.pits.count : std::round(p.pits.density * extent(p));
    const double births = std::round(p.pits.birth_rate * extent(p) * p.time.end_time);
    const std::size_t listed = p.pits.list.size() + p.pits.ellipsoids.size() + measured_pits(p);
    if (listed + field + births > limits::pits)
      throw InputError(std::to_string(listed) + " listed pits, " + format_number(field) +
                       " random ones and " + format_number(births) + " expected births pass the limit of " +
                       std::to_string(limits::pits) + " pits");

    std::vector<PitSeed> pits =
        (p.domain.is_3d() ? scattered_field : random_field)(p, static_cast<std::size_t>(field));
    for (const std::vector<PitSeed> *given : {&p.pits.list, &p.pits.ellipsoids})
      std::copy_if(given->begin(), given->end(), std::back_inserter(pits),
                   [&](const PitSeed &pit) { return pit.birth_time <= p.time.end_time; });
    if (p.pits.birth_rate > 0)
      append_births(p, pits);
    std::stable_sort(pits.begin(), pits.end(),
                     [](const PitSeed &a, const PitSeed &b) {
                       return std::tie(a.birth_time, a.centre, a.z) < std::tie(b.birth_time, b.centre, b.z);
                     });
    return pits;
  }

  double estimated_cells(const Parameters &p, const std::vector<PitSeed> &pits)
  {
    const double faces = p.mesh.faces_per_pit;
    const double per_pit = p.mesh.rebuild == MeshSettings::Rebuild::never ? faces * faces / 2 : 6 * faces;
    // No more candidates are born than fit side by side.
    const double candidates =
        std::count_if(pits.begin(), pits.end(), [](auto &pit) { return pit.only_if_clear; });
    const double born = pits.size() - candidates + std::min(candidates, p.domain.width / p.pits.birth_width);
    return (born + p.surface.pits.size()) * per_pit +
           std::max(p.domain.width / p.domain.height / (p.domain.is_under_air() ? 10 : 1),
                    p.domain.height / p.domain.width);
  }
} // namespace pitfront
