#include <pitfront/front/spacing.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/shared_motion.h>

namespace pitfront
{
  namespace
  {
    /// Cuts a front at places in x that lie on its passive surface. Each piece gets end markers of its own
    /// there.
    std::vector<Front> cut(const Front &front, const std::vector<double> &places)
    {
      std::vector<Front> pieces(1);
      auto place = places.begin();
      for (std::size_t i = 0; i < front.size(); ++i)
      {
        pieces.back().push_back(front[i]);
        for (; place != places.end() && i + 1 < front.size() && *place < front[i + 1].position.x; ++place)
        {
          const Marker end =
              marker_between(front[i], front[i + 1], (*place - front[i].position.x) / face(front, i).x);
          pieces.back().push_back(end);
          pieces.push_back({end});
        }
      }
      return pieces;
    }

    /// An event of the front, with one absorbed pit at most, in a form that can be sent.
    struct Notice
    {
      double time;
      Event::Kind kind;
      PitId pit;
      PitId joined;
      bool continues;
      Vec2 position;
      double area;
    };

    std::vector<Event> all_events(const std::vector<Event> &mine, MPI_Comm comm)
    {
      std::vector<Notice> notices;
      for (const Event &e : mine)
        for (std::size_t k = 0; k < std::max<std::size_t>(1, e.joined.size()); ++k)
          notices.push_back(
              {e.time, e.kind, e.pit, e.joined.empty() ? no_pit : e.joined[k], k > 0, e.position, e.area});

      std::vector<Event> events;
      for (const Notice &notice : mpi::all_gather(notices, comm))
      {
        if (!notice.continues)
          events.push_back({notice.time, notice.kind, notice.pit, {}, notice.position, notice.area});
        if (notice.joined != no_pit)
          events.back().joined.push_back(notice.joined);
      }
      std::stable_sort(events.begin(), events.end(),
                       [](const Event &a, const Event &b) { return a.time < b.time; });
      return events;
    }

    /// The pieces of this rank, advanced and joined again.
    struct Part
    {
      Growth growth;

      /// The earliest and the latest time that a piece got to.
      double earliest = std::numeric_limits<double>::infinity();
      double latest = 0;

      /// Whether a pit came up against a cut.
      bool crowded = false;
    };

    Part advance_share(const FrontMotion &motion, const Growth &start, std::vector<Front> pieces,
                       const Drive &drive, double until, const mpi::Share &markers)
    {
      Part part;
      std::size_t before = 0;
      for (std::size_t k = 0; k < pieces.size(); ++k)
      {
        const std::size_t size = pieces[k].size();
        const std::size_t middle = std::exchange(before, before + size) + size / 2;
        if (!markers.contains(middle))
          continue;
        Growth piece{start.time, std::move(pieces[k])};
        motion.advance(piece, drive, until);

        const bool cut_left = k > 0;
        const bool cut_right = k + 1 < pieces.size();
        part.crowded = part.crowded || (cut_left && !motion.is_clear(piece.front, true)) ||
                       (cut_right && !motion.is_clear(piece.front, false));
        part.earliest = std::min(part.earliest, piece.time);
        part.latest = std::max(part.latest, piece.time);
        Growth &all = part.growth;
        all.front.insert(all.front.end(), piece.front.begin() + (cut_left ? 1 : 0),
                         piece.front.end() - (cut_right ? 1 : 0));
        all.events.insert(all.events.end(), piece.events.begin(), piece.events.end());
        all.charge += piece.charge;
        all.undissolved_area += piece.undissolved_area;
      }
      return part;
    }
  } // namespace

  void advance_in_pieces(const FrontMotion &motion, Growth &growth, const Drive &drive, double until,
                         MPI_Comm comm)
  {
    for (double caution = 1.5;;)
    {
      const std::vector<double> places = motion.quiet_places(growth, drive, until, caution);
      const mpi::Share markers(growth.front.size() + 2 * places.size(), comm);
      Part part;
      mpi::together(
          comm,
          [&] { part = advance_share(motion, growth, cut(growth.front, places), drive, until, markers); });
      if (mpi::any(part.crowded, comm))
      {
        caution *= 2;
        continue;
      }

      // A piece that has met a barrier stops all the others at that time.
      const double earliest = mpi::min(part.earliest, comm);
      if (earliest < mpi::max(part.latest, comm))
      {
        until = earliest;
        if (until > growth.time)
          continue;
        return;
      }

      const std::vector<Event> events = all_events(part.growth.events, comm);
      growth.time = earliest;
      growth.front = mpi::all_gather(part.growth.front, comm);
      growth.events.insert(growth.events.end(), events.begin(), events.end());
      growth.charge += mpi::sum(part.growth.charge, comm);
      growth.undissolved_area += mpi::sum(part.growth.undissolved_area, comm);
      return;
    }
  }
} // namespace pitfront
