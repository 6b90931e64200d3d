#include <pitfront/input/alloy.h>
#include <pitfront/input/text/text.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/recording/cautions.h>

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

    std::string rate_warning(const std::string &what, double current_density)
    {
      if (!(current_density > fastest_metal))
        return {};
      return what + " " + rounded(1e-4 * current_density) +
             " A/cm^2, and no metal dissolves faster than about 100. A mouth will run away; set "
             "Kinetics/Greatest current density.";
    }

    std::string rim_warning(const Record &record, double dissolved)
    {
      return "at t = " + rounded(record.time) + " s the voxels do not resolve a rim, and about " +
             rounded(100 * std::abs(record.made_up_volume) / dissolved, 2) +
             "% of the metal lost is a correction that keeps it to Faraday's law. Raise Mesh/Faces per pit.";
    }

    std::string shelf_warning(const Record &record)
    {
      if (!record.has_shelf)
        return {};
      return "at t = " + rounded(record.time) +
             " s a rim has outrun its wall and spread into a thin shelf. Such a rim breaks into fingers "
             "whose pattern follows the voxels, so the mouth, the current and the metal lost may be out by "
             "tens of percent.";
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
      const bool in_trench =
          !record.surface && parameters.surface.bare && parameters.cathode.exists() && metal.has_boundaries();
      const double noise = volume_noise * record.measures.volume.value_or(1e6 * record.measures.area);
      const double allowed = (in_trench ? greatest_mismatch / 2 : greatest_mismatch) * due + noise;
      if (!(std::abs(lost - due) > allowed))
        return std::abs(lost - record.made_up_volume - due) > allowed ? rim_warning(record, due) : "";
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
    std::string equilibrium_warning(const Record &record, const CathodeSettings &cathode)
    {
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

    std::string range_warning(const Record &record)
    {
      if (!record.extremes.off_range)
        return {};
      const auto [potential, low, high] = *record.extremes.off_range;
      std::ostringstream text;
      text << "at t = " << record.time << " s a wall is at " << potential
           << " V, outside the measured range of the polarization curve, " << low << " V to " << high
           << " V. Its current there is extrapolated.";
      return text.str();
    }

    std::string dead_pits_warning(const Record &record, const TransportSettings &transport)
    {
      const WallExtremes &wall = record.extremes;
      if (!wall.has(Regime::repassivated) || wall.has(Regime::activation) || wall.has(Regime::diffusion))
        return {};
      std::ostringstream text;
      text << "at t = " << record.time << " s every wall "
           << (transport.critical_ph ? "is too dilute or too little acid"
                                     : "is below the critical concentration")
           << ", and repassivates.";
      return text.str();
    }

    std::string quasi_steady_warning(const Record &record, const Parameters &parameters)
    {
      // The concentration has to settle in a small part of the run, and ions have to outrun the wall.
      constexpr double small = 0.1;
      const double path = 1e-6 * (record.measures.depth + parameters.domain.height);
      double diffusivity = parameters.transport.diffusivity;
      if (parameters.transport.migration && !parameters.metal.composition.empty())
        diffusivity = dissolved_ions(parameters.metal).front().ion.diffusivity;
      const double settling_time = path * path / diffusivity;
      const double highest = record.extremes.fields.at("concentration").second;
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
  } // namespace

  std::string law_warning(const Setup &setup, double end_time)
  {
    const ControlSettings &control = setup.model.medium.control;
    if (control.mode != ControlSettings::Mode::potential)
      return {};
    double highest = std::max(setup.applied_potential(0), setup.applied_potential(end_time));
    for (const TimedPotential &point : control.table ? *control.table : control.potentials)
      highest = point.time < end_time ? std::max(highest, point.potential) : highest;

    constexpr int samples = 64;
    const Box box(setup.growth.domain);
    double greatest = 0;
    for (int k = 0; k < samples; ++k)
    {
      const Vec2 place = {box.left + box.width() * (k + 0.5) / samples,
                          -setup.growth.cover.thickness - skin_depth};
      greatest = std::max(greatest, setup.metal->grain_at(place).current_density(highest, Vec2{0, -1}).value);
    }
    return rate_warning("at " + rounded(highest) + " V, before any drop, the rate law gives", greatest);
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

  std::pair<double, double> Cautions::books(const Record &record)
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

  std::vector<std::string> Cautions::check(const Record &record, MPI_Comm comm)
  {
    std::vector<std::string> lines;
    const auto add = [&](const char *kind, const std::string &text)
    {
      if (note(kind, text))
        lines.push_back("Warning: " + text);
    };
    if (!of_law)
      mpi::together(comm, [&] { of_law = law_warning(setup, parameters.time.end_time); });
    add("measured range", mpi::first_of(range_warning(record), comm));
    if (parameters.transport.enabled && !parameters.has_history() && parameters.time.end_time > 0)
      add("quasi-steady", quasi_steady_warning(record, parameters));
    add("rate", of_law->empty() ? rate_warning("at t = " + rounded(record.time) + " s a wall gives",
                                               record.extremes.current_density)
                                : *of_law);
    add("mouth", resolution_warning(record));
    const auto [charge, lost] = books(record);
    add("charge", charge_warning(record, charge, lost, parameters, *setup.metal));
    add("shelf", shelf_warning(record));
    add("equilibrium", equilibrium_warning(record, parameters.cathode));
    add("dead", dead_pits_warning(record, parameters.transport));
    return lines;
  }
} // namespace pitfront
