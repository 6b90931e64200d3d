#pragma once

#include <pitfront/base/profile.h>

#include <array>

namespace pitfront
{
  /// What the electrolyte tells the front, against the place along it. A profile that the model lacks is
  /// empty.
  struct WallFields
  {
    /// phi, in V.
    Profile potential;

    /// What has to be added to the applied potential to hold a fixed current, in V. It is the same
    /// everywhere.
    Profile offset;

    /// Of metal ions, in mol/m^3.
    Profile concentration;

    /// The most that transport and repassivation allow, in um/s.
    Profile speed_limit;
  };

  /// For what is done to every field alike.
  inline constexpr std::array<Profile WallFields::*, 4> wall_fields = {
      &WallFields::potential, &WallFields::offset, &WallFields::concentration, &WallFields::speed_limit};

  /// The same fields, with their abscissae taken through a map.
  WallFields moved(WallFields fields, const Profile &map);

  /// As Profile::between().
  WallFields between(const WallFields &fields, double from, double to);

  /// p a + q b, on the abscissae of a.
  WallFields combined(double p, WallFields a, double q, const WallFields &b);
} // namespace pitfront
