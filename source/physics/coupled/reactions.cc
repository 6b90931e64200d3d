#include "reactions.h"

#include <pitfront/parallel/mpi.h>

#include "physics/anode.h"

namespace pitfront
{
  using petsc::check;

  namespace
  {
    /// In A/m^2: that of a film which is shut. A free metal needs some anode to have a potential.
    constexpr double trickle = 1e-4;
  } // namespace

  Reactions::Reactions(const Problem &problem_, const Network &network_, const Mixture &mixture_,
                       const Medium &medium_, const Balances &balances_)
      : current(problem_.points.size(), 0.0), bound(current), problem(problem_), network(network_),
        mixture(mixture_), medium(medium_), balances(balances_)
  {
  }

  double Reactions::cathodic_factor(std::size_t point) const
  {
    const WallPoint &at = problem.points[point];
    return medium.cathode.factor(*at.grain, active[point], at.backing);
  }

  void Reactions::set_activities(std::vector<double> values)
  {
    active = std::move(values);
    areas.assign(network.nodes.size(), {});
    double anode = 0, cathode = 0;
    for (const Network::Row &row : network.rows)
      cathode += areas[row.node].remote = medium.cathode.settings.remote_area * network.nodes[row.node].top;
    for (std::size_t k = 0; k < active.size(); ++k)
    {
      // What neither dissolves nor is a cathode, as a coating, is no metal.
      const WallPoint &point = problem.points[k];
      const double factor = cathodic_factor(k),
                   metal = point.grain->phase->rate_factor > 0 || factor > 0 ? 1 : 0;
      network.for_each_contact(k,
                               [&](unsigned node, double weight)
                               {
                                 areas[node].cathode += weight * point.area * factor;
                                 areas[node].metal += weight * point.area * metal;
                               });
      anode += point.can_dissolve() ? point.area * active[k] : 0;
      cathode += point.area * (medium.cathode.hydrogen.exists() ? metal : factor);
    }
    const std::vector<double> sums = mpi::sum_each({anode, cathode}, network.comm);
    idle = medium.control.is_free() && !(sums[0] > 0 && sums[1] > 0);
  }

  void Reactions::shut_films()
  {
    for (std::size_t k = 0; k < films.size(); ++k)
      films[k].is_shut = films[k].is_shut || current[k] < 0;
  }

  void Reactions::stop()
  {
    idle = true;
    std::fill(current.begin(), current.end(), 0.0);
  }

  void Reactions::add_anode(const Composition &state, std::vector<double> &residual,
                            std::vector<Slopes> &slopes)
  {
    const std::size_t width = mixture.size();
    const double volts = mixture.thermal_voltage();
    const WallLaw law = anode_law(problem, metal_potential, held_at_peak);

    std::vector<double> weights;
    for (std::size_t k = 0; k < current.size(); ++k)
    {
      const WallPoint &point = problem.points[k];
      if (!point.can_dissolve())
        continue;
      double psi = 0, metal = 0;
      weights.clear();
      network.for_each_contact(k,
                               [&](unsigned node, double weight)
                               {
                                 psi += weight * state.unknowns[node * width + Mixture::psi];
                                 metal += weight * mixture.metal(&state.unknowns[node * width]);
                                 weights.push_back(weight);
                               });
      const CurrentDensity kinetic = law(k, volts * psi);
      double density = active[k] * kinetic.value, by_psi = -active[k] * volts * kinetic.slope, by_metal = 0;
      const Film film = films.empty() ? Film{HUGE_VAL} : films[k].is_shut ? Film{trickle} : films[k];
      bound[k] =
          film.multiplier + film.stiffness * (medium.chemistry.settings.saturation_concentration - metal);
      if (bound[k] < density && active[k] > 0)
        std::tie(density, by_psi, by_metal) = std::tuple(bound[k], 0, -film.stiffness * mixture.unit);
      current[k] = density;

      // The moles of metal for a mole of electrons.
      const Phase &phase = *point.grain->phase;
      const double per_solid = faraday_constant / phase.charge_density, area = area_factor * point.area;
      const double yield = per_solid * (phase.solid_concentration - (recedes ? metal : 0));
      const double electrons = balances.per_mole() * area / faraday_constant;
      own.anodic += area * density;
      const std::vector<unsigned> &patch = network.patches[network.patch_of(k)];
      for (std::size_t a = 0; a < patch.size(); ++a)
      {
        residual[patch[a] * width + Mixture::psi] -= weights[a] * electrons * density;
        for (const Mixture::Metal &one : mixture.metals)
          residual[patch[a] * width + one.unknown] -=
              weights[a] * electrons * density * yield * one.mole_fraction;
      }
      if (slopes.empty())
        continue;
      const std::array<double, 4> slope = {by_psi, by_metal, yield * by_psi,
                                           yield * by_metal -
                                               (recedes ? per_solid * mixture.unit * density : 0)};
      Slopes &sums = slopes[network.patch_of(k)];
      sums.resize(patch.size() * patch.size());
      for (std::size_t pair = 0; pair < sums.size(); ++pair)
        for (std::size_t n = 0; n < slope.size(); ++n)
          sums[pair][n] -= weights[pair / patch.size()] * weights[pair % patch.size()] * electrons * slope[n];
    }
  }

