#pragma once

#include <pitfront/material/mixture.h>
#include <pitfront/physics/electrolyte_model.h>

namespace pitfront
{
  /// The solution at every node of a Network, node by node.
  struct Composition
  {
    /// Finds the others from the unknowns.
    void update(const Mixture &mixture);

    std::vector<double> unknowns;

    /// As Mixture::speciate() gives them.
    std::vector<double> concentrations;
    std::vector<double> derivatives;

    /// Mixture::mobility(), and its derivatives by the unknown of the cation and by that of any metal.
    std::vector<std::array<double, 3>> mobilities;
  };

  /// What a step in time adds to a balance: `rate` times the content of a node, less `before`.
  struct Storage
  {
    double rate = 0;
    std::vector<double> before = {};
  };

  /**
   * What leaves each node by its links or stays in it, for each unknown of a Mixture. A link carries each
   * species by the formula of Scharfetter and Gummel, which is exact for a constant field along it. Keeps all
   * references.
   */
  class Balances
  {
  public:
    /// Collective.
    Balances(const Network &network_, const Mixture &mixture_, const Medium &medium_);

    /// Adds to the residuals of the rows, and to the Jacobian unless that is null. A held unknown gets a row
    /// of the identity, and its residual is left for the caller to clear. Not collective.
    void add(const Composition &state, const Storage &storage, std::vector<double> &residual,
             Mat jacobian) const;

    /// Whether an unknown keeps its value: on the top, or at a node that takes no part.
    bool is_held(unsigned node, std::size_t unknown) const
    {
      return network.nodes[node].volume == 0 || (network.nodes[node].top > 0 && held_on_top[unknown]);
    }

    /// In m^3. A film from the weather may be thicker or thinner than the mesh.
    double volume(unsigned node) const
    {
      return network.nodes[node].volume * (network.nodes[node].is_in_film() ? stretch() : 1);
    }
    double stretch() const;

    /// The residual of one mol/s. It makes those of a usual link about 1.
    double per_mole() const { return scale / mixture.unit; }

    /// Without a reaction, nothing fixes the level of a floating potential, so the Jacobian has to.
    bool pins_the_level = false;

  private:
    struct Work;
    void add_link(const Composition &state, unsigned node, const Network::Link &link, Work &work) const;
    void add_row(const Composition &state, const Storage &storage, const Network::Row &row, Work &work) const;

    const Network &network;
    const Mixture &mixture;
    const Medium &medium;
    std::vector<bool> held_on_top;
    double scale;
  };
} // namespace pitfront
