#pragma once

#include <pitfront/front/front.h>

#include <string>
#include <vector>

namespace pitfront
{
  /// Something that happens once in a run, at a time and a place.
  struct Event
  {
    enum class Kind
    {
      /// `pit` absorbed the pits in `joined`.
      merge,
      /// `pit` was born.
      birth,
      /// Metal of cross-section `area` lost contact with the bulk and dropped out of `pit`.
      detachment,
      /// `pit` broke into a void of cross-section `area`.
      void_opened,
      /// A new mesh was generated.
      rebuild,
      /// A stop criterion ended the run.
      stop,
      /// The cover that overhung `pit`, of cross-section `area`, broke off.
      rupture,
      /// Some wall jumped between the active and the passive branch of its law.
      jump,
      /// All of the wall of `pit` has repassivated.
      death,
      /// `pit` is the first to become a crack, by the rule in `detail`.
      crack
    };

    /// Whether the shape of the electrolyte changes at once, so that the fields jump.
    bool is_abrupt() const
    {
      return kind == Kind::birth || kind == Kind::void_opened || kind == Kind::rupture;
    }

    double time = 0;
    Kind kind = Kind::merge;
    PitId pit = no_pit;
    std::vector<PitId> joined = {};
    Vec2 position = {};

    /// In um^2.
    double area = 0;

    /// Free text, such as the reason for a rebuild.
    std::string detail = {};

    /// In three dimensions only: the rest of the position, and in um^3 what takes the place of `area`.
    double z = NAN;
    double volume = NAN;
  };
} // namespace pitfront
