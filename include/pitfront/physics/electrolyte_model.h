#pragma once

#include <pitfront/input/sections/control.h>
#include <pitfront/input/sections/domain.h>
#include <pitfront/material/chemistry.h>
#include <pitfront/material/control.h>
#include <pitfront/material/weather.h>
#include <pitfront/physics/physics.h>
#include <pitfront/physics/potential.h>

namespace pitfront
{
  /// What every model of the electrolyte has to know of a case.
  struct Medium
  {
    DomainSettings domain;
    ControlSettings control;
    Chemistry chemistry;
    Cathode cathode;
    Weather weather = {{}, {}, {}};
    AppliedPotential programme = {{}, 0};
  };

  /// Finds the potential and the currents under any control. By itself, it is a solution that is stirred.
  class ElectrolyteModel : public Physics
  {
  public:
    /// Keeps the reference.
    explicit ElectrolyteModel(const Medium &medium_) : medium(medium_) {}

    void declare(FieldList &) override {}
    void solve(const Problem &problem, Solution &solution) final;

  protected:
    /// A solve at one potential of the metal.
    struct Task
    {
      const Problem &problem;
      PotentialSolver &solver;
      const ByField<std::vector<double>> &expected;
      WallLaw kinetics;

      /// As a WallLaw, for the cathode at a point whose wall has this Chemistry::activity().
      std::function<CurrentDensity(std::size_t k, double phi, double activity)> cathode;
    };

    /// Fills in the currents, the potential at the nodes, and any fields of the model's own.
    virtual void solve_at(const Task &task, Solution &solution) const;

    const Medium &medium;

  private:
    PotentialSolver &prepared_solver(const Problem &problem) const;

    /// With migration, the unknown of the solver is the w of Speciation. A guess is kept below saturation.
    double potential_of(double unknown) const;
    double unknown_of(double potential) const;
  };
} // namespace pitfront
