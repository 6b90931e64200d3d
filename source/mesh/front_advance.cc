#include <pitfront/front/pieces.h>
#include <pitfront/mesh/front_manifold.h>

// FrontManifold::advance(), shared over the ranks.
namespace pitfront
{
  namespace
  {
    /// The room that pits are given at first, over what their speed asks for.
    constexpr double first_caution = 1.5;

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

    std::vector<Event> all_events(const std::vector<Piece> &mine, MPI_Comm comm)
    {
      std::vector<Notice> notices;
      for (const Piece &piece : mine)
        for (const Event &e : piece.growth.events)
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
      return events;
    }

    /// What every rank has to know of a piece.
    struct Report
    {
      Piece::End left;
      Piece::End right;
      double time;
      double charge;
      double undissolved_area;
      bool at_barrier;
    };

    std::vector<Report> all_reports(const std::vector<Piece> &mine, const FrontMotion &motion, MPI_Comm comm)
    {
      std::vector<Report> reports;
      for (const auto &[growth, left, right] : mine)
        reports.push_back({left, right, growth.time, growth.charge, growth.undissolved_area,
                           !motion.barrier(growth.front).empty()});
      return mpi::all_gather(reports, comm);
    }

    std::vector<Block> survey(const FrontManifold &wall, const FrontMotion &motion, const Drives &drives,
                              double until)
    {
      const mpi::Share faces(wall.front().size() - 1, wall.comm());
      const Front part = wall.excerpt(faces.begin, faces.end);
      std::vector<Block> blocks;
      mpi::together(wall.comm(),
                    [&] { blocks = motion.survey(part, drive_for(part, drives), wall.time(), until); });
      for (Block &block : blocks)
      {
        block.first += faces.begin;
        block.last += faces.begin;
      }
      return mpi::all_gather(blocks, wall.comm());
    }

    /// Advances the pieces from number `first` on that belong to this rank.
    std::vector<Piece> advance_pieces(const FrontManifold &wall, const FrontMotion &motion,
                                      const std::vector<Border> &borders, std::size_t first,
                                      const Drives &drives, double until)
    {
      std::vector<Piece> pieces;
      for (std::size_t k = first; k + 1 < borders.size() && borders[k].rank == mpi::rank(wall.comm()); ++k)
      {
        Front part = wall.excerpt(borders[k].start.face, borders[k + 1].end.face + 1);
        const Drive drive = drive_for(part, drives);
        pieces.push_back(
            advance_piece(motion, std::move(part), borders[k], borders[k + 1], drive, wall.time(), until));
      }
      return pieces;
    }
  } // namespace

  std::vector<Event> FrontManifold::advance(const Drives &drives, double until)
  {
    for (double caution = first_caution; until > now;)
    {
      const std::vector<Border> borders =
          divide_front(front(), survey(*this, *motion, drives, until), motion->outlook(now, until), caution,
                       mpi::size(comm()));
      const auto is_earlier = [rank = mpi::rank(comm())](const Border &border) { return border.rank < rank; };
      const auto first =
          static_cast<std::size_t>(std::count_if(borders.begin(), borders.end() - 1, is_earlier));
      std::vector<Piece> pieces;
      mpi::together(comm(), [&] { pieces = advance_pieces(*this, *motion, borders, first, drives, until); });
      const std::vector<Report> reports = all_reports(pieces, *motion, comm());

      // A piece that has met a barrier stops all the others at that time.
      const auto [earliest, latest] = std::minmax_element(
          reports.begin(), reports.end(), [](const Report &a, const Report &b) { return a.time < b.time; });
      if (earliest->time < latest->time)
      {
        until = earliest->time;
        continue;
      }

      std::vector<Event> events = all_events(pieces, comm());
      const Survivors survivors = reconcile(events);
      const auto clash = [&](const Report &a, const Report &b)
      { return !fit_together(a.right, b.left, survivors); };
      if (std::adjacent_find(reports.begin(), reports.end(), clash) != reports.end())
      {
        caution *= 2;
        continue;
      }

      Front mine;
      for (std::size_t k = 0; k < pieces.size(); ++k)
        append_piece(mine, pieces[k], first + k > 0 ? reports[first + k - 1].right : Piece::End{});
      survivors.rename(mine);
      curve = std::make_shared<Curve>(mpi::all_gather(mine, comm()));
      labels_are_arcs = false;
      now = earliest->time;
      bool at_barrier = false;
      for (const Report &report : reports)
      {
        passed_charge += report.charge;
        undissolved += report.undissolved_area;
        at_barrier = at_barrier || report.at_barrier;
      }
      obstacle = at_barrier ? motion->barrier(front()) : "";
      return events;
    }
    return {};
  }
} // namespace pitfront
