#include <pitfront/base/errors.h>
#include <pitfront/parallel/mpi.h>

#include "electrode.h"
#include "physics/salt_film.h"

// The steps in time of a solution with a history, within one step of the front.
namespace pitfront
{
  namespace
  {
    /// Of Alexander's method, which damps what is stiff and needs no earlier step.
    constexpr double first_stage = 0.29289321881345248;

    /// Diffusion changes by the logarithm of the time since an upset. A step is no longer than this part of
    /// that time, and the first is this part of all of it.
    constexpr double growth = 0.6;
    constexpr double first_part = 1.0 / 64;

    constexpr int most_failures = 4;

    /// Over saturation: beyond this, it is no error of the salt film's rounds.
    constexpr double supersaturated = 1.02;
  } // namespace

  std::vector<double> Electrode::excess() const
  {
    std::vector<double> held = contents(), bulk(network.width, 0.0);
    if (!medium.domain.is_under_air())
      mixture.amounts_of(mixture.bulk().data(), bulk.data());
    for (std::size_t at = 0; at < held.size(); ++at)
      held[at] -= system.balances.volume(unsigned(at / network.width)) * bulk[at % network.width];
    return held;
  }

  std::vector<double> Electrode::totals() const
  {
    return network.sums(excess());
  }

  std::vector<double> Electrode::surplus_over(const std::vector<double> &earlier) const
  {
    std::vector<double> surplus = totals();
    for (std::size_t k = 0; k < surplus.size(); ++k)
      surplus[k] = k == Mixture::psi || k == mixture.oxygen ? 0 : surplus[k] - earlier[k];
    return surplus;
  }

  std::vector<double> Electrode::shares_of(const std::vector<double> &surplus, double part) const
  {
    std::vector<double> shares = excess();
    for (double &share : shares)
      share = std::abs(share);
    const std::vector<double> sums = network.sums(shares);
    for (std::size_t at = 0; at < shares.size(); ++at)
      if (const std::size_t k = at % network.width; sums[k] > 0)
        shares[at] *= std::clamp(part * surplus[k] / sums[k], -1.0, 1.0);
    return shares;
  }

  void Electrode::remove(const std::vector<double> &surplus)
  {
    const std::vector<double> shares = shares_of(surplus, 1);
    std::vector<double> held = amounts();
    for (std::size_t at = 0; at < held.size(); ++at)
      if (shares[at] != 0)
      {
        held[at] -= shares[at] / system.balances.volume(unsigned(at / network.width));
        held[at] = at % network.width == mixture.acid ? held[at] : std::max(0.0, held[at]);
      }
    start_from(held);
  }

  void Electrode::go_to(const Span &span, double time)
  {
    const bool is_end = time >= span.end;
    mixture.expose(medium.weather.before(is_end ? span.end : time));
    applied = is_end || medium.control.mode != ControlSettings::Mode::potential
                  ? problem.applied_potential
                  : medium.programme.before(time);
    reactions.area_factor = 1 + (span.area_factor - 1) * (span.end - time) / (span.end - span.start);
  }

  void Electrode::shut_supersaturated_films(const std::vector<std::array<double, 2>> &wall)
  {
    for (std::size_t k = 0; k < wall.size() && medium.domain.is_under_air(); ++k)
      if (wall[k][0] > supersaturated * medium.chemistry.settings.saturation_concentration)
        reactions.films[k].is_shut = true;
  }

  bool Electrode::overshoots(const std::vector<double> &held, const std::vector<double> &reached,
                             const std::vector<double> &extrapolated) const
  {
    std::vector<double> sums(2, 0.0);
    for (const Network::Row &row : network.rows)
    {
      const std::size_t at = row.node * network.width;
      const double most =
          std::max(medium.chemistry.settings.saturation_concentration * system.balances.volume(row.node),
                   mixture.metal(&reached[at]));
      sums[0] += std::max(0.0, mixture.metal(&extrapolated[at]) - most);
      sums[1] += std::abs(mixture.metal(&reached[at]) - mixture.metal(&held[at]));
    }
    sums = mpi::sum_each(sums, network.comm);
    return sums[0] > 0.1 * sums[1];
  }

