#pragma once

#include "system.h"

namespace pitfront
{
  /**
   * A CoupledSystem under the control of a case: it meets a fixed current, the salt film and repassivation,
   * at a steady state or through time. Every call is collective, and may throw StepFailure.
   */
  class Electrode
  {
  public:
    /// `expected` has the fields on the wall from the step before. Keeps all other references.
    Electrode(const Problem &problem_, const Network &network_, Mixture &mixture_, const Medium &medium_,
              const Solution &expected, std::optional<Slot> margin);

    /// Starts from the bulk, or from what each node holds, as Mixture::amounts_of() gives it.
    void start_from_bulk(const std::vector<double> &expected_potential);
    void start_from(const std::vector<double> &amounts);
    std::vector<double> amounts() const;

    /// A film that keeps its contents is diluted as it swells.
    void change_weather(const Ambient &ambient, bool keeps_contents);

    /// On a dry surface nothing reacts, and nothing moves.
    void dry_out();

    void find_steady_state();

    /// Finds the currents after a step in time that is too short to change the solution.
    void find_currents(double instant);

    /// A stretch of time, in s, with the last upset of the solution before it.
    struct Span
    {
      double upset, start, end;

      /// The area of the anode at the start, over that at the end.
      double area_factor;
    };

    /// Returns the anodic charge.
    double advance(const Span &span);

    /// At each point: the most that transport would let the current density be.
    double limit(std::size_t point) const;

    CoupledSystem system;

    /// In V: the potential of the metal less the applied one, before the level is taken out.
    double offset;

    /// As in Chemistry, at each point. Empty if no wall can repassivate.
    std::vector<double> margins;

    /// As in Findings.
    std::string unsettled;

  private:
    /// Each of these calls the one before it.
    void settle_film(const Storage &storage);
    void meet_control(const Storage &storage);
    void creep_to_steady_state();

    /// One step of a method of second order with two implicit stages. Returns the anodic charge.
    double step(const Span &span, double start, double dt);
    void go_to(const Span &span, double time);
    std::vector<double> contents() const;

    /// The film acts through a layer that diffusion crosses in less than this time.
    void prepare_film(double time);

    /// At each point: all dissolved metal, and the pH.
    std::vector<std::array<double, 2>> chemistry_on_wall() const;

    /// Sets the margins from those, and returns the greatest change of an activity.
    double repassivate(const std::vector<std::array<double, 2>> &wall);
    double apply_margins();

    const Problem &problem;
    const Network &network;
    Mixture &mixture;
    const Medium &medium;
    Reactions &reactions;
    double applied;

    /// The rate of change of the unknowns over the last step, for a guess; empty before the first.
    std::vector<double> drift;
  };
} // namespace pitfront
