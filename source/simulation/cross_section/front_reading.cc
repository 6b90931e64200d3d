#include <pitfront/front/bare_surface.h>
#include <pitfront/front/mouths.h>
#include <pitfront/simulation/cross_section/front_reading.h>

namespace pitfront
{
  namespace
  {
    /// The faces of one rank's share, with the condition at each marker.
    class FrontReading
    {
    public:
      FrontReading(const Setup &setup_, const FrontShare &share, Front by_arc, const WallFields &fields,
                   double applied, double time)
          : setup(setup_), cathode(setup.model.medium.cathode), box(setup.growth.domain),
            front(std::move(by_arc)), first(share.first), last(share.last),
            oxygen(setup.model.fields.find("oxygen")),
            bulk_oxygen(setup.model.medium.weather.before(time).oxygen)
      {
        if (cathode.exists())
        {
          const std::vector<std::size_t> places =
              sample_passive_faces(front, fields[slot::potential].at, setup.growth.cathode_junctions);
          std::tie(first, last) = std::pair(places[first], places[last]);
        }
        conditions = Drive{[&](double) { return applied; }, 0, fields, {}, {}, true}.conditions(front, 0);
        for (Condition &condition : conditions)
          for (const Field &field : setup.model.fields.solved())
            condition.fields[field.slot] = field.of(condition.fields);
      }

      /// The conditions if the potential of the metal is higher by `shift`.
      std::vector<Condition> shifted_by(double shift) const
      {
        std::vector<Condition> shifted = conditions;
        for (Condition &condition : shifted)
          condition.electrode_potential += shift;
        return shifted;
      }

      Currents currents(double shift) const;
      SurfacePiece marker(std::size_t i, WallReader &reader, bool idle) const;
      std::vector<WallPart> parts(const WallReader &reader, bool idle) const;

      const Setup &setup;
      const Cathode &cathode;
      Box box;
      Front front;
      std::size_t first, last;
      std::vector<Condition> conditions;

    private:
      const Field *oxygen;
      double bulk_oxygen;

      const Grain &grain_of(std::size_t i) const
      {
        return is_wall(front, i) || !cathode.exists()
                   ? grain_behind(front, i, *setup.metal)
                   : setup.metal->grain_at({front[i].position.x + face(front, i).x / 2, -skin_depth});
      }

      double area_of(std::size_t i) const
      {
        const Vec2 along = face(front, i);
        return 1e-6 * norm(along) * box.thickness(front[i].position.x + along.x / 2);
      }

      CurrentDensity cathodic(std::size_t i, const Grain &grain, const Condition &condition,
                              const WallReader &reader) const
      {
        CurrentDensity density;
        density.add(
            oxygen != nullptr ? oxygen->of(condition.fields) / bulk_oxygen : 1,
            cathode.current_density(condition.electrode_potential, grain,
                                    is_wall(front, i) ? reader.activity(grain, condition.fields) : 0));
        return density;
      }
    };

    Currents FrontReading::currents(double shift) const
    {
      const std::vector<Condition> shifted = shifted_by(shift);
      const WallReader reader(setup.model.fields, false);
      Currents sums;
      for (std::size_t i = first; i < last; ++i)
      {
        const Grain &grain = grain_of(i);
        const Condition middle = midway(shifted[i], shifted[i + 1]);
        sums.cathodic.add(area_of(i), cathodic(i, grain, middle, reader));
        if (!is_wall(front, i))
          continue;
        const Vec2 normal = face_normal(front, i);
        sums.anodic.value += face_current(front, i, box, grain, face_speed(front, i, shifted, grain, normal));
        if (const CurrentDensity free =
                grain.current_density(middle.electrode_potential, grain.face(normal), &middle.fields);
            1e6 * free.value < middle.speed_limit * grain.phase->charge_density)
          sums.anodic.slope += area_of(i) * free.slope;
      }
      return sums;
    }