  double Electrode::step(const Span &span, double start, double dt)
  {
    std::vector<double> &unknowns = system.state.unknowns;
    const std::vector<double> first = unknowns;
    const auto guess = [&](double time)
    {
      for (std::size_t at = 0; at < drift.size(); ++at)
      {
        const std::size_t k = at % network.width;
        const double next = unknowns[at] + time * drift[at];
        unknowns[at] = k == Mixture::psi   ? std::clamp(next, unknowns[at] - 1, unknowns[at] + 1)
                       : k == mixture.acid ? next
                                           : std::max(next, unknowns[at] / 2);
      }
    };
    const auto note_drift = [&](double time)
    {
      drift.resize(first.size());
      for (std::size_t at = 0; at < drift.size(); ++at)
        drift[at] = (unknowns[at] - first[at]) / time;
    };

    const double stage = first_stage * dt;
    const std::vector<double> held = contents(),
                              removed = shares_of(span.surplus, stage / (span.end - span.start));
    Storage storage{1 / stage, held};
    for (std::size_t at = 0; at < held.size(); ++at)
      storage.before[at] -= removed[at];
    prepare_film(dt);
    guess(stage);
    go_to(span, start + stage);
    meet_control(storage);
    const double early = system.totals.anodic;

    const std::vector<double> reached = contents();
    for (std::size_t at = 0; at < reached.size(); ++at)
    {
      // What has run out within the first stage would be carried on to below nothing.
      storage.before[at] += (1 / first_stage - 1) * (reached[at] - held[at]);
      if (at % network.width != mixture.acid)
        storage.before[at] = std::max(0.0, storage.before[at]);
    }

    // Where a salt film has just formed, a backward step of Euler's takes the rest.
    double early_part = 1 - first_stage;
    if (overshoots(held, reached, storage.before))
    {
      storage = {1 / (dt - stage), reached};
      for (std::size_t at = 0; at < held.size(); ++at)
        storage.before[at] -= (dt / stage - 1) * removed[at];
      early_part = first_stage;
    }

    // The first stage of all also settles on the new mesh, which is no trend.
    if (!drift.empty())
      note_drift(stage);
    guess(dt - stage);
    go_to(span, start + dt);
    meet_control(storage);
    note_drift(dt);
    return dt * (early_part * early + (1 - early_part) * system.totals.anodic);
  }

  std::vector<std::array<double, 2>> Electrode::outlook(const std::vector<std::array<double, 2>> &before,
                                                        double dt) const
  {
    std::vector<std::array<double, 2>> wall = chemistry_on_wall();
    for (std::size_t k = 0; k < wall.size(); ++k)
      if (const WallPoint &point = problem.points[k]; reactions.current[k] > 0)
      {
        // While a part of what dissolves still goes to fill the pit, the concentration lacks that part of its
        // steady value. The acidity goes with its root.
        const Phase &phase = *point.grain->phase;
        const double flux = reactions.current[k] / reactions.activities()[k] * phase.solid_concentration /
                            phase.charge_density;
        const double path = salt_film::layer_at(point, medium.domain) / salt_film::layer;
        const double reached = std::clamp(1 - path * (wall[k][0] - before[k][0]) / (dt * flux), 1e-30, 1.0);
        wall[k] = {wall[k][0] / reached, wall[k][1] + std::log10(reached) / 2};
      }
    return wall;
  }

  double Electrode::advance(const Span &span)
  {
    const TransportSettings &settings = medium.chemistry.settings;
    double charge = 0, longest = HUGE_VAL;
    int failures = 0;
    for (double time = span.start; time < span.end;)
    {
      const double wanted = std::min(
          longest,
          std::max({growth * (time - span.upset), first_part * (span.end - span.upset), span.shortest}));
      const double left = span.end - time, dt = left < 1.2 * wanted ? left : std::min(wanted, left / 2);
      const std::vector<double> unknowns = system.state.unknowns;
      const std::vector<Reactions::Film> films = reactions.films;
      const Ambient ambient = mixture.ambient();
      system.state.update(mixture);
      const std::vector<std::array<double, 2>> before = chemistry_on_wall();
      shut_supersaturated_films(before);
      try
      {
        charge += step(span, time, dt < left ? dt : left * (1 + 1e-12));
      }
      catch (const StepFailure &)
      {
        if (++failures > most_failures)
          throw;
        system.state.unknowns = unknowns;
        reactions.films = films;
        mixture.expose(ambient);
        drift.clear();
        longest = dt / 4;
        continue;
      }
      time = dt < left ? time + dt : span.end;
      longest *= 2;
      ++problem.ledger.counts["steps of the solution"];
      if (!settings.repassivates() || repassivate(outlook(before, dt)) <= salt_film::activity_tolerance)
        continue;
      drift.clear();
      if (time >= span.end)
        find_currents(first_part * dt);
    }
    return charge;
  }
} // namespace pitfront
