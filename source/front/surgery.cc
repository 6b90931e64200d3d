#include <pitfront/front/mouths.h>
#include <pitfront/front/segment_tree.h>
#include <pitfront/front/spacing.h>
#include <pitfront/front/surgery.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// A place on a chain of markers.
    struct Place
    {
      std::size_t face = 0;
      double fraction = 0;

      bool operator<(const Place &other) const
      {
        return face < other.face || (face == other.face && fraction < other.fraction);
      }
    };

    Segment segment(const Front &front, std::size_t i)
    {
      return {front[i].position, front[i + 1].position};
    }

    Marker marker_at(const Front &front, Place place)
    {
      return marker_between(front[place.face], front[place.face + 1], place.fraction);
    }

    /// Describes the loss of the front between two places, whose ends are then joined directly.
    Cut cut_between(const Front &front, Place from, Place to)
    {
      Cut cut{marker_at(front, from).position, {}, 0};
      Vec2 previous;
      for (std::size_t i = from.face; i <= to.face; ++i)
      {
        if (is_wall(front, i) && (cut.pits.empty() || cut.pits.back() != front[i].pit))
          cut.pits.push_back(front[i].pit);
        const Vec2 next =
            (i < to.face ? front[i + 1].position : marker_at(front, to).position) - cut.position;
        cut.detached_area -= cross(previous, next) / 2;
        previous = next;
      }
      return cut;
    }

    /// Appends a marker, which replaces the last one if that would leave a face too short to have a
    /// direction.
    void append(Front &front, const Marker &marker)
    {
      if (!front.empty() && distance(front.back().position, marker.position) <= 1e-9 * marker.scale)
      {
        front.back().pit = marker.pit;
        front.back().scale = marker.scale;
      }
      else
        front.push_back(marker);
    }

    /// The marker that joins the face at `from` to the face at `to`, where the two cross.
    Marker joint(const Marker &from, const Marker &to)
    {
      if (from.pit == no_pit)
        return {from.position, to.pit, to.scale, to.label};
      if (to.pit == no_pit)
        return {to.position, no_pit, from.scale, from.label};
      return {from.position, to.pit, std::min(from.scale, to.scale), (from.label + to.label) / 2};
    }

    /// Appends the faces from `first` up to `last` to `result`, but for their loops and their last marker.
    void append_without_loops(const Front &front, std::size_t first, std::size_t last, Front &result,
                              Cuts &cuts)
    {
      std::vector<Segment> segments;
      for (std::size_t i = first; i < last; ++i)
        segments.push_back(segment(front, i));
      const SegmentTree tree(std::move(segments));

      append(result, front[first]);
      for (Place here{first, 0}; here.face < last;)
      {
        Place leave{here.face, 2};
        Place arrive;
        tree.for_each_near(bounds_of(segment(front, here.face)),
                           [&](std::size_t k)
                           {
                             const std::size_t j = first + k;
                             if (j <= here.face + 1)
                               return;
                             const auto found = crossing(segment(front, here.face), segment(front, j));
                             if (found && found->first >= here.fraction && found->first <= leave.fraction)
                             {
                               leave.fraction = found->first;
                               arrive = {j, found->second};
                             }
                           });
        if (leave.fraction <= 1)
        {
          cuts.push_back(cut_between(front, leave, arrive));
          append(result, joint(marker_at(front, leave), marker_at(front, arrive)));
          here = arrive;
        }
        else if (here = {here.face + 1, 0}; here.face < last)
          append(result, front[here.face]);
      }
    }
  } // namespace

  double area_below_surface(const Front &front, std::size_t first, std::size_t last)
  {
    double area = 0;
    for (std::size_t i = first; i < last; ++i)
      area -= face(front, i).x * (front[i].position.y + front[i + 1].position.y) / 2;
    return area;
  }

  void cut_loops(Front &front, Cuts &cuts)
  {
    // No loop spans a marker that is right of all before it and left of all after it. Most markers are.
    const std::size_t n = front.size();
    std::vector<double> least_after(n, std::numeric_limits<double>::infinity());
    for (std::size_t i = n - 1; i > 0; --i)
      least_after[i - 1] = std::min(least_after[i], front[i].position.x);

    Front result;
    result.reserve(n);
    double greatest_before = front[0].position.x;
    for (std::size_t i = 1, first = 0; i < n; ++i)
    {
      const double x = front[i].position.x;
      if (i + 1 == n || (greatest_before < x && x < least_after[i]))
      {
        if (i == first + 1)
          append(result, front[first]);
        else
          append_without_loops(front, first, i, result, cuts);
        first = i;
      }
      greatest_before = std::max(greatest_before, x);
    }
    append(result, front.back());
    result.back().position = front.back().position;
    front = std::move(result);
  }

  void clip_to_box(Front &front, const Box &box, Cuts &cuts)
  {
    const auto place_at = [&](std::size_t i, double x) {
      return Place{i, (x - front[i].position.x) / face(front, i).x};
    };
    const auto on_wall = [&](Place place, double x)
    {
      Marker marker = marker_at(front, place);
      marker.position.x = x;
      return marker;
    };

    // The bulk is what lies below the last exit from the left wall and the first arrival at the right wall.
    std::size_t first = front.size() - 2;
    while (first > 0 && front[first].position.x > box.left)
      --first;
    if (first > 0 || front[0].position.x < box.left)
    {
      const Place start = place_at(first, box.left);
      cuts.push_back(cut_between(front, {0, 0}, start));
      front[first] = on_wall(start, box.left);
      front.erase(front.begin(), front.begin() + static_cast<long>(first));
    }

    std::size_t last = 1;
    while (last + 1 < front.size() && front[last].position.x < box.right)
      ++last;
    if (last + 1 < front.size() || front.back().position.x > box.right)
    {
      const Place end = place_at(last - 1, box.right);
      cuts.push_back(cut_between(front, end, {front.size() - 2, 1}));
      front[last] = on_wall(end, box.right);
      front.resize(last + 1);
    }
  }

  void close_ligaments(Front &front, double tolerance, Cuts &cuts)
  {
    std::vector<bool> removed(front.size(), false);
    for (std::size_t i = 1; i + 2 < front.size(); ++i)
    {
      if (is_wall(front, i) || !is_mouth(front, i) || !is_mouth(front, i + 1))
        continue;
      const double scale = std::min(front[i].scale, front[i + 1].scale);
      if (face(front, i).x > std::max(tolerance, 1e-8 * scale))
        continue;
      Marker ridge = marker_between(front[i], front[i + 1], 0.5);
      ridge.pit = front[i + 1].pit;
      ridge.scale = scale;
      cuts.push_back({ridge.position, {front[i - 1].pit, ridge.pit}, 0});
      front[i + 1] = ridge;
      removed[i] = true;
    }
    remove_markers(front, removed);
  }

  bool carve(Front &front, const std::vector<Marker> &polygon, Cuts &cuts, std::size_t first_face)
  {
    const std::size_t sides = polygon.size();
    std::vector<Segment> segments;
    for (std::size_t k = 0; k < sides; ++k)
      segments.push_back({polygon[k].position, polygon[(k + 1) % sides].position});
    const SegmentTree tree(std::move(segments));

    struct Meeting
    {
      Place on_front;
      Place on_polygon;
    };
    std::vector<Meeting> meetings;
    for (std::size_t i = first_face; i + 1 < front.size(); ++i)
      tree.for_each_near(bounds_of(segment(front, i)),
                         [&](std::size_t k)
                         {
                           if (const auto found = crossing(segment(front, i), tree[k]))
                             meetings.push_back({{i, found->first}, {k, found->second}});
                         });
    if (meetings.size() < 2)
      return false;
    std::sort(meetings.begin(), meetings.end(),
              [](const Meeting &a, const Meeting &b) { return a.on_front < b.on_front; });

    // Follow the front until it enters the polygon, then the polygon until it leaves the metal, and so on.
    Front result;
    std::size_t copied = meetings.front().on_front.face;
    const auto tail = front.begin() + static_cast<long>(copied);
    for (auto entry = meetings.begin(); entry + 1 < meetings.end();)
    {
      const auto ahead = [&](const Meeting &m)
      {
        const double way = static_cast<double>(m.on_polygon.face) -
                           static_cast<double>(entry->on_polygon.face) +
                           (m.on_polygon.fraction - entry->on_polygon.fraction);
        return way < 0 ? way + static_cast<double>(sides) : way;
      };
      const auto exit = std::min_element(
          entry + 1, meetings.end(), [&](const Meeting &a, const Meeting &b) { return ahead(a) < ahead(b); });
      for (; copied <= entry->on_front.face; ++copied)
        append(result, front[copied]);

      const Marker start = marker_at(front, entry->on_front);
      const Marker end = marker_at(front, exit->on_front);
      const Marker &model = polygon[entry->on_polygon.face];
      const auto scale_at = [&](const Marker &m)
      { return m.pit == no_pit ? model.scale : std::min(m.scale, model.scale); };
      append(result, {start.position, model.pit, scale_at(start), start.label});
      const double way = ahead(*exit);
      for (std::size_t k = 1; static_cast<double>(k) - entry->on_polygon.fraction < way; ++k)
      {
        Marker marker = polygon[(entry->on_polygon.face + k) % sides];
        marker.label = start.label + (end.label - start.label) *
                                         (static_cast<double>(k) - entry->on_polygon.fraction) / way;
        append(result, marker);
      }
      append(result, {end.position, end.pit, scale_at(end), end.label});

      Cut cut = cut_between(front, entry->on_front, exit->on_front);
      cut.pits.push_back(model.pit);
      cut.detached_area = 0;
      cuts.push_back(cut);
      copied = exit->on_front.face + 1;
      entry = exit + 1;
    }
    front.insert(front.erase(tail, front.begin() + static_cast<long>(copied)), result.begin(), result.end());
    return true;
  }

  bool carve_in_box(Front &front, const std::vector<Marker> &polygon, const Box &box, Cuts &cuts)
  {
    Bounds bounds;
    for (const Marker &marker : polygon)
      bounds.include(marker.position);
    if (bounds.low.x > box.left && bounds.high.x < box.right)
      return carve(front, polygon, cuts);

    // Prolong the front beyond the polygon, and cut it back afterwards.
    const Vec2 reach{box.width() + bounds.high.x - bounds.low.x, 0};
    front.back().pit = front[front.size() - 2].pit;
    front.insert(front.begin(), front.front());
    front.push_back(front.back());
    front.front().position = front.front().position - reach;
    front.back().position = front.back().position + reach;
    const bool met = carve(front, polygon, cuts);
    Cuts outside;
    clip_to_box(front, box, outside);
    return met;
  }
} // namespace pitfront
