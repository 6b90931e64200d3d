#pragma once

#include <pitfront/base/profile.h>
#include <pitfront/front/pits.h>

#include <functional>
#include <memory>
#include <optional>

namespace pitfront
{
  /// The electrode potential that drives the front during one time step, against the markers' labels.
  struct Drive
  {
    /// Vapp at a time, in V.
    std::function<double(double)> applied_potential;

    /// The potential of the electrolyte at the wall is potential + (time - start) rate.
    double start = 0;
    Profile potential;
    Profile rate;

    /// The potential of the electrolyte at each marker.
    std::vector<double> wall_potential(const Front &front, double time) const;

    /// Vapp - phi at each marker.
    std::vector<double> electrode_potential(const Front &front, double time) const;
  };

  /// A front on its way through time, with what has happened to it since it set out.
  struct Growth
  {
    double time = 0;
    Front front;
    std::vector<Event> events = {};

    /// As in RunState.
    double charge = 0;
    double undissolved_area = 0;
  };

  /// Advances a front by Faraday's law, in sub-steps of Heun's method, with surgery after each. No call is
  /// collective.
  class FrontMotion
  {
  public:
    FrontMotion(const Parameters &parameters, std::shared_ptr<const Microstructure> metal_,
                std::vector<PitSeed> seeds_);

    /// The front at time 0.
    Growth start() const;

    /// Advances to the time `until`, or until the front has reached the depth at which the run stops.
    void advance(Growth &growth, const Drive &drive, double until) const;

    bool has_reached_stop_depth(const Front &front) const;

    /// The time of the first birth after the given one; infinite if there is none.
    double next_birth(double time) const;

  private:
    struct Rates;

    Rates rates(const Front &front, const Shape &shape, const std::vector<Vec2> &tracks, const Drive &drive,
                double time) const;
    double stable_step(const Front &front, const Shape &shape, const Rates &rates) const;
    void sub_step(Growth &growth, Shape &shape, const Drive &drive, double until) const;
    void give_birth(Growth &growth, Shape &shape, double after) const;
    void repair(Growth &growth, Shape &shape, Cuts cuts, double time,
                const std::map<PitId, double> &closing_times) const;

    Box box;
    Spacing spacing;
    Parameters::Front rules;
    std::optional<double> stop_depth;
    std::shared_ptr<const Microstructure> metal;

    /// Sorted by the time of birth.
    std::vector<PitSeed> seeds;
  };
} // namespace pitfront
