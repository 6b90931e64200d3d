#pragma once

#include <pitfront/electrolyte/potential.h>
#include <pitfront/material/chemistry.h>

namespace pitfront
{
  /// As a WallLaw, for the cathode at a point whose wall has this Chemistry::activity().
  using CathodeLaw = std::function<CurrentDensity(std::size_t k, double phi, double activity)>;

  /**
   * The potential together with the ions. The wall dissolves at its kinetic rate, unless that would take it
   * above saturation; and it repassivates where Chemistry says so. Every call is collective.
   */
  class TransportModel
  {
  public:
    struct Solution
    {
      /// At each node, in V and mol/m^3.
      std::vector<double> potential;
      std::vector<double> concentration;

      /// At each wall point, in A/m^2: the anodic current density, and the most that transport would let it
      /// be.
      std::vector<double> current;
      std::vector<double> limit;

      /// The same for the cathode, if there is one.
      std::vector<double> cathodic = {};

      /// As in Findings.
      std::string unsettled = {};
    };

    /// Keeps references to the stiffness and to the solver that uses it.
    TransportModel(const Parameters &parameters, Stiffness &laplacian_, PotentialSolver &solver_);
    virtual ~TransportModel() = default;

    /// `wall_concentration` at each point says which of them are active to begin with, since a wall that has
    /// repassivated gives off no ions that could wake it.
    Solution solve(const std::vector<WallPoint> &points, const WallLaw &kinetics,
                   const std::vector<double> &wall_concentration, const CathodeLaw &cathode = {});

    /// Between the potential and the unknown of the solver. Neither is collective.
    virtual double potential_of(double unknown) const { return unknown; }
    virtual double unknown_of(double potential) const { return potential; }

  protected:
    /// With the activity of each point held. `again` if only that has changed since the last call.
    virtual Solution solve_with(const std::vector<WallPoint> &points, const WallLaw &kinetics,
                                const CathodeLaw &cathode, const std::vector<double> &active, bool again) = 0;

    /**
     * Saturation is met by an augmented Lagrangian. In each round, a saturated wall acts as if a thin layer
     * lay on it, less the drop that the round before found there. This is its thickness, in m.
     */
    double layer_at(const WallPoint &point) const;

    /// Whether the rounds, counted from 1, may end with this one, which has changed the current from what it
    /// was `before`. If they run out, the solution says so.
    bool is_last_round(int round, const std::vector<WallPoint> &points, const std::vector<double> &before,
                       Solution &solution) const;

    /// The integral of the difference between two current densities, over that of the first.
    double mismatch(const std::vector<WallPoint> &points, const std::vector<double> &current,
                    const std::vector<double> &other) const;

    /// The kinetic current of a wall with this activity, or the bound if that is less.
    static CurrentDensity lesser(CurrentDensity kinetic, double activity, CurrentDensity bound)
    {
      return activity * kinetic.value <= bound.value
                 ? CurrentDensity{activity * kinetic.value, activity * kinetic.slope}
                 : bound;
    }

    const Parameters::Transport settings;
    const Chemistry chemistry;
    Stiffness &laplacian;
    PotentialSolver &solver;

  private:
    double height;

    /// Those have more points than unknowns, so only the current of a whole cell can settle.
    bool has_cut_cells;
  };
} // namespace pitfront
