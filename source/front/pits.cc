#include <pitfront/front/carving.h>
#include <pitfront/front/pits.h>

#include <algorithm>
#include <set>

namespace pitfront
{
  namespace
  {
    /// Metal smaller than this fraction of its pit's depth squared is the debris of a sub-step, not an event.
    constexpr double smallest_detachment = 1e-5;

    double centre_of(const Outline &pit)
    {
      return (left_edge(pit) + right_edge(pit)) / 2;
    }

    /// How near another pit has to be to count as touching.
    double margin_of(const Outline &pit)
    {
      return 1e-6 * (right_edge(pit) - left_edge(pit));
    }

    /// Pits that touch or coincide exactly are made to overlap a little, each by an amount of its own.
    Outline swollen(Outline pit)
    {
      const Vec2 centre{centre_of(pit), 0};
      const double factor = 1 + 1e-7 * (1 + std::fmod(0.618034 * pit.front().pit, 1.0));
      for (Marker &marker : pit)
        marker.position = centre + factor * (marker.position - centre);
      return pit;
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

  PitId Survivors::operator()(PitId id) const
  {
    for (auto next = absorbed_by.find(id); next != absorbed_by.end(); next = absorbed_by.find(id))
      id = next->second;
    return id;
  }

  std::vector<PitId> Survivors::join(const std::vector<PitId> &ids)
  {
    std::set<PitId> apart;
    for (const PitId id : ids)
      apart.insert((*this)(id));
    for (const PitId id : apart)
      if (id != *apart.begin())
        absorbed_by[id] = *apart.begin();
    return {apart.begin(), apart.end()};
  }

  void Survivors::rename(Front &front) const
  {
    if (!absorbed_by.empty())
      for (Marker &marker : front)
        marker.pit = (*this)(marker.pit);
  }

  void settle_cuts(Front &front, const Cuts &cuts, double time, const std::map<PitId, double> &closing_times,
                   std::vector<Event> &events)
  {
    Survivors survivors;
    const auto first_new = static_cast<long>(events.size());
    for (const Cut &cut : cuts)
    {
      const std::vector<PitId> pits = survivors.join(cut.pits);
      if (pits.empty())
        continue;
      if (pits.size() > 1)
      {
        Event merge{time, Event::Kind::merge, pits.front(), {pits.begin() + 1, pits.end()}, cut.position};
        const auto closed = closing_times.find(std::max(cut.pits.front(), cut.pits.back()));
        if (closed != closing_times.end())
          merge.time = closed->second;
        events.push_back(merge);
      }
      if (cut.detached_area > smallest_detachment * cut.position.y * cut.position.y && cut.detached_area > 0)
        events.push_back({time, Event::Kind::detachment, pits.front(), {}, cut.position, cut.detached_area});
    }

    // Each merge names the survivors of those before it, so their times must keep that order.
    for (auto event = events.begin() + first_new; event != events.end(); ++event)
      for (auto earlier = events.begin() + first_new; earlier != event; ++earlier)
        if (earlier->pit == event->pit ||
            std::count(event->joined.begin(), event->joined.end(), earlier->pit) > 0)
          event->time = std::max(event->time, earlier->time);
    std::stable_sort(events.begin() + first_new, events.end(),
                     [](const Event &a, const Event &b) { return a.time < b.time; });

    survivors.rename(front);
  }

  Front initial_front(std::vector<Outline> pits, const Box &box, Cuts &cuts)
  {
    double reach = box.width();
    for (const Outline &pit : pits)
      reach = std::max(reach, right_edge(pit) - left_edge(pit));

    // From left to right, so that each pit meets only the last few faces.
    std::stable_sort(pits.begin(), pits.end(),
                     [](const Outline &a, const Outline &b) { return left_edge(a) < left_edge(b); });
    Front front = {{{box.left - reach, 0}}, {{box.right + reach, 0}}};
    for (const Outline &pit : pits)
    {
      const double from = left_edge(pit) - margin_of(pit);
      std::size_t first_face = front.size() - 2;
      while (front[first_face].position.x >= from)
        --first_face;
      if (carve(front, touches_wall(front, first_face, from, box.right + reach) ? swollen(pit) : pit, cuts,
                first_face))
        continue;

      // It lies wholly within another.
      while (front[first_face + 1].position.x < centre_of(pit))
        ++first_face;
      cuts.push_back({{centre_of(pit), 0}, {front[first_face].pit, pit.front().pit}, 0});
    }
    Cuts outside;
    clip_to_box(front, box, outside);
    return front;
  }

  bool add_pit(Front &front, const Outline &pit, bool only_if_clear, const Box &box, Cuts &cuts)
  {
    const bool crowded =
        touches_wall(front, 0, left_edge(pit) - margin_of(pit), right_edge(pit) + margin_of(pit));
    bool on_surface = false;
    for (std::size_t i = 0; i + 1 < front.size(); ++i)
      on_surface = on_surface || (!is_wall(front, i) && front[i].position.x <= centre_of(pit) &&
                                  centre_of(pit) <= front[i + 1].position.x);
    return on_surface && !(crowded && only_if_clear) &&
           carve_in_box(front, crowded ? swollen(pit) : pit, box, cuts);
  }
} // namespace pitfront
