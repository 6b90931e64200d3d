#pragma once

#include <pitfront/material/mixture.h>
#include <pitfront/physics/cloud.h>
#include <pitfront/physics/electrolyte_model.h>

namespace pitfront
{
  class Electrode;

  /**
   * The potential and all solutes at once, by Newton's method on the finite volumes of a Network: oxygen, and
   * the dissolved metal or all ions. It is steady, or has a history. It also serves whatever changes that
   * network: a film from the weather, a porous cover and a remote cathode.
   */
  class CoupledModel final : public Physics
  {
  public:
    /// Keeps the first reference.
    CoupledModel(const Medium &medium_, const Parameters &parameters);

    void declare(FieldList &fields) override;
    void solve(const Problem &problem, Solution &solution) override;
    void accept() override;
    void reject() override { trial.reset(); }
    void save(History &history) const override;
    void load(const History &history) override;

  private:
    /// What a solve leaves to the next: a history, or only a guess.
    struct Memory
    {
      /// In s: its time, that of the last upset of the solution, and a step too short to change that.
      double time = 0;
      double upset = 0;
      double instant = 0;

      /// The anode's area, its current, and its charge so far.
      double area = 0;
      double current = 0;
      double charge = 0;

      /// As Electrode::totals() gives them.
      std::vector<double> totals = {};

      /// As Mixture::amounts_of() gives them, and the weather that they are for.
      Cloud amounts = {};
      Ambient ambient = {};
    };

    /// Makes a memory of what load() has stored.
    void resume(MPI_Comm comm);

    /// The one that a solve goes on from; null at the start.
    const Memory *origin_of(const Occasion &occasion) const;

    /// The amounts of a memory, on new cells.
    std::vector<double> carried(const Memory &origin, const Problem &problem, const Network &network) const;

    /// Takes the solution from a memory to the time of the problem, and fills in all of the next one but its
    /// amounts. Returns Findings::charge_error.
    double go_on(const Problem &problem, const Memory &origin, Electrode &electrode, Memory &next);

    void report_fields(const Problem &problem, const Network &network, const Electrode &electrode,
                       Solution &solution) const;
    void report_totals(const Memory &reached, const Electrode &electrode, Findings &findings) const;

    const Medium &medium;
    Mixture mixture;
    const bool has_history;
    const double porous_path;
    const double end_time;
    std::optional<Slot> metal, ph, oxygen, chloride, margin;

    /// Of the solve that stands, of the one on trial, and of the last for the output.
    std::optional<Memory> accepted, trial, aside;

    /// From a checkpoint, until the first solve: the points of a cloud, and the other numbers of a Memory.
    std::pair<std::vector<double>, std::vector<double>> stored;
    bool is_resuming = false;
  };
} // namespace pitfront
