#include <pitfront/base/errors.h>
#include <pitfront/level_set/band_motion.h>

#include "differences.h"
#include "node_speeds.h"

#include <deque>

namespace pitfront
{
  namespace
  {
    /// In voxels: how far the fastest node moves in a sub-step, and at most before the columns are renewed.
    constexpr double courant_number = 0.4;
    constexpr double longest_travel = 4;

    /// The Courant number of the relaxation during a full sub-step, and when it acts alone.
    constexpr float relaxation = 0.12F;
    constexpr float relaxation_alone = 0.4F;
    constexpr int relaxation_steps = 8;

    /// What a sub-step takes off the level set.
    struct Stride
    {
      /// In s per um of voxel. Speeds that came to light during the sub-step are held to `most`.
      float time = 0;
      float most = 0;
      float relaxation = 0;
    };

    /// A column while it moves.
    class MovingColumn
    {
    public:
      MovingColumn(const Band &band, NodeColumn::Key key_, NodeColumn &column_)
          : key(key_), column(column_), round(band, key), aspect{float(-round.step.y / round.step.x), 1,
                                                                 float(-round.step.y / round.step.z)}
      {
      }

      /// Calls visit(i, j, k, padded level set) for each group of lanes in or beside the band.
      template <typename Visit>
      void for_each_group(PaddedColumn &padded, const Visit &visit) const
      {
        padded.fill(round);
        for (int j = 0; j < round.layers; ++j)
          for (int k = 0; k < round.nodes_k; ++k)
            for (int i = 0; i < round.nodes_i; i += int(Lanes::size()))
              if (!Differences::are_zero(padded.at(i, j, k)))
                visit(i, j, k, padded.at(i, j, k));
      }

      /// Takes a stage of Heun's method into `next`. The second stage finds the start of the sub-step there.
      void stage(PaddedColumn &padded, const Stride &stride, bool second);

      /// A node gets wet only from a wet one, whose pit it joins, and never dries.
      void find_newly_wet();

      /// Swaps `next` with the level set.
      void commit();

      NodeColumn::Key key;
      NodeColumn &column;
      Neighbourhood round;
      std::optional<NodeSpeeds> speeds;
      std::vector<float> next;
      std::vector<std::pair<Node, PitId>> newly_wet;

    private:
      Lanes advection(int i, int j, int k, const Differences &differences, Lanes slope, const Stride &stride);

      std::array<float, 3> aspect;
    };

    Lanes MovingColumn::advection(int i, int j, int k, const Differences &differences, Lanes slope,
                                  const Stride &stride)
    {
      speeds->need(i, j, k, int(Lanes::size()));
      const int n = NodeColumn::index(i, j, k);
      Lanes flux = std::min(load(&speeds->speeds[n]), Lanes(stride.most)) * slope;
      for (std::size_t lane = 0; lane < Lanes::size() && !speeds->laws.empty(); ++lane)
        if (const CrystalLaw &law = speeds->laws[n + lane]; law.grain != nullptr)
        {
          const auto &[a, b] = std::tie(differences.backward, differences.forward);
          const std::array<float, 3> backward = {a[0][lane], a[1][lane], a[2][lane]};
          const std::array<float, 3> forward = {b[0][lane], b[1][lane], b[2][lane]};
          if (backward != forward || backward != std::array<float, 3>{})
            flux[lane] = std::min(float(law.flux(backward, forward, std::abs(column.phi[n + lane]) < 2)),
                                  2 * stride.most);
        }
      return stride.time * flux;
    }

    void MovingColumn::stage(PaddedColumn &padded, const Stride &stride, bool second)
    {
      newly_wet.clear();
      if (!second)
        next = column.phi;
      for_each_group(padded,
                     [&](int i, int j, int k, const float *at)
                     {
                       const Differences differences(at, aspect, j == 0);
                       const Lanes phi = load(at);
                       const Lanes slope = differences.slope(1);

                       // Nodes within a voxel of the wall are left alone, since they say where it is.
                       const auto ramp = [](Lanes distance)
                       { return std::min(std::max(distance - 1.F, Lanes(0.F)), Lanes(1.F)); };
                       Lanes moved = phi + stride.relaxation * (ramp(phi) * (1.F - slope) -
                                                                ramp(-phi) * (1.F - differences.slope(-1)));
                       if (speeds)
                         moved -= advection(i, j, k, differences, slope, stride);
                       float *to = &next[NodeColumn::index(i, j, k)];
                       if (second)
                         moved = 0.5F * (moved + load(to));
                       std::min(std::max(moved, Lanes(-band_width)), Lanes(band_width)).store(to);

                       // The nodes beyond the box are never read.
                       for (int outside = round.nodes_i - i; outside < int(Lanes::size()); ++outside)
                         to[outside] = band_width;
                     });
    }

    void MovingColumn::find_newly_wet()
    {
      for (int n = 0; n < static_cast<int>(next.size()); ++n)
        if (is_wet(next[n]) != (column.pit[n] != no_pit))
        {
          const Node node = NodeColumn::node(n);
          PitId pit = no_pit;
          if (is_wet(next[n]))
            Neighbourhood::for_each_next_to(node.i, node.j, node.k,
                                            [&](int i, int j, int k)
                                            { pit = std::max(pit, round.pit(i, j, k)); });
          if (pit != no_pit)
            newly_wet.emplace_back(node, pit);
          else
            next[n] = is_wet(next[n]) ? 1e-4F : 0;
        }
    }

