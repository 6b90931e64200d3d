#include <pitfront/parallel/mpi.h>
#include <pitfront/physics/coupled_model.h>

#include "electrode.h"
#include "physics/salt_film.h"

// The fields and the totals of the coupled model.
namespace pitfront
{
  namespace
  {
    const Total hydrogen_total{"hydrogen_current", "Current of hydrogen evolution", "", true};
    const Total metal_total{"metal_in_solution_mol", "Metal in solution", "mol"};
    const Total humidity_total{"humidity_percent", "Relative humidity", "%"};
    const Total thickness_total{"film_thickness_um", "Thickness of the film", "µm"};
    const Total temperature_total{"temperature_K", "Temperature", "K"};
    const Total conductivity_total{"conductivity_S_m", "Conductivity of the salt solution", "S/m"};

    /// The mean of a field over the top.
    double mean_on_top(const Network &network, const std::vector<double> &by_node)
    {
      std::vector<double> sums(2, 0.0);
      for (const Network::Row &row : network.rows)
      {
        sums[0] += network.nodes[row.node].top * by_node[row.node];
        sums[1] += network.nodes[row.node].top;
      }
      sums = mpi::sum_each(sums, network.comm);
      return sums[0] / sums[1];
    }

    /// Under a porous cover, the edge of a mouth takes the values of its wall, since it moves by them.
    void give_rims_to_walls(const std::vector<WallPoint> &points, const Network &network,
                            const std::vector<double> &on_wall, std::vector<double> &by_node)
    {
      for (std::size_t k = 0; k < points.size(); ++k)
        if (points[k].can_dissolve())
          network.for_each_contact(
              k, [&](unsigned node, double)
              { by_node[node] = network.nodes[node].is_below ? by_node[node] : on_wall[k]; });
    }
  } // namespace

  void CoupledModel::declare(FieldList &fields)
  {
    const TransportSettings &settings = medium.chemistry.settings;
    const auto in_solution = [&](Field field, double least)
    {
      field.in_electrolyte = true;
      field.least = least;
      return fields.add(std::move(field));
    };
    if (settings.enabled)
      metal = fields.add(salt_film::concentration_field(settings, medium.domain.is_under_air()));
    if (settings.enabled || medium.weather.settings.salt_load)
      fields.limit_speed();
    if (mixture.has_ions())
      ph = in_solution({"ph", "ph", "pH", "", 1, "least_ph", "greatest_ph"}, -HUGE_VAL);
    if (mixture.oxygen != Mixture::none)
      oxygen = in_solution({"oxygen", "oxygen_mol_m3", "Oxygen", "mol/m³", 1, "least_oxygen_mol_m3"}, 0);

    // There is one slot left for these two.
    if (settings.repassivates())
    {
      Field field{"margin"};
      field.at_birth = medium.chemistry.margin(HUGE_VAL, -HUGE_VAL);
      margin = fields.add(field);
      fields.derive({"activity"}, *margin, Chemistry::activity_at);
    }
    else if (mixture.has_ions() && fields.has_room())
      chloride = in_solution({"chloride", "chloride_mol_m3", "Chloride", "mol/l", 1e3}, 0);

    if (medium.weather.settings.salt_load)
      fields.totals.insert(fields.totals.end(), {humidity_total, thickness_total});
    if (medium.weather.settings.exists())
      fields.totals.insert(fields.totals.end(), {temperature_total, conductivity_total});
    fields.totals.push_back(hydrogen_total);
    if (has_history && settings.enabled)
      fields.totals.push_back(metal_total);
  }

  void CoupledModel::report_fields(const Problem &problem, const Network &network, const Electrode &electrode,
                                   Solution &solution) const
  {
    const std::vector<WallPoint> &points = problem.points;
    const Composition &state = electrode.system.state;
    const std::size_t width = mixture.size(), count = mixture.species.size();
    const auto by_node = [&](const auto &value_of)
    {
      std::vector<double> values(network.nodes.size());
      for (std::size_t n = 0; n < values.size(); ++n)
        values[n] = value_of(&state.unknowns[n * width], &state.concentrations[n * count]);
      return values;
    };
    const auto of_species = [&](std::size_t s)
    { return by_node([&](const double *, const double *c) { return mixture.unit * std::max(0.0, c[s]); }); };
    const auto report = [&](Slot slot, std::vector<double> values)
    {
      std::vector<double> &on_wall = solution.on_wall[slot];
      std::vector<double> range = {-HUGE_VAL, -HUGE_VAL};
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        on_wall[k] = network.value_at(k, values);
        range = {std::max(range[0], -on_wall[k]), std::max(range[1], on_wall[k])};
      }
      if (range = mpi::max_each(range, network.comm); range[1] > -HUGE_VAL)
        solution.findings.extremes[slot] = {-range[0], range[1]};
      if (porous_path > 0)
        give_rims_to_walls(points, network, on_wall, values);
      solution.at_nodes[slot] = network.for_stiffness(std::move(values));
    };

    std::vector<double> potential =
        by_node([&](const double *x, const double *) { return mixture.thermal_voltage() * x[Mixture::psi]; });
    const double level = medium.control.is_free() ? mean_on_top(network, potential) : 0;
    for (double &value : potential)
      value -= level;
    solution.offset = electrode.offset - level;
    report(slot::potential, std::move(potential));
    if (metal)
      report(*metal, by_node([&](const double *x, const double *) { return mixture.metal(x); }));
    if (ph)
      report(*ph, by_node([&](const double *, const double *c) { return mixture.ph(c); }));
    if (oxygen)
      report(*oxygen, of_species(mixture.dissolved_oxygen));
    if (chloride)
      report(*chloride, of_species(mixture.chloride));
    if (margin)
      solution.on_wall[*margin] = electrode.margins;
    for (std::size_t s = 0; s < count && mixture.has_ions(); ++s)
      if (s != mixture.dissolved_oxygen)
        solution.further[mixture.species[s].name] = network.for_stiffness(of_species(s));

    solution.current = electrode.system.reactions.current;
    solution.cathodic.clear();
    for (std::size_t k = 0; k < points.size(); ++k)
    {
      if (!solution.on_wall[slot::speed_limit].empty())
        solution.on_wall[slot::speed_limit][k] =
            1e6 * electrode.limit(k) / points[k].grain->phase->charge_density;
      if (medium.cathode.exists())
        solution.cathodic.push_back(electrode.system.reactions.cathodic_density(k, state));
    }
  }

  void CoupledModel::report_totals(const Memory &reached, const Electrode &electrode,
                                   Findings &findings) const
  {
    const Reactions::Totals &currents = electrode.system.totals;
    findings.current = currents.anodic;
    findings.cathodic_current = currents.cathodic;
    findings.idle = electrode.system.reactions.is_idle();
    findings.dry = !reached.ambient.is_wet;
    findings.unsettled = electrode.unsettled;
    findings.totals = {{hydrogen_total.column, currents.hydrogen},
                       {metal_total.column, mixture.metal(reached.totals.data())},
                       {humidity_total.column, reached.ambient.humidity},
                       {thickness_total.column, findings.dry ? 0 : reached.ambient.thickness},
                       {temperature_total.column, reached.ambient.temperature},
                       {conductivity_total.column, findings.dry ? 0 : reached.ambient.conductivity}};
  }
} // namespace pitfront
