#include <pitfront/base/profile.h>
#include <pitfront/front/pits.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace pitfront
{
  namespace
  {
    /// Metal smaller than this fraction of its pit's depth squared is the debris of a sub-step, not an event.
    constexpr double smallest_detachment = 1e-5;

    /// The outline of a half-elliptic pit, with evenly spaced markers, closed by a lid above the surface.
    std::vector<Marker> outline(const PitSeed &seed, PitId id, const Spacing &spacing, double swelling)
    {
      const double a = (1 + swelling) * seed.width / 2;
      const double b = (1 + swelling) * seed.depth;
      const auto point = [&](double angle) { return Vec2{-a * std::cos(angle), -b * std::sin(angle)}; };

      constexpr int samples = 512;
      Profile angle_at;
      angle_at.append(0, 0);
      for (int k = 1; k <= samples; ++k)
      {
        const double angle = pi / 2 * k / samples;
        angle_at.append(angle_at.at.back() + distance(point(angle), point(angle_at.value.back())), angle);
      }
      const double half_length = angle_at.at.back();
      const double scale = spacing.scale_of(pi * a * b / 2, 2 * half_length);

      // The two halves mirror each other exactly, and share a marker at the bottom.
      const auto half = static_cast<std::size_t>(std::max(2L, std::lround(half_length / spacing(scale))));
      std::vector<Marker> markers(2 * half + 1);
      for (std::size_t k = 0; k <= half; ++k)
      {
        const Vec2 p = k < half
                           ? point(angle_at(half_length * static_cast<double>(k) / static_cast<double>(half)))
                           : Vec2{0, -b};
        markers[k] = {{seed.centre + p.x, p.y}, id, scale, 0};
        markers[2 * half - k] = {{seed.centre - p.x, p.y}, id, scale, 0};
      }
      markers.push_back({{seed.centre + a, a + b}, id, scale, 0});
      markers.push_back({{seed.centre - a, a + b}, id, scale, 0});
      return markers;
    }

    /// Pits that touch or coincide exactly are made to overlap a little, each by an amount of its own.
    double swelling_of(PitId id)
    {
      return 1e-7 * (1 + std::fmod(0.618034 * id, 1.0));
    }

    bool touches_wall(const Front &front, std::size_t first_face, double from, double to)
    {
      for (std::size_t i = first_face; i + 1 < front.size(); ++i)
        if (is_wall(front, i) && std::max(front[i].position.x, front[i + 1].position.x) >= from &&
            std::min(front[i].position.x, front[i + 1].position.x) <= to)
          return true;
      return false;
    }
  } // namespace

  std::vector<Wall> walls_of(const Front &front)
  {
    std::vector<Wall> walls;
    for (std::size_t i = 0; i + 1 < front.size(); ++i)
    {
      if (!is_wall(front, i))
        continue;
      if (walls.empty() || walls.back().last != i)
        walls.push_back({i, i});
      walls.back().last = i + 1;
    }
    return walls;
  }

  void settle_cuts(Front &front, const Cuts &cuts, double time, const std::map<PitId, double> &closing_times,
                   std::vector<Event> &events)
  {
    std::map<PitId, PitId> absorbed_by;
    const auto survivor = [&](PitId id)
    {
      for (auto next = absorbed_by.find(id); next != absorbed_by.end(); next = absorbed_by.find(id))
        id = next->second;
      return id;
    };

    const auto first_new = static_cast<long>(events.size());
    for (const Cut &cut : cuts)
    {
      std::set<PitId> pits;
      for (const PitId id : cut.pits)
        pits.insert(survivor(id));
      if (pits.empty())
        continue;
      if (pits.size() > 1)
      {
        Event merge{
            time, Event::Kind::merge, *pits.begin(), {std::next(pits.begin()), pits.end()}, cut.position};
        const auto closed = closing_times.find(std::max(cut.pits.front(), cut.pits.back()));
        if (closed != closing_times.end())
          merge.time = closed->second;
        for (const PitId id : merge.joined)
          absorbed_by[id] = merge.pit;
        events.push_back(merge);
      }
      if (cut.detached_area > smallest_detachment * cut.position.y * cut.position.y && cut.detached_area > 0)
        events.push_back({time, Event::Kind::detachment, *pits.begin(), {}, cut.position, cut.detached_area});
    }

    // Each merge names the survivors of those before it, so their times must keep that order.
    for (auto event = events.begin() + first_new; event != events.end(); ++event)
      for (auto earlier = events.begin() + first_new; earlier != event; ++earlier)
        if (earlier->pit == event->pit ||
            std::count(event->joined.begin(), event->joined.end(), earlier->pit) > 0)
          event->time = std::max(event->time, earlier->time);
    std::stable_sort(events.begin() + first_new, events.end(),
                     [](const Event &a, const Event &b) { return a.time < b.time; });

    if (!absorbed_by.empty())
      for (Marker &marker : front)
        marker.pit = survivor(marker.pit);
  }

  Front initial_front(const std::vector<PitSeed> &seeds, const Box &box, const Spacing &spacing, Cuts &cuts)
  {
    const auto left_edge = [&](std::size_t k) { return seeds[k].centre - seeds[k].width / 2; };
    std::vector<std::size_t> order;
    double reach = box.width();
    for (std::size_t k = 0; k < seeds.size() && seeds[k].birth_time <= 0; ++k)
    {
      order.push_back(k);
      reach = std::max(reach, seeds[k].width);
    }

    // From left to right, so that each pit meets only the last few faces.
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return left_edge(a) < left_edge(b); });
    Front front = {{{box.left - reach, 0}}, {{box.right + reach, 0}}};
    for (const std::size_t k : order)
    {
      const auto id = static_cast<PitId>(k + 1);
      const double from = left_edge(k) - 1e-6 * seeds[k].width;
      std::size_t first_face = front.size() - 2;
      while (front[first_face].position.x >= from)
        --first_face;
      const bool crowded = touches_wall(front, first_face, from, box.right + reach);
      if (!carve(front, outline(seeds[k], id, spacing, crowded ? swelling_of(id) : 0), cuts, first_face))
      {
        while (front[first_face + 1].position.x < seeds[k].centre)
          ++first_face;
        cuts.push_back({{seeds[k].centre, 0}, {front[first_face].pit, id}, 0});
      }
    }
    Cuts outside;
    clip_to_box(front, box, outside);
    return front;
  }

  bool add_pit(Front &front, const PitSeed &seed, PitId id, const Box &box, const Spacing &spacing,
               Cuts &cuts)
  {
    const double half_width = (1 + 1e-6) * seed.width / 2;
    const bool crowded = touches_wall(front, 0, seed.centre - half_width, seed.centre + half_width);
    bool on_surface = false;
    for (std::size_t i = 0; i + 1 < front.size(); ++i)
      on_surface = on_surface || (!is_wall(front, i) && front[i].position.x <= seed.centre &&
                                  seed.centre <= front[i + 1].position.x);
    if (!on_surface || (crowded && seed.only_if_clear))
      return false;
    return carve_in_box(front, outline(seed, id, spacing, crowded ? swelling_of(id) : 0), box, cuts);
  }
} // namespace pitfront
