#pragma once

#include "balances.h"

namespace pitfront
{
  /// What the metal gives to the nodes of a Network, and takes from them. Keeps all references.
  class Reactions
  {
  public:
    Reactions(const Problem &problem_, const Network &network_, const Mixture &mixture_,
              const Medium &medium_, const Balances &balances_);

    /// Sets the part of each point's wall that has not repassivated, and with it where the cathode acts.
    /// Collective.
    void set_activities(std::vector<double> values);
    const std::vector<double> &activities() const { return active; }

    /// In free corrosion: there is no anode or no cathode, so nothing reacts.
    bool is_idle() const { return idle; }
    void stop();

    /// Finds the currents. Adds to the residuals of any nodes, and to the Jacobian unless that is null. Not
    /// collective.
    void add(const Composition &state, std::vector<double> &residual, Mat jacobian);

    /// Over all ranks, as of the last add(), in A. Collective.
    struct Totals
    {
      double anodic = 0, cathodic = 0, hydrogen = 0;
    };
    Totals totals() const;

    /// That of Cathode at a point, in A/m^2.
    double cathodic_density(std::size_t point, const Composition &state) const;

    /// The psi of a uniform solution in which the currents balance, if oxygen has to cross the whole box.
    /// Collective.
    std::optional<double> rough_level() const;

    /// In V.
    double metal_potential = 0;

    /// As in anode_law().
    bool held_at_peak = false;

    /// Whether, as in Diffusion, the room that the wall makes takes up some of its ions.
    bool recedes = false;

    /// On the area of the anode, which was smaller earlier in a step.
    double area_factor = 1;

    /// A salt film bounds the current density at a point by multiplier + stiffness (saturation - metal).
    struct Film
    {
      double multiplier = 0, stiffness = 0;

      /// The solution is beyond saturation without the wall's help, so that gives next to nothing.
      bool is_shut = false;
    };

    /// Shuts those whose bound is negative. Not collective.
    void shut_films();

    /// Empty without transport.
    std::vector<Film> films;

    /// At each point, as of the last add(): the anodic current density, and that bound.
    std::vector<double> current, bound;

  private:
    /// Of the wall of one patch: the derivatives of its current, and of its moles, by psi and by the metal.
    using Slopes = std::vector<std::array<double, 4>>;

    void add_anode(const Composition &state, std::vector<double> &residual, std::vector<Slopes> &slopes);
    void add_slopes(const std::vector<unsigned> &patch, const Slopes &slopes, Mat jacobian) const;
    void add_cathodes(const Composition &state, std::vector<double> &residual, Mat jacobian);
    double cathodic_factor(std::size_t point) const;

    /// Of Cathode, where oxygen has to cross the box.
    CurrentDensity starved_law(double electrode_potential) const;

    double electrode_potential(const Composition &state, unsigned node) const
    {
      return metal_potential -
             mixture.thermal_voltage() * state.unknowns[node * mixture.size() + Mixture::psi];
    }

    const Problem &problem;
    const Network &network;
    const Mixture &mixture;
    const Medium &medium;
    const Balances &balances;
    std::vector<double> active;
    bool idle = false;

    /// At each node, in m^2: this rank's cathode times its factor, its wet metal, and its remote cathode.
    struct Areas
    {
      double cathode = 0, metal = 0, remote = 0;
    };
    std::vector<Areas> areas;
    Totals own;
  };
} // namespace pitfront
