#include <pitfront/front/shape.h>
#include <pitfront/input/alloy.h>
#include <pitfront/input/text/text.h>
#include <pitfront/simulation/records.h>

#include <iomanip>
#include <sstream>

namespace pitfront
{
  namespace
  {
    /// In A/m^2: 100 A/cm^2, which is more than any metal is known to give.
    constexpr double fastest_metal = 1e6;

    /// The part by which the current on the front may differ from that of the field solver.
    constexpr double greatest_mismatch = 0.02;

    /// As a part of the volume of the pits: how well that is measured.
    constexpr double volume_noise = 2e-4;

    /// None unless the record has three dimensions.
    const std::vector<WallSurface::Triangle> &triangles_of(const Record &record)
    {
      static const std::vector<WallSurface::Triangle> none;
      return record.surface ? record.surface->triangles : none;
    }

    std::string rate_warning(const std::string &what, double current_density)
    {
      if (!(current_density > fastest_metal))
        return {};
      return what + " " + rounded(1e-4 * current_density) +
             " A/cm^2, and no metal dissolves faster than about 100. A mouth will run away; set "
             "Kinetics/Greatest current density.";
    }

    std::string wall_rate_warning(const Record &record, MPI_Comm comm)
    {
      double greatest = 0;
      for (const double density : record.current_density)
        greatest = std::max(greatest, density);
      for (const WallSurface::Triangle &triangle : triangles_of(record))
        greatest = std::max<double>(greatest, triangle.current_density);
      return rate_warning("at t = " + rounded(record.time) + " s a wall gives", mpi::max(greatest, comm));
    }

    bool has_junction(const Parameters &parameters, const Microstructure &metal)
    {
      return parameters.surface.bare && parameters.cathode.exists() && metal.has_boundaries();
    }

    /// `charge` has dissolved the volume `lost`, in um^3.
    std::string charge_warning(const Record &record, double charge, double lost, const Parameters &parameters,
                               const Microstructure &metal)
    {
      // One charge dissolves every volume only if the phases are alike in that.
      if (!parameters.phases.charge_numbers.empty() || !parameters.phases.solid_concentrations.empty())
        return {};
      const Grain &grain = record.surface ? metal.grain_in_space({}) : metal.grain_at({});
      const double due = 1e18 * charge / grain.phase->charge_density;

      // The moving mesh loses charge at the tip of a narrow trench, whose depth errs by several times more.
      const bool in_trench = !record.surface && has_junction(parameters, metal);
      const double noise = volume_noise * record.measures.volume.value_or(1e6 * record.measures.area);
      if (!(std::abs(lost - due) > (in_trench ? greatest_mismatch / 2 : greatest_mismatch) * due + noise))
        return {};
      const std::string difference = lost > 2 * due ? "a factor of " + rounded(lost / due, 2)
                                                    : rounded(100 * std::abs(lost / due - 1), 2) + "%";
      return "at t = " + rounded(record.time) + " s the charge and the metal lost differ by " + difference +
             ", so the " +
             (record.surface ? "voxels do not resolve the front"
              : in_trench    ? "mesh does not resolve the trench at a junction"
                             : "mesh does not resolve the front") +
             ". Raise Mesh/Faces per pit.";
    }

    /// Tafel's law goes on past the equilibrium, where the true reaction turns round.
    std::string equilibrium_warning(const Record &record, const Parameters &parameters)
    {
      const Parameters::Cathode &cathode = parameters.cathode;
      if (cathode.measured || !(record.applied_potential > cathode.equilibrium_potential) ||
          !(record.cathodic_current > greatest_mismatch * record.measures.current))
        return {};
      return "at t = " + rounded(record.time) + " s the metal is at " + rounded(record.applied_potential) +
             " V, above the equilibrium potential of the cathode, " + rounded(cathode.equilibrium_potential) +
             " V, where the real reaction would not run. The current is too large; check the keys of "
             "Cathode.";
    }

    std::string resolution_warning(const Record &record)
    {
      const double mismatch = std::abs(record.measures.current / record.solved_current - 1);
      if (!(record.solved_current > 0 && mismatch > greatest_mismatch))
        return {};
      return "at t = " + rounded(record.time) +
             " s the current crowds into a mouth or a junction that is "
             "not resolved: the front has " +
             rounded(record.measures.current) + ", and the electrolyte carries " +
             rounded(record.solved_current) +
             ". Raise Mesh/Faces per pit, or set Kinetics/Greatest current density.";
    }

    std::string range_warning(double time, const Grain &grain, double potential)
    {
      const auto [low, high] = grain.phase->kinetics->measured_range();
      if (low <= potential && potential <= high)
        return {};
      std::ostringstream text;
      text << "at t = " << time << " s a wall is at " << potential
           << " V, outside the measured range of the polarization curve, " << low << " V to " << high
           << " V. Its current there is extrapolated.";
      return text.str();
    }

    /// The warning for the first of a record's faces that needs one.
    std::string range_warning(const Record &record, const Microstructure &metal)
    {
      std::string warning;
      for (std::size_t i = 0; i + 1 < record.front.size() && warning.empty(); ++i)
        if (record.regime[i] == Regime::activation && is_wall(record.front, i))
          warning = range_warning(record.time, grain_behind(record.front, i, metal),
                                  record.applied_potential - record.potential[i]);
      for (const WallSurface::Triangle &triangle : triangles_of(record))
        if (triangle.regime == Regime::activation && warning.empty())
        {
          const auto [x, y, z] = record.surface->vertices[triangle.corners[0]];
          warning = range_warning(record.time, metal.grain_in_space({x, y, z}),
                                  record.applied_potential - triangle.potential);
        }
      return warning;
    }

