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

    constexpr int most_failures = 8;

    /// The saturation of a film that drying has taken beyond it.
    constexpr double supersaturated = 1.02;
  } // namespace

  void Electrode::go_to(const Span &span, double time)
  {
    const bool is_end = time >= span.end;
    mixture.expose(medium.weather.before(is_end ? span.end : time));
    applied = is_end || medium.control.mode != ControlSettings::Mode::potential
                  ? problem.applied_potential
                  : medium.programme.before(time);
    reactions.area_factor = 1 + (span.area_factor - 1) * (span.end - time) / (span.end - span.start);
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
    Storage storage{1 / stage, contents()};
    prepare_film(dt);
    guess(stage);
    go_to(span, start + stage);
    meet_control(storage);
    const double early = system.totals.anodic;

    const std::vector<double> reached = contents();
    for (std::size_t at = 0; at < reached.size(); ++at)
      storage.before[at] += (1 / first_stage - 1) * (reached[at] - storage.before[at]);

    // The first stage of all also settles on the new mesh, which is no trend.
    if (!drift.empty())
      note_drift(stage);
    guess(dt - stage);
    go_to(span, start + dt);
    meet_control(storage);
    note_drift(dt);
    return dt * ((1 - first_stage) * early + first_stage * system.totals.anodic);
  }

  double Electrode::advance(const Span &span)
  {
    const TransportSettings &settings = medium.chemistry.settings;
    double charge = 0, longest = HUGE_VAL;
    int failures = 0;
    for (double time = span.start; time < span.end;)
    {
      const double wanted =
          std::min(longest, std::max(growth * (time - span.upset), first_part * (span.end - span.upset)));
      const double left = span.end - time, dt = left < 1.2 * wanted ? left : std::min(wanted, left / 2);
      const std::vector<double> unknowns = system.state.unknowns;
      const std::vector<Reactions::Film> films = reactions.films;
      const Ambient ambient = mixture.ambient();
      system.state.update(mixture);
      const std::vector<std::array<double, 2>> before = chemistry_on_wall();

      // Nothing plates back onto the metal.
      for (std::size_t k = 0; k < films.size() && medium.domain.is_under_air(); ++k)
      {
        const double thinning = std::fmax(1, ambient.thickness / medium.weather.before(time + dt).thickness);
        double metal = 0;
        network.for_each_contact(
            k, [&](unsigned node, double weight)
            { metal += weight * thinning * mixture.metal(&unknowns[node * network.width]); });
        reactions.films[k].saturation = metal > supersaturated * settings.saturation_concentration
                                            ? metal
                                            : settings.saturation_concentration;
      }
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
      if (!settings.repassivates())
        continue;

      // A new pit has not had the time to build up its chemistry, so a wall is judged by where that is
      // heading.
      std::vector<std::array<double, 2>> wall = chemistry_on_wall();
      for (std::size_t k = 0; k < wall.size(); ++k)
      {
        const double path = salt_film::layer_at(problem.points[k], medium.domain) / salt_film::layer;
        const double ahead = path * path / mixture.metals[0].diffusivity / dt;
        wall[k] = {wall[k][0] + ahead * std::max(0.0, wall[k][0] - before[k][0]),
                   wall[k][1] + ahead * std::min(0.0, wall[k][1] - before[k][1])};
      }
      if (repassivate(wall) > salt_film::activity_tolerance)
        time < span.end ? drift.clear() : find_currents(first_part * dt);
    }
    return charge;
  }
} // namespace pitfront