    void MovingColumn::commit()
    {
      // In place, since the neighbourhoods point at it.
      std::swap_ranges(next.begin(), next.end(), column.phi.begin());
    }

    /// The columns of a band, between two renewals.
    class MovingBand
    {
    public:
      /// Takes all columns, or the rough ones.
      MovingBand(Band &band_, bool all) : band(band_)
      {
        for (auto &[key, column] : band.own)
          if (all || column.rough)
            columns.emplace_back(band, key, column);
      }

      void sub_step(const Stride &stride)
      {
        for (const bool second : {false, true})
        {
          for (MovingColumn &column : columns)
            column.stage(padded, stride, second);
          for (MovingColumn &column : columns)
            if (second)
              column.find_newly_wet();
          for (MovingColumn &column : columns)
          {
            column.commit();
            for (const auto &[node, pit] : column.newly_wet)
              column.column.pit[NodeColumn::index(node.i, node.j, node.k)] = pit;
          }
          share();
        }
      }

      Band &band;
      std::deque<MovingColumn> columns;
      PaddedColumn padded;

    private:
      void share()
      {
        if (mpi::size(band.partition->comm) == 1)
          return;
        band.share();
        for (MovingColumn &column : columns)
          column.round = Neighbourhood(band, column.key);
      }
    };

    /// Moves until the band may have reached the end of its columns, and returns the time.
    double move_within_columns(MovingBand &moving, double from, double until, double room, Contacts &contacts)
    {
      const double voxel = moving.band.lattice().voxel(moving.band.level).y;
      double time = from;
      for (double travel = 0; time < until && travel < room;)
      {
        double fastest = 0;
        for (const MovingColumn &column : moving.columns)
          fastest = std::max(fastest, column.speeds->fastest);
        fastest = mpi::max(fastest, moving.band.partition->comm);
        const double steps = std::ceil((until - time) * fastest / (courant_number * voxel));
        if (!(steps < 1e4))
          throw StepFailure("the front moves too fast to be followed");
        if (steps == 0)
          return until;

        const double dt = (until - time) / steps;
        const double courant = dt * fastest / voxel;
        moving.sub_step({float(dt / voxel), float(1.25 * courant_number * voxel / dt),
                         float(relaxation * courant / courant_number)});
        for (const MovingColumn &column : moving.columns)
          for (const auto &wet : column.newly_wet)
            contacts.add_round(time + dt, column.round, wet.first);
        time = steps > 1 ? time + dt : until;
        travel += courant;
      }
      return time;
    }
  } // namespace

  void Contacts::add(double time, PitId a, PitId b, Vec3 position)
  {
    if (a == b || a == no_pit || b == no_pit)
      return;
    const Contact contact{time, std::min(a, b), std::max(a, b), position};
    if (Contact &known = found.emplace(std::minmax(a, b), contact).first->second; time < known.time)
      known = contact;
  }

  void Contacts::add_round(double time, const Neighbourhood &round, Node node)
  {
    const PitId pit = round.pit(node.i, node.j, node.k);
    Neighbourhood::for_each_next_to(node.i, node.j, node.k,
                                    [&](int i, int j, int k)
                                    {
                                      if (const PitId other = round.pit(i, j, k);
                                          other != pit && other != no_pit)
                                        add(time, pit, other, round.position(Vec3(node.i, node.j, node.k)));
                                    });
  }

  std::vector<Contact> Contacts::collect(MPI_Comm comm)
  {
    std::vector<Contact> all;
    for (const auto &entry : std::exchange(found, {}))
      all.push_back(entry.second);
    all = mpi::all_gather(all, comm);
    std::sort(all.begin(), all.end(),
              [](const Contact &a, const Contact &b)
              {
                return std::tie(a.time, a.first, a.second, a.position.z, a.position.x) <
                       std::tie(b.time, b.first, b.second, b.position.z, b.position.x);
              });
    return all;
  }

  void move_band(Band &band, const Microstructure &metal, const WallDrive &drive, double from, double until,
                 Contacts &contacts)
  {
    for (double time = from; time < until;)
    {
      band.make_room(int(longest_travel));
      MovingBand moving(band, true);
      const auto find_speeds = [&]
      {
        for (MovingColumn &column : moving.columns)
        {
          column.speeds.emplace(column.round, metal, drive, (from + until) / 2);
          column.for_each_group(moving.padded, [&](int i, int j, int k, const float *)
                                { column.speeds->need(i, j, k, int(Lanes::size())); });
        }
      };

      // The law may be a user's, and may throw on one rank.
      mpi::together(band.partition->comm, find_speeds);
      time = move_within_columns(moving, time, until, longest_travel, contacts);
    }
  }

  void relax_rough_columns(Band &band)
  {
    if (!mpi::any(std::any_of(band.own.begin(), band.own.end(), [](const auto &c) { return c.second.rough; }),
                  band.partition->comm))
      return;
    MovingBand moving(band, false);
    for (int step = 0; step < relaxation_steps; ++step)
      moving.sub_step({0, 0, relaxation_alone});
    for (MovingColumn &column : moving.columns)
      column.column.rough = false;
  }
} // namespace pitfront