    std::string dead_pits_warning(const Record &record, const Parameters &parameters, MPI_Comm comm)
    {
      const auto occurs = [&](Regime regime)
      {
        const auto &triangles = triangles_of(record);
        return mpi::any(std::count(record.regime.begin(), record.regime.end(), regime) > 0 ||
                            std::any_of(triangles.begin(), triangles.end(),
                                        [&](auto &one) { return one.regime == regime; }),
                        comm);
      };
      if (!occurs(Regime::repassivated) || occurs(Regime::activation) || occurs(Regime::diffusion))
        return {};
      std::ostringstream text;
      text << "at t = " << record.time << " s every wall "
           << (parameters.transport.critical_ph ? "is too dilute or too little acid"
                                                : "is below the critical concentration")
           << ", and repassivates.";
      return text.str();
    }

    std::string quasi_steady_warning(const Record &record, const Parameters &parameters, MPI_Comm comm)
    {
      // The concentration has to settle in a small part of the run, and ions have to outrun the wall.
      constexpr double small = 0.1;
      const double path = 1e-6 * (record.measures.depth + parameters.domain.height);
      double diffusivity = parameters.transport.diffusivity;
      if (parameters.transport.migration && !parameters.metal.composition.empty())
        diffusivity = dissolved_ions(parameters.metal).front().ion.diffusivity;
      const double settling_time = path * path / diffusivity;
      double highest = 0;
      for (const double concentration : record.concentration)
        highest = std::max(highest, concentration);
      for (const WallSurface::Triangle &triangle : triangles_of(record))
        highest = std::max<double>(highest, triangle.concentration);
      highest = mpi::max(highest, comm);
      const double peclet = (highest - parameters.transport.bulk_concentration) /
                            (parameters.metal.solid_concentration - highest);

      std::ostringstream text;
      text << std::setprecision(3);
      if (settling_time > small * parameters.time.end_time)
        text << "diffusion over " << 1e6 * path << " um takes " << settling_time << " s, in a run of "
             << parameters.time.end_time << " s";
      else if (peclet > small)
        text << "the wall's speed times the diffusion path is " << peclet << " of the diffusivity";
      else
        return {};
      return "the concentration is taken to be quasi-steady, but " + text.str() + ".";
    }

    std::string fast_law_warning(const Parameters &parameters, const Microstructure &metal)
    {
      const Parameters::Control &control = parameters.control;
      if (control.mode != Parameters::Control::Mode::potential)
        return {};
      const AppliedPotential programme(parameters);
      double highest = std::max(programme(0), programme.before(parameters.time.end_time));
      for (const TimedPotential &point : control.table ? *control.table : control.potentials)
        highest = point.time < parameters.time.end_time ? std::max(highest, point.potential) : highest;

      constexpr int samples = 64;
      const Box box(parameters.domain);
      double greatest = 0;
      for (int k = 0; k < samples; ++k)
      {
        const Vec2 place = {box.left + box.width() * (k + 0.5) / samples,
                            -parameters.cover.thickness - skin_depth};
        greatest = std::max(greatest, metal.grain_at(place).current_density(highest, Vec2{0, -1}).value);
      }
      return rate_warning("at " + rounded(highest) + " V, before any drop, the rate law gives", greatest);
    }

  } // namespace

  std::string law_warning(const Parameters &parameters, const Microstructure &metal)
  {
    const std::string text = fast_law_warning(parameters, metal);
    return text.empty() ? text : "Warning: " + text;
  }

  bool Cautions::note(const std::string &kind, const std::string &text)
  {
    if (text.empty())
      return false;
    const auto known =
        std::find_if(latest.begin(), latest.end(), [&](auto &one) { return one.first == kind; });
    const bool is_first = known == latest.end();
    (is_first ? latest.emplace_back() : *known) = {kind, text};
    return is_first;
  }

  std::pair<double, double> Cautions::books(const Record &record, const Parameters &parameters)
  {
    const double volume = record.measures.volume.value_or(1e6 * record.measures.area);
    if (!Box(parameters.domain).axisymmetric)
      return {record.charge,
              volume - (record.surface ? record.undissolved_volume : 1e6 * record.undissolved_area)};

    // What a round pit loses without dissolving is known only as an area.
    if (!opening ||
        std::abs(record.undissolved_area - opening->undissolved_area) > 1e-9 * record.measures.area)
      opening = {record.undissolved_area, record.charge, volume};
    return {record.charge - opening->charge, volume - opening->volume};
  }

  std::vector<std::string> Cautions::check(const Record &record, const Parameters &parameters,
                                           const Microstructure &metal, MPI_Comm comm)
  {
    std::vector<std::string> lines;
    const auto add = [&](const char *kind, const std::string &text)
    {
      if (note(kind, text))
        lines.push_back("Warning: " + text);
    };
    if (!of_law)
      of_law = fast_law_warning(parameters, metal);
    add("measured range", mpi::first_of(range_warning(record, metal), comm));
    if (parameters.transport.enabled)
      add("quasi-steady", quasi_steady_warning(record, parameters, comm));
    add("rate", of_law->empty() ? wall_rate_warning(record, comm) : *of_law);
    add("mouth", resolution_warning(record));
    const auto [charge, lost] = books(record, parameters);
    add("charge", charge_warning(record, charge, lost, parameters, metal));
    add("equilibrium", equilibrium_warning(record, parameters));
    if (parameters.transport.enabled)
      add("dead", dead_pits_warning(record, parameters, comm));
    return lines;
  }
} // namespace pitfront
