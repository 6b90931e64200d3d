#pragma once

#include <pitfront/input/sections/domain.h>
#include <pitfront/input/sections/transport.h>
#include <pitfront/physics/physics.h>

/// What all models of transport share in meeting saturation and repassivation. See TransportModel.
namespace pitfront::salt_film
{
  /// As a part of the diffusion path, so the error after three rounds is about its cube. A thinner layer
  /// would make the front stiffer, and the time steps shorter.
  inline constexpr double layer = 0.08;

  /// Further rounds follow while one changes this part of the current.
  inline constexpr int most_rounds = 20;
  inline constexpr double round_tolerance = 0.02;

  /// Repassivation spreads until no activity changes by more than this.
  inline constexpr double activity_tolerance = 0.02;
  inline constexpr int most_activity_sweeps = 200;

  /// All dissolved metal. A film under air may dry down beyond saturation.
  Field concentration_field(const TransportSettings &settings, bool is_under_air);

  double layer_at(const WallPoint &point, const DomainSettings &domain);
  double mismatch(const Problem &problem, const std::vector<double> &current,
                  const std::vector<double> &other, const DomainSettings &domain);

  /// For Findings::unsettled, given the last change.
  std::string unsettled(double change);
  std::string still_repassivating(double change);
} // namespace pitfront::salt_film
