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

    /// For each unknown, what the box holds: all of it under air, and otherwise what is beyond the bulk.
    std::vector<double> totals() const;

    /// What it holds beyond earlier totals, of the components that are conserved. New cells have more, mostly
    /// since the room that the wall has made is filled with solution.
    std::vector<double> surplus_over(const std::vector<double> &earlier) const;
    void remove(const std::vector<double> &surplus);

    /// A film that keeps its contents is diluted as it swells.
    void change_weather(const Ambient &ambient, bool keeps_contents);

    /// On a dry surface nothing reacts, and nothing moves.
    void dry_out();

    void find_steady_state();

    /// Finds the currents and the potential by a very short step in time, which leaves the solutes as they
    /// were.
    void find_currents(double instant);

    /// A stretch of time, in s, with the last upset of the solution before it.
    struct Span
    {
      double upset, start, end;

      /// No step need be shorter.
      double shortest;

      /// The area of the anode at the start, over that at the end.
      double area_factor;

      /// It is removed evenly in time, as the wall has made its room.
      std::vector<double> surplus;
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

    bool is_all_filmed() const;

    /// One step of a method of second order with two implicit stages. Returns the anodic charge.
    double step(const Span &span, double start, double dt);
    void go_to(const Span &span, double time);
    std::vector<double> contents() const;

    /// The contents less what totals() leaves out.
    std::vector<double> excess() const;

    /// Divides a part of a surplus among the nodes, by the size of their excess.
    std::vector<double> shares_of(const std::vector<double> &surplus, double part) const;

    /// No solve would damp a pattern that is finer than the nodes, and the steps of the front would amplify
    /// it.
    void smooth_multipliers();

    /// The film acts through a layer that diffusion crosses in less than this time.
    void prepare_film(double time);

    /// A film under air may have dried down beyond saturation.
    void shut_supersaturated_films(const std::vector<std::array<double, 2>> &wall);

    /// Whether the contents that a second stage starts from lie beyond saturation, by a good part of what the
    /// first has dissolved.
    bool overshoots(const std::vector<double> &held, const std::vector<double> &reached,
                    const std::vector<double> &extrapolated) const;

    /// At each point: all dissolved metal, and the pH.
    std::vector<std::array<double, 2>> chemistry_on_wall() const;

    /// The same as it is heading, given that of `dt` seconds ago. A new pit has not had the time to build up
    /// its chemistry, and would repassivate at once if it were judged by that of the moment.
    std::vector<std::array<double, 2>> outlook(const std::vector<std::array<double, 2>> &before,
                                               double dt) const;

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