    SurfacePiece FrontReading::marker(std::size_t i, WallReader &reader, bool idle) const
    {
      // The face that speaks for a marker: the one that it starts, or the wall that it ends.
      const std::size_t f =
          is_wall(front, i) || i == 0 || (i + 1 < front.size() && !is_wall(front, i - 1)) ? i : i - 1;
      const Grain &grain = grain_of(f);
      const Grain::Face crystal_face = grain.face(face_normal(front, f));
      const Condition &condition = conditions[i];
      const Regime regime =
          is_wall(front, f) ? reader.regime(grain, crystal_face, condition) : Regime::passive;
      const double anodic = is_wall(front, f) && !idle
                                ? 1e-6 * condition.speed(grain, crystal_face) * grain.phase->charge_density
                                : 0;
      reader.note(grain, regime, condition, anodic);
      const double reduction = !cathode.exists() ? NAN
                               : idle            ? 0
                                                 : cathodic(f, grain, condition, reader).value;
      const auto [x, y] = front[i].position;
      return {{x, y, 0},
              front[i].pit,
              condition.fields,
              anodic,
              reduction,
              regime,
              grain.corrosion_potential(crystal_face)};
    }

    std::vector<WallPart> FrontReading::parts(const WallReader &reader, bool idle) const
    {
      std::vector<WallPart> found = measure_parts(front, first, last, box, *setup.metal, conditions);
      std::size_t begun = 0;
      for (std::size_t i = first; i < last; ++i)
        if (is_wall(front, i))
        {
          begun += i == first || !is_wall(front, i - 1) ? 1 : 0;
          const Grain &grain = grain_of(i);
          const Condition middle = midway(conditions[i], conditions[i + 1]);
          reader.add_area(found[begun - 1].measures, area_of(i), grain,
                          reader.regime(grain, grain.face(face_normal(front, i)), middle), middle);
        }
      for (WallPart &part : found)
        if (idle)
          part.measures.current = part.measures.penetration_rate = 0;
      return found;
    }
  } // namespace

  Record read_front(const Setup &setup, const FrontManifold &wall,
                    const std::function<WallFields(double, double)> &fields, bool solve_is_idle)
  {
    MPI_Comm comm = wall.comm();
    const FrontShare share = wall.share();
    const Front by_arc = labelled(share.markers, share.start);
    const WallFields own = fields(by_arc.front().label, by_arc.back().label);
    const double applied = setup.applied_potential(wall.time());
    FrontReading reading(setup, share, by_arc, own, applied, wall.time());
    Record record{wall.time(), {}, {}, wall.charge(), wall.undissolved_area(), 0, applied + own.offset};
    const auto whole = [&](double shift)
    {
      Currents currents;
      mpi::together(comm, [&] { currents = reading.currents(shift); });
      return summed(currents, comm);
    };

    // The front's quadrature is not the field solver's, so free corrosion is balanced again on the front.
    // A coupled model has more cathodes than the front can see.
    const bool is_coupled = setup.model.is_coupled;
    bool idle = is_coupled && solve_is_idle;
    if (setup.model.medium.control.is_free() && !is_coupled)
    {
      const Currents found = whole(0);
      idle = !(found.anodic.value > 0 && found.cathodic.value > 0);
      const double shift =
          found.anodic.value > 0 ? mixed_potential(whole, 0).value_or(0) : applied - record.applied_potential;
      record.applied_potential += shift;
      reading.conditions = reading.shifted_by(shift);
    }
    if (reading.cathode.exists() && !idle && !is_coupled)
      record.cathodic_current = whole(0).cathodic.value;

    WallReader reader(setup.model.fields, idle);
    std::vector<WallPart> parts;
    const std::size_t end = reading.last + (mpi::rank(comm) + 1 == mpi::size(comm) ? 1 : 0);
    mpi::together(comm,
                  [&]
                  {
                    for (std::size_t i = reading.first; i < end; ++i)
                      record.markers.push_back(reading.marker(i, reader, idle));
                    parts = reading.parts(reader, idle);
                  });
    record.measures = sum_up(mpi::all_gather(parts, comm), wall.front(), reading.box);
    record.extremes = reader.extremes([&](auto values) { return mpi::max_each(std::move(values), comm); });
    return record;
  }
} // namespace pitfront
