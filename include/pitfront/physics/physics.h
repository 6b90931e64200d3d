#pragma once

#include <pitfront/base/facet.h>
#include <pitfront/base/ledger.h>
#include <pitfront/physics/findings.h>
#include <pitfront/physics/stiffness.h>

#include <typeindex>

namespace pitfront
{
  /// When and why the fields are solved.
  struct Occasion
  {
    /// In s and V. The potential is a first guess where it is solved for.
    double time = 0;
    double applied_potential = 0;

    /// The solve serves the output alone, at any time from the last accept() on. No history may notice it.
    bool is_aside = false;

    /// Whether to look for the most active state of an active-passive law, whatever the guess.
    bool seeks_active_branch = false;
  };

  /// Keeps the solvers of the models for as long as the cells that they were made for.
  class Workspace
  {
  public:
    /// The one object of a type, which is made from the arguments on the first call.
    template <typename T, typename... Arguments>
    T &keep(Arguments &&...arguments)
    {
      std::shared_ptr<void> &item = items[typeid(T)];
      if (!item)
        item = std::make_shared<T>(std::forward<Arguments>(arguments)...);
      return *static_cast<T *>(item.get());
    }

  private:
    std::map<std::type_index, std::shared_ptr<void>> items;
  };

  /// All that a geometry tells a Physics. In free corrosion, the stiffness has an insulating top.
  struct Problem : Occasion
  {
    Stiffness &stiffness;

    /// This rank's points on the wall, and with a cathode on the passive surface too.
    const std::vector<WallPoint> &points;
    Workspace &workspace;
    Ledger &ledger;

    /// Changes the last potential on these cells to the one that is expected.
    std::function<void(Vec)> guess;

    /// At each point, the fields as the rate law is to see them; empty if it depends on none.
    std::vector<WallValues> seen = {};

    /// The walls of all ranks, which is collective; and where a point lies, in um.
    std::function<Facets()> facets = {};
    std::function<Vec3(const WallPoint &)> place_of = {};

    CurrentDensity current_density(std::size_t k, double electrode_potential) const
    {
      return points[k].current_density(electrode_potential, seen.empty() ? nullptr : &seen[k]);
    }
  };

  /// What the models find. Until one has been solved, its fields on the wall are those that are expected.
  struct Solution
  {
    /// At each point, and for a field in the electrolyte at each node too.
    ByField<std::vector<double>> on_wall;
    ByField<std::vector<double>> at_nodes;

    /// As in WallFields.
    double offset = 0;

    /// At each point, in A/m^2. The second is a magnitude, and may be empty without a cathode.
    std::vector<double> current;
    std::vector<double> cathodic;

    Findings findings;

    /// More fields at the nodes, by name, for ParaView alone.
    std::map<std::string, std::vector<double>> further = {};

    WallValues at(std::size_t k) const
    {
      WallValues values;
      for (Slot s = 0; s < slot::count; ++s)
        values[s] = on_wall[s].empty() ? 0 : on_wall[s][k];
      return values;
    }
  };

  /// Equations that give fields on the wall, in any geometry. Every call but declare() is collective.
  class Physics
  {
  public:
    /// Named columns of numbers.
    using History = std::map<std::string, std::vector<double>>;

    virtual ~Physics() = default;

    /// Is called once, before the others.
    virtual void declare(FieldList &fields) = 0;

    /// Whether its fields follow from the shape of the wall alone, and the rate law depends on them. It is
    /// then declared and solved before the others, and once for each wall.
    virtual bool leads() const { return false; }

    /// Fills in its own fields. It may be called several times for one step, and may throw StepFailure.
    virtual void solve(const Problem &problem, Solution &solution) = 0;

    /// The last solve that was not aside either stands, so that a history goes on from it, or is dropped.
    virtual void accept() {}
    virtual void reject() {}

    /// Adds this rank's part of its history to a checkpoint, under names of its own.
    virtual void save(History &) const {}

    /// Each part comes to one rank, whichever, with the columns of several parts end to end.
    virtual void load(const History &) {}
  };
} // namespace pitfront