  void Reactions::add_slopes(const std::vector<unsigned> &patch, const Slopes &slopes, Mat jacobian) const
  {
    // For each node: psi, and then the metals. PETSc passes over a negative row.
    const std::size_t kinds = 1 + mixture.metals.size();
    std::vector<PetscInt> columns, rows;
    for (const unsigned node : patch)
      for (std::size_t kind = 0; kind < kinds; ++kind)
      {
        const std::size_t unknown = kind == 0 ? Mixture::psi : mixture.metals[kind - 1].unknown;
        columns.push_back(network.nodes[node].number * PetscInt(mixture.size()) + PetscInt(unknown));
        rows.push_back(balances.is_held(node, unknown) ? -1 : columns.back());
      }
    std::vector<double> entries;
    for (std::size_t a = 0; a < patch.size(); ++a)
      for (std::size_t row = 0; row < kinds; ++row)
        for (std::size_t b = 0; b < patch.size(); ++b)
          for (std::size_t column = 0; column < kinds; ++column)
            entries.push_back(slopes[a * patch.size() + b][(row > 0 ? 2 : 0) + (column > 0 ? 1 : 0)] *
                              (row > 0 ? mixture.metals[row - 1].mole_fraction : 1));
    check(MatSetValues(jacobian, PetscInt(rows.size()), rows.data(), PetscInt(columns.size()), columns.data(),
                       entries.data(), ADD_VALUES));
  }

  CurrentDensity Reactions::starved_law(double electrode_potential) const
  {
    return under_ceiling(medium.cathode.current_density(electrode_potential),
                         oxygen_limit(mixture.ambient(), medium.domain.height));
  }

