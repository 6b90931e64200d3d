#include "models.h"

#include <pitfront/input/alloy.h>
#include <pitfront/input/maps/grain_map.h>
#include <pitfront/input/particles/particles.h>
#include <pitfront/material/measured_kinetics.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    using Law = std::shared_ptr<const Kinetics>;
    using Model = MicrostructureSettings::Model;

    Phase isotropic_phase(const Parameters &p, const KineticsSettings &kinetics, const MetalSettings &metal,
                          Law law)
    {
      const double charge = mean_charge(metal);
      if (!law && kinetics.exchange_current_density)
        law = std::make_shared<Tafel>(kinetics, charge, p.electrolyte.temperature);
      if (!law && p.polarization.curve)
        law = std::make_shared<MeasuredKinetics>(*p.polarization.curve, kinetics, charge,
                                                 p.electrolyte.temperature);
      if (!law)
        law = std::make_shared<ButlerVolmer>(kinetics, charge, p.electrolyte.temperature);
      Phase phase;
      phase.kinetics = law;
      phase.field_law = dynamic_cast<const BoundKinetics *>(law.get());
      phase.charge_density = charge * faraday_constant * metal.solid_concentration;
      phase.solid_concentration = metal.solid_concentration;
      if (p.load.exists() && p.load.assists_dissolution)
        phase.assistance = 1e6 / (metal.solid_concentration * gas_constant * p.electrolyte.temperature);
      phase.potential = kinetics.corrosion_potential;
      phase.greatest_current_density = kinetics.greatest_current_density.value_or(HUGE_VAL);
      phase.peak = find_active_peak(*law, phase.potential);
      return phase;
    }

    PhaseTable phase_table(const Parameters &p, const Law &law)
    {
      PhaseTable table;
      table.fractions = p.phases.fractions;
      for (const PhaseName &name : phases_of(p.microstructure, p.phases))
      {
        const auto own = [&](PhaseSettings::Values PhaseSettings::*list)
        { return phase_value(p.phases, name, list); };
        KineticsSettings kinetics = p.kinetics;
        kinetics.transfer_coefficient =
            own(&PhaseSettings::transfer_coefficients).value_or(kinetics.transfer_coefficient);
        kinetics.dissolution_affinity =
            own(&PhaseSettings::dissolution_affinities).value_or(kinetics.dissolution_affinity);
        const MetalSettings metal = {
            own(&PhaseSettings::charge_numbers).value_or(mean_charge(p.metal)),
            own(&PhaseSettings::solid_concentrations).value_or(p.metal.solid_concentration)};
        const std::optional<double> potential = own(&PhaseSettings::corrosion_potentials);
        if (const std::optional<double> exchange = own(&PhaseSettings::exchange_current_densities))
          kinetics.exchange_current_density = exchange;
        if (const std::optional<double> slope = own(&PhaseSettings::tafel_slopes))
          kinetics.tafel_slope = slope;
        if (potential && kinetics.exchange_current_density)
          kinetics.corrosion_potential = *potential;
        Phase phase = isotropic_phase(p, kinetics, metal, law);
        phase.cathodic_factor = own(&PhaseSettings::cathodic_factors);
        phase.potential = potential.value_or(own(&PhaseSettings::k).value_or(p.microstructure.k));
        phase.anisotropy = potential ? 0 : own(&PhaseSettings::s).value_or(p.microstructure.s);
        phase.rate_factor = own(&PhaseSettings::rate_factors).value_or(1);
        phase.number = name.number;
        table.phases.push_back(std::make_shared<Phase>(phase));
        table.is_isotropic.push_back(potential.has_value());
      }
      return table;
    }

    std::shared_ptr<const Microstructure> make_crystals(const MicrostructureSettings &given,
                                                        const std::vector<PhaseName> &names,
                                                        const PhaseTable &table)
    {
      std::vector<Grain> grains;
      for (std::size_t g = 0; g < given.zone_axes.size(); ++g)
      {
        const auto name =
            std::find_if(names.begin(), names.end(),
                         [&](const PhaseName &phase)
                         { return given.grain_phases.empty() || phase.is_called(given.grain_phases[g]); });
        grains.push_back(table.grain(name - names.begin(), given.zone_axes[g], given.x_directions[g]));
      }
      return std::make_shared<Columns>(std::move(grains), given.interfaces);
    }
  } // namespace

  std::shared_ptr<const Microstructure> make_microstructure(const Parameters &p,
                                                            const std::shared_ptr<const Kinetics> &kinetics)
  {
    const Phase homogeneous = isotropic_phase(p, p.kinetics, p.metal, kinetics);
    MicrostructureSettings given = p.microstructure;
    given.seed = given.seed.value_or(p.pits.seed);
    std::shared_ptr<const Microstructure> matrix;
    switch (given.model)
    {
    case Model::homogeneous:
      matrix = std::make_shared<Columns>(
          std::vector<Grain>{{std::make_shared<Phase>(homogeneous), std::nullopt}}, std::vector<double>{});
      break;
    case Model::crystals:
      matrix = make_crystals(given, phases_of(given, p.phases), phase_table(p, kinetics));
      break;
    case Model::voronoi:
      matrix =
          (p.domain.is_3d() ? make_spatial_polycrystal : make_polycrystal)(given, phase_table(p, kinetics));
      break;
    case Model::ebsd:
      matrix = (given.map->slices > 1 || is_plan_view(given) ? make_stacked_metal : make_mapped_metal)(
          given, phase_table(p, kinetics));
      break;
    }
    if (has_any(p.inclusions) || has_any(p.voids))
      matrix = p.domain.is_3d()
                   ? with_solids(matrix, {place_inclusions_in_space(p), place_voids_in_space(p)},
                                 p.inclusions, homogeneous)
                   : with_particles(matrix, {place_inclusions(p), place_voids(p)}, p.inclusions, homogeneous);
    return p.cover.thickness > 0 ? with_cover(matrix, p.cover.thickness, homogeneous) : matrix;
  }
} // namespace pitfront
