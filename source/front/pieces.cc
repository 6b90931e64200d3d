#include <pitfront/front/pieces.h>

namespace pitfront
{
  namespace
  {
    /// How far two pieces may differ at a seam, and the shortest face that joins them, in spacings.
    constexpr double seam_tolerance = 0.1;
    constexpr double shortest_joint = 0.3;

    /// Cuts a front back to one side of a seam.
    Piece::End trim_to_seam(Front &front, double x, bool keep_left, const Spacing &spacing)
    {
      const auto is_left = [&](const Marker &marker) { return marker.position.x < x; };
      const auto right = std::find_if_not(front.begin(), front.end(), is_left);
      if (right == front.begin() || right == front.end() || std::any_of(right, front.end(), is_left) ||
          right[-1].pit == no_pit)
        return {false};
      const Marker &left = right[-1];
      const Marker crossing =
          marker_between(left, *right, (x - left.position.x) / (right->position.x - left.position.x));
      const Piece::End end{true, crossing, spacing(crossing.scale),
                           keep_left ? left.position : right->position};
      front.erase(keep_left ? right : front.begin(), keep_left ? front.end() : right);
      return end;
    }
  } // namespace

  Piece advance_piece(const FrontMotion &motion, Front front, const Border &left, const Border &right,
                      const Drive &drive, double from, double until)
  {
    const bool cut_left = !left.is_seam && (left.start.face > 0 || left.start.fraction > 0);
    const bool cut_right = !right.is_seam && right.end.fraction < 1;
    const Marker first = marker_between(front[0], front[1], left.start.fraction);
    if (cut_right)
      front.back() = marker_between(front[front.size() - 2], front.back(), right.end.fraction);
    front.front() = first;

    Piece piece{{from, std::move(front)}, {}, {}};
    Growth &growth = piece.growth;
    if (left.is_seam)
      growth.books_from = left.x;
    if (right.is_seam)
      growth.books_to = right.x;
    motion.advance(growth, drive, until);

    const auto is_mine = [&](const Event &event)
    { return growth.books_from <= event.position.x && event.position.x < growth.books_to; };
    const auto others = std::stable_partition(growth.events.begin(), growth.events.end(), is_mine);
    for (auto event = others; event != growth.events.end(); ++event)
      growth.undissolved_area -= event->area;
    growth.events.erase(others, growth.events.end());

    Front &markers = growth.front;
    if (cut_left)
      piece.left.sound = motion.is_clear(markers, true);
    if (cut_right)
      piece.right.sound = motion.is_clear(markers, false);
    if (right.is_seam)
      piece.right = trim_to_seam(markers, right.x, true, motion.spacing());
    if (left.is_seam)
      piece.left = trim_to_seam(markers, left.x, false, motion.spacing());

    // The markers that the piece was given at its cuts.
    if (cut_right)
      markers.pop_back();
    if (cut_left && !markers.empty())
      markers.erase(markers.begin());
    return piece;
  }

  Survivors reconcile(std::vector<Event> &events)
  {
    std::stable_sort(events.begin(), events.end(),
                     [](const Event &a, const Event &b) { return a.time < b.time; });
    Survivors survivors;
    for (Event &event : events)
    {
      event.joined.push_back(event.pit);
      const std::vector<PitId> pits = survivors.join(event.joined);
      event.pit = pits.front();
      event.joined.assign(pits.begin() + 1, pits.end());
    }
    const auto is_repeat = [](const Event &event)
    { return event.kind == Event::Kind::merge && event.joined.empty(); };
    events.erase(std::remove_if(events.begin(), events.end(), is_repeat), events.end());
    return survivors;
  }

  bool fit_together(const Piece::End &of_left, const Piece::End &of_right, const Survivors &survivors)
  {
    return of_left.sound && of_right.sound &&
           survivors(of_left.crossing.pit) == survivors(of_right.crossing.pit) &&
           distance(of_left.crossing.position, of_right.crossing.position) <=
               seam_tolerance * of_left.spacing;
  }

  void append_piece(Front &front, const Piece &piece, const Piece::End &of_left)
  {
    const Front &markers = piece.growth.front;
    const auto is_new = [&](const Marker &marker)
    {
      return marker.pit == no_pit ||
             distance(marker.position, of_left.outermost) >= shortest_joint * of_left.spacing;
    };
    front.insert(front.end(), std::find_if(markers.begin(), markers.end(), is_new), markers.end());
  }
} // namespace pitfront
