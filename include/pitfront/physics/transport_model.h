#pragma once

#include <pitfront/physics/electrolyte_model.h>

namespace pitfront
{
  /**
   * The potential together with the metal ions. The wall dissolves at its kinetic rate, unless that would
   * take it above saturation; and it repassivates where Chemistry says so.
   */
  class TransportModel : public ElectrolyteModel
  {
  public:
    using ElectrolyteModel::ElectrolyteModel;

    void declare(FieldList &fields) override;

  protected:
    struct Ions
    {
      explicit Ions(std::size_t points) : current(points), limit(points) {}

      /// At each node, in V and mol/m^3.
      std::vector<double> potential;
      std::vector<double> concentration;

      /// At each point, in A/m^2: the anodic current density, the most that transport would let it be, and
      /// that of the cathode, if there is one.
      std::vector<double> current;
      std::vector<double> limit;
      std::vector<double> cathodic;

      /// As in Findings.
      std::string unsettled;
    };

    /// With the activity of each point held. `again` if only that has changed since the last call.
    virtual Ions solve_with(const Task &task, const std::vector<double> &active, bool again) const = 0;

    /**
     * Saturation is met by an augmented Lagrangian. In each round, a saturated wall acts as if a thin layer
     * lay on it, less the drop that the round before found there. This is its thickness, in m.
     */
    double layer_at(const WallPoint &point) const;

    static constexpr int least_rounds = 3;

    /// Whether the rounds, counted from 1, may end with this one, which has changed the current from what it
    /// was `before`. If they run out, the ions say so.
    bool is_last_round(int round, const Problem &problem, const std::vector<double> &before,
                       Ions &ions) const;

    /// The integral of the difference between two current densities, over that of the first.
    double mismatch(const Problem &problem, const std::vector<double> &current,
                    const std::vector<double> &other) const;

    /// The kinetic current of a wall with this activity, or the bound if that is less.
    static CurrentDensity lesser(CurrentDensity kinetic, double activity, CurrentDensity bound)
    {
      return activity * kinetic.value <= bound.value
                 ? CurrentDensity{activity * kinetic.value, activity * kinetic.slope}
                 : bound;
    }

    const TransportSettings &settings = medium.chemistry.settings;

  private:
    void solve_at(const Task &task, Solution &solution) const final;

    Slot metal = 0;
  };
} // namespace pitfront
