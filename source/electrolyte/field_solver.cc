#include <pitfront/electrolyte/field_solver.h>
#include <pitfront/electrolyte/fixed_current.h>
#include <pitfront/electrolyte/migration.h>
#include <pitfront/electrolyte/split_diffusion.h>
#include <pitfront/parallel/mpi.h>

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// In V: how far a wall has to be from where it was expected, to have jumped.
    constexpr double least_jump = 0.03;

    /// Fills in what the findings say of active-passive laws, from E at each point as expected and as solved.
    void find_branches(const std::vector<WallPoint> &points, const std::vector<double> &expected,
                       const std::vector<double> &solved, MPI_Comm comm, Findings &findings)
    {
      std::vector<double> flags(3, 0.0);
      for (std::size_t k = 0; k < points.size(); ++k)
      {
        const std::optional<ActivePeak> &peak = points[k].grain->phase->peak;
        if (!peak || !points[k].can_dissolve())
          continue;
        const bool active = solved[k] < peak->passive_from;
        if (active)
          flags[0] = 1;
        if (active != (expected[k] < peak->passive_from) && std::abs(solved[k] - expected[k]) > least_jump)
          flags[active ? 1 : 2] = 1;
      }
      flags = mpi::max_each(flags, comm);
      findings.active = flags[0] > 0;
      findings.jumped_to_active = flags[1] > 0;
      findings.jumped_to_passive = flags[2] > 0;
    }
  } // namespace

  FieldSolver::FieldSolver(const Parameters &parameters_, Stiffness &stiffness_, Ledger &ledger_)
      : parameters(parameters_), stiffness(stiffness_), ledger(ledger_), cathode(parameters),
        solver(stiffness, parameters.transport.migrates() ? 1 : parameters.electrolyte.conductivity, ledger)
  {
    if (parameters.control.is_free())
    {
      const Parameters::Domain &box = parameters.domain;
      const double width = box.is_3d() ? std::max(box.width, box.z_extent()) : box.width;
      solver.let_float(1e-6 * (width * width / box.height + width + box.height));
    }
    if (parameters.transport.migrates())
      transport = std::make_unique<Migration>(parameters, stiffness, solver);
    else if (parameters.transport.enabled && cathode.exists())
      transport = std::make_unique<SplitDiffusion>(parameters, stiffness, solver, ledger);
    else if (parameters.transport.enabled)
      transport = std::make_unique<Transport>(parameters, stiffness, solver);
  }

  void FieldSolver::guess(const std::function<void(Vec)> &set)
  {
    const auto convert = [&](Vec values, double (TransportModel::*map)(double) const)
    {
      if (!parameters.transport.migrates())
        return;
      PetscInt size = 0;
      petsc::check(VecGetLocalSize(values, &size));
      const petsc::View entries(values);
      for (std::size_t i = 0; i < static_cast<std::size_t>(size); ++i)
        entries[i] = (*transport.*map)(entries[i]);
    };
    solver.guess(
        [&](Vec values)
        {
          convert(values, &TransportModel::potential_of);
          set(values);
          convert(values, &TransportModel::unknown_of);
        });
  }

  std::vector<double> FieldSolver::electrode_potentials(const std::vector<WallPoint> &points,
                                                        double metal_potential) const
  {
    std::vector<double> values = solver.values_at(points);
    for (double &value : values)
      value = metal_potential - (transport ? transport->potential_of(value) : value);
    return values;
  }

  std::vector<double> FieldSolver::totals(const std::vector<WallPoint> &points,
                                          const TransportModel::Solution &fields) const
  {
    std::vector<double> sums(2, 0.0);
    for (std::size_t k = 0; k < points.size(); ++k)
    {
      sums[0] += fields.current[k] * points[k].area;
      sums[1] += cathode.exists() ? fields.cathodic[k] * points[k].area : 0;
    }
    return mpi::sum_each(sums, stiffness.comm());
  }

  TransportModel::Solution FieldSolver::solve_at(const std::vector<WallPoint> &points,
                                                 double applied_potential,
                                                 const std::vector<double> &concentration)
  {
    const WallLaw kinetics = [&](std::size_t k, double phi)
    {
      const WallPoint &point = points[k];
      if (!point.can_dissolve())
        return CurrentDensity();
      const CurrentDensity i = point.current_density(applied_potential - phi);
      const std::optional<ActivePeak> &peak = point.grain->phase->peak;
      if (!seeking || !peak || applied_potential - phi < peak->potential)
        return i;
      const double at_peak = point.current_density(peak->potential).value;
      return i.value > at_peak ? i : CurrentDensity{at_peak, 0};
    };
    const CathodeLaw reduction = [&](std::size_t k, double phi, double activity) {
      return cathode.current_density(applied_potential - phi, *points[k].grain, activity, points[k].backing);
    };
    if (transport)
      return transport->solve(points, kinetics, concentration, reduction);

    WallLaw on_cathode;
    if (cathode.exists())
      on_cathode = [&](std::size_t k, double phi) { return reduction(k, phi, points[k].passive ? 0 : 1); };
    TransportModel::Solution fields;
    fields.potential = solver.solve(points, kinetics, on_cathode);
    for (const double phi : stiffness.values_at(points, fields.potential))
    {
      const std::size_t k = fields.current.size();
      fields.current.push_back(kinetics(k, phi - solver.level).value);
      if (on_cathode)
        fields.cathodic.push_back(on_cathode(k, phi - solver.level).value);
    }
    return fields;
  }

  FieldSolver::Solution FieldSolver::solve(const std::vector<WallPoint> &points, double applied_potential,
                                           double offset, const std::vector<double> &concentration)
  {
    ++ledger.counts["field solves"];
    const Parameters::Control &control = parameters.control;
    const bool has_peak =
        mpi::any(std::any_of(points.begin(), points.end(),
                             [](auto &point) { return point.grain->phase->peak.has_value(); }),
                 stiffness.comm());
    const std::vector<double> expected =
        has_peak ? electrode_potentials(points, applied_potential + offset) : std::vector<double>();
    solver.level = control.is_free() ? offset : 0;

    // A law that never falls gives more drop than any state of the true one, which then comes down to the
    // nearest.
    if (seeking && has_peak)
    {
      solve_at(points, applied_potential + (control.is_free() ? 0 : offset), concentration);
      solver.take_care();
    }
    seeking = false;

    Solution solution;
    TransportModel::Solution &fields = solution;
    const auto current_at = [&](double applied)
    {
      // This is at its target when the anodic current less the cathodic is, and stays positive.
      fields = solve_at(points, applied, concentration);
      const std::vector<double> sums = totals(points, fields);
      return sums[0] / (1 + sums[1] / *control.current);
    };
    if (control.current &&
        mpi::any(std::any_of(points.begin(), points.end(), [](auto &point) { return !point.passive; }),
                 stiffness.comm()))
      solution.offset =
          potential_for_current(current_at, *control.current, applied_potential + offset, stiffness.slack()) -
          applied_potential;
    else
      fields = solve_at(points, applied_potential, concentration);
    if (control.is_free())
      solution.offset = solver.level;
    if (solver.idle)
      for (std::vector<double> *currents : {&fields.current, &fields.cathodic})
        std::fill(currents->begin(), currents->end(), 0.0);

    for (std::size_t k = 0; k < fields.limit.size(); ++k)
      solution.speed_limit.push_back(1e6 * fields.limit[k] / points[k].grain->phase->charge_density);
    solution.findings.current = totals(points, fields)[0];
    solution.findings.idle = solver.idle;
    solution.findings.unsettled = fields.unsettled;
    if (has_peak)
      find_branches(points, expected,
                    electrode_potentials(points, applied_potential + solution.offset.value_or(0)),
                    stiffness.comm(), solution.findings);
    return solution;
  }
} // namespace pitfront
