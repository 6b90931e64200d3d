#include <pitfront/base/errors.h>
#include <pitfront/level_set/band_motion.h>

#include "node_speeds.h"

#include <cstring>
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

    /// A column while it moves.
    class MovingColumn
    {
    public:
      MovingColumn(const Band &band, NodeColumn::Key key_, NodeColumn &column_)
          : key(key_), column(column_), round(band, key)
      {
      }

      /// Finds the first layer that can move, and the speeds as they are now.
      void set_out(PaddedColumn &padded, const WallMetal &metal, const WallDrive &drive,
                   const RimPaces &paces, double from, double until);

      /// Takes a stage of Heun's method, for a sub-step of length `dt`. The level set stays as it is.
      void stage(PaddedColumn &padded, const Stage &stage, double dt);

      /// A node gets wet only from a wet one, whose pit it joins, and never dries.
      void find_newly_wet();

      /// Swaps the result of the stage with the level set.
      void commit();

      NodeColumn::Key key;
      NodeColumn &column;
      Neighbourhood round;
      std::optional<NodeSpeeds> speeds;
      std::vector<std::pair<Node, PitId>> newly_wet;

    private:
      int first_layer = 0;
      std::vector<ActiveRow> rows;
    };

    void MovingColumn::set_out(PaddedColumn &padded, const WallMetal &metal, const WallDrive &drive,
                               const RimPaces &paces, double from, double until)
    {
      padded.fill(round);
      find_active_rows(padded, round, 0, rows);

      // Walls only recede, so a layer that is all far within a pit stays so.
      const auto shallow =
          std::find_if(column.phi.begin(), column.phi.end(), [](float phi) { return phi > -band_width; });
      first_layer = int(shallow - column.phi.begin()) / NodeColumn::layer;
      first_layer = std::max(0, std::min(first_layer, rows.empty() ? first_layer : rows.front().j) - 1);
      speeds.emplace(round, metal, drive, paces, from, until, first_layer).prepare(padded, 0, rows);
    }

    void MovingColumn::stage(PaddedColumn &padded, const Stage &stage, double dt)
    {
      newly_wet.clear();
      if (stage.is_second && rows.empty())
        return;
      padded.fill(round, stage.is_second ? rows.front().j : first_layer,
                  stage.is_second ? rows.back().j + 1 : round.layers);
      if (!stage.is_second)
      {
        find_active_rows(padded, round, first_layer, rows);
        if (speeds)
          speeds->prepare(padded, dt, rows);
      }
      take_stage(padded, round, stage, rows);
    }

    void MovingColumn::find_newly_wet()
    {
      for (ActiveRow &row : rows)
        for (int i = 0; i < round.nodes_i && row.has_crossed; ++i)
        {
          float &next = row.next[i];
          if (is_wet(next) == (column.pit[NodeColumn::index(i, row.j, row.k)] != no_pit))
            continue;
          PitId pit = no_pit;
          if (is_wet(next))
            Neighbourhood::for_each_next_to(
                i, row.j, row.k, [&](int a, int b, int c) { pit = std::max(pit, round.pit(a, b, c)); });
          if (pit != no_pit)
            newly_wet.emplace_back(Node{i, row.j, row.k}, pit);
          else
            next = is_wet(next) ? 1e-4F : 0;
        }
    }

    void MovingColumn::commit()
    {
      // In place, since the neighbourhoods point at it. The nodes beyond the box stay metal.
      for (ActiveRow &row : rows)
      {
        std::fill(row.next.begin() + round.nodes_i, row.next.end(), band_width);
        const RowValues next = row.next;
        float *phi = &column.phi[NodeColumn::index(0, row.j, row.k)];
        std::memcpy(row.next.data(), phi, sizeof(next));
        std::memcpy(phi, next.data(), sizeof(next));
      }
      for (const auto &[node, pit] : newly_wet)
        column.pit[NodeColumn::index(node.i, node.j, node.k)] = pit;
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

      void sub_step(Stage stage, double dt)
      {
        for (const bool is_second : {false, true})
        {
          // The law may be a user's, and may throw on one rank.
          stage.is_second = is_second;
          try
          {
            for (MovingColumn &column : columns)
              column.stage(padded, stage, dt);
          }
          catch (...)
          {
            failure = failure ? failure : std::current_exception();
          }
          for (auto column = columns.begin(); column != columns.end() && is_second && !failure; ++column)
            column->find_newly_wet();
          for (auto column = columns.begin(); column != columns.end() && !failure; ++column)
            column->commit();
          band.refresh(is_second);
        }
      }

      Band &band;
      std::deque<MovingColumn> columns;
      PaddedColumn padded;

      /// What a sub-step has thrown on this rank.
      std::exception_ptr failure;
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
        {
          time = until;
          break;
        }

        const double dt = (until - time) / steps;
        const double courant = dt * fastest / voxel;
        moving.sub_step({float(dt / voxel), float(1.25 * courant_number * voxel / dt),
                         float(relaxation * courant / courant_number)},
                        dt);
        for (const MovingColumn &column : moving.columns)
          for (const auto &wet : column.newly_wet)
            contacts.add_round(time + dt, column.round, wet.first);
        time = steps > 1 ? time + dt : until;
        travel += courant;
      }
      mpi::together(moving.band.partition->comm,
                    [&] { moving.failure ? std::rethrow_exception(moving.failure) : void(); });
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
                 double fastest, Contacts &contacts, const RimPaces &paces)
  {
    const WallMetal wall_metal(metal, band.lattice().corner.y, band.lattice().voxel(band.level).y);

    // In voxels: how far the wall may move before the speeds of the nodes are found anew.
    constexpr double room = 2;
    for (double time = from; time < until;)
    {
      band.make_room(int(longest_travel));
      MovingBand moving(band, true);
      const double end = std::min(
          until, time + (until - time) / std::ceil((until - time) * fastest / (room * wall_metal.voxel)));
      const auto find_speeds = [&]
      {
        for (MovingColumn &column : moving.columns)
          column.set_out(moving.padded, wall_metal, drive, paces, time, end);
      };

      // The law may be a user's, and may throw on one rank.
      mpi::together(band.partition->comm, find_speeds);
      time = move_within_columns(moving, time, end, longest_travel, contacts);
    }
  }

  void relax_rough_columns(Band &band)
  {
    if (!mpi::any(std::any_of(band.own.begin(), band.own.end(), [](const auto &c) { return c.second.rough; }),
                  band.partition->comm))
      return;
    MovingBand moving(band, false);
    for (int step = 0; step < relaxation_steps; ++step)
      moving.sub_step({0, 0, relaxation_alone}, 0);
    for (MovingColumn &column : moving.columns)
      column.column.rough = false;
  }
} // namespace pitfront