  void Reactions::add_cathodes(const Composition &state, std::vector<double> &residual, Mat jacobian)
  {
    // Each node reacts by its own values, so none can give more than it has.
    const std::size_t width = mixture.size(), count = mixture.species.size();
    const double volts = mixture.thermal_voltage(), electrons = balances.per_mole() / faraday_constant;
    std::vector<double> block(width * width), of_oxygen(width), of_both(width);
    for (unsigned node = 0; node < areas.size(); ++node)
    {
      const auto [cathode, metal, remote] = areas[node];
      if (cathode + metal + remote == 0)
        continue;
      const double potential = electrode_potential(state, node);
      const double left = mixture.oxygen != Mixture::none ? state.unknowns[node * width + mixture.oxygen] : 1;
      const double protons = mixture.has_ions()
                                 ? mixture.unit * state.concentrations[node * count + mixture.proton]
                                 : mixture.bulk_protons;
      const CurrentDensity law = medium.cathode.current_density(potential);
      CurrentDensity reduced, evolved;
      reduced.add(cathode * left, law);
      if (remote > 0)
        reduced.add(remote, starved_law(potential));
      evolved.add(metal + remote, medium.cathode.hydrogen_evolution(potential, protons));
      own.cathodic += reduced.value;
      own.hydrogen += evolved.value;

      std::fill(of_oxygen.begin(), of_oxygen.end(), 0.0);
      of_oxygen[Mixture::psi] = -volts * reduced.slope;
      if (mixture.oxygen != Mixture::none)
        of_oxygen[mixture.oxygen] = cathode * law.value;
      of_both = of_oxygen;
      of_both[Mixture::psi] -= volts * evolved.slope;
      if (const HydrogenSettings &hydrogen = medium.cathode.hydrogen; mixture.has_ions() && evolved.value > 0)
      {
        const double per_proton = 1e-3 * hydrogen.acid_exchange_current_density;
        const double slope =
            evolved.value * per_proton / (per_proton * protons + hydrogen.water_exchange_current_density);
        for (std::size_t k = 0; k < width; ++k)
          of_both[k] += slope * mixture.unit * state.derivatives[(node * count + mixture.proton) * width + k];
      }

      std::fill(block.begin(), block.end(), 0.0);
      const auto take =
          [&](std::size_t balance, double moles, double amperes, const std::vector<double> &slopes)
      {
        if (balance == Mixture::none || balances.is_held(node, balance))
          return;
        residual[node * width + balance] += moles * electrons * amperes;
        for (std::size_t k = 0; k < width; ++k)
          block[balance * width + k] = moles * electrons * slopes[k];
      };
      take(Mixture::psi, 1, reduced.value + evolved.value, of_both);
      take(mixture.acid, 1, reduced.value + evolved.value, of_both);
      take(mixture.oxygen, 0.25, reduced.value, of_oxygen);
      if (const PetscInt number = network.nodes[node].number; jacobian != nullptr)
        check(MatSetValuesBlocked(jacobian, 1, &number, 1, &number, block.data(), ADD_VALUES));
    }
  }

  void Reactions::add(const Composition &state, std::vector<double> &residual, Mat jacobian)
  {
    own = {};
    std::fill(current.begin(), current.end(), 0.0);
    if (idle)
      return;
    std::vector<Slopes> slopes(jacobian != nullptr ? network.patches.size() : 0);
    add_anode(state, residual, slopes);
    for (std::size_t p = 0; p < slopes.size(); ++p)
      if (!slopes[p].empty())
        add_slopes(network.patches[p], slopes[p], jacobian);
    if (medium.cathode.exists())
      add_cathodes(state, residual, jacobian);
  }

  Reactions::Totals Reactions::totals() const
  {
    const std::vector<double> sums = mpi::sum_each({own.anodic, own.cathodic, own.hydrogen}, network.comm);
    return {sums[0], sums[1], sums[2]};
  }

  double Reactions::cathodic_density(std::size_t point, const Composition &state) const
  {
    double density = 0;
    if (const double factor = cathodic_factor(point); factor > 0 && !idle)
      network.for_each_contact(
          point,
          [&](unsigned node, double weight)
          {
            density +=
                weight * factor * medium.cathode.current_density(electrode_potential(state, node)).value *
                (mixture.oxygen != Mixture::none ? state.unknowns[node * mixture.size() + mixture.oxygen]
                                                 : 1);
          });
    return density;
  }

  std::optional<double> Reactions::rough_level() const
  {
    Areas all;
    for (const Areas &one : areas)
      all = {all.cathode + one.cathode + one.remote, all.metal + one.metal + one.remote};
    const auto currents_at = [&](double potential)
    {
      Currents sums;
      const WallLaw law = anode_law(problem, potential, held_at_peak);
      mpi::together(network.comm,
                    [&]
                    {
                      for (std::size_t k = 0; k < active.size(); ++k)
                        sums.anodic.add(active[k] * problem.points[k].area, law(k, 0));
                    });
      sums.cathodic.add(all.cathode, starved_law(potential));
      sums.cathodic.add(all.metal, medium.cathode.hydrogen_evolution(potential, mixture.bulk_protons));
      return summed(sums, network.comm);
    };
    const double volts = mixture.thermal_voltage();
    const std::optional<double> mixed = mixed_potential(currents_at, metal_potential);
    return mixed ? std::optional((metal_potential - *mixed) / volts) : std::nullopt;
  }
} // namespace pitfront
