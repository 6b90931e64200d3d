#pragma once

#include <pitfront/material/control.h>
#include <pitfront/physics/electrolyte_model.h>

namespace pitfront
{
  /// All the Physics of a run, with the fields that they declare. Calls are collective where theirs are.
  class Model
  {
  public:
    /// Picks those that the case asks for. `more` are solved after them, unless they lead.
    explicit Model(const Parameters &parameters, std::vector<std::unique_ptr<Physics>> more = {});
    Model(const Model &) = delete;
    Model &operator=(const Model &) = delete;

    /// A rate law as this run has to call it. One that depends on the fields is bound to them.
    std::shared_ptr<const Kinetics> bind(const std::shared_ptr<const Kinetics> &law);

    /// Takes a solution with the fields on the wall and the offset that are expected, and solves them.
    Solution solve(Problem problem, Solution solution);

    /// Calls a function of every Physics.
    template <typename Function, typename... Arguments>
    void tell(Function function, Arguments &&...arguments) const
    {
      for (const std::unique_ptr<Physics> &one : physics)
        (*one.*function)(arguments...);
    }

    /// Rough fields without a mesh, on a wall that lies behind a path of electrolyte, in m. Not collective.
    WallValues estimate(const Grain &grain, double path, double applied_potential) const;

    const Medium medium;
    const AppliedPotential &programme = medium.programme;

    /// Whether the electrolyte is a CoupledModel. Its fields are then linear between the nodes, and only a
    /// solve knows its totals.
    const bool is_coupled;

    /// For estimates without a mesh: the cathode, limited as if its oxygen had to cross the box.
    const Cathode rough_cathode;
    FieldList fields;
    bool law_reads_fields = false;

  private:
    /// Solves those that lead, or the others.
    void solve_all(bool leading, const Problem &problem, Solution &solution) const;

    /// Solves in rounds, until the rate law has seen the fields that come of it.
    void settle(Problem &problem, Solution &solution) const;

    std::vector<std::unique_ptr<Physics>> physics;
  };
} // namespace pitfront
