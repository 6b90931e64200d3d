#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_cracking(std::vector<Key> &keys)
    {
      using namespace formats;
      const auto threshold = or_word("none", real(quantities::stress_intensity, above(0, 1e3)));
      const auto has_fatigue = [](const Parameters &p) { return p.cracking.fatigue_threshold.has_value(); };
      SectionKeys cracking(keys, "Cracking", &Parameters::cracking);
      cracking
          .add("Stress corrosion threshold", &CrackSettings::stress_corrosion_threshold, threshold,
               "A pit becomes a crack when its stress intensity reaches this.")
          .addition();
      cracking
          .add("Fatigue threshold", &CrackSettings::fatigue_threshold, threshold,
               "Under a cyclic load, a pit becomes a crack when the range of its stress intensity has "
               "reached this, and a crack would grow faster than the pit does.")
          .addition();
      cracking
          .add("Paris coefficient", &CrackSettings::paris_coefficient,
               or_word("none", real(quantities::growth_per_cycle, above(0, 1e-3))),
               "C in the law C dK^m for the growth of a crack, with the range dK in MPa sqrt(m).")
          .only("with a Fatigue threshold", has_fatigue)
          .addition();
      cracking
          .add("Paris exponent", &CrackSettings::paris_exponent, real(quantities::number, {1, 20}),
               "m in that law.")
          .only("with a Fatigue threshold", has_fatigue)
          .addition();
      cracking
          .add("Short crack length", &CrackSettings::short_crack_length,
               real(quantities::length, {0, limits::greatest_length}),
               "El Haddad's length, which is added to the depth of a pit for its stress intensity. Small "
               "flaws crack sooner than their size alone suggests.")
          .only("with a load", [](const Parameters &p) { return p.load.exists(); })
          .addition();
      cracking
          .add("Critical stress", &CrackSettings::critical_stress,
               or_word("none", real(quantities::stress, above(0, 1e5))),
               "A pit becomes a crack when the averaged principal stress on its wall reaches this. Only this "
               "rule sees the neighbours of a pit. It solves the stress at every step.")
          .addition();
    }

    void check_cracking(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      const CrackSettings &rules = p.cracking;
      if (!draft.is_sound({"Load/", "Cracking/"}))
        return;
      const std::initializer_list<std::string> any_rule = {
          "Cracking/Stress corrosion threshold", "Cracking/Fatigue threshold", "Cracking/Critical stress"};
      if (!rules.exists())
      {
        if (p.stop.at_first_crack)
          draft.mistake({"Stop/First crack"}, "nothing says when a pit cracks; set a threshold in Cracking");
        return;
      }
      if (!p.load.exists())
        return draft.mistake(any_rule, "a rule for a crack needs a load; set Load/Stress");
      if (!rules.critical_stress && p.load.peak() <= 0 && p.load.cross_stress <= 0)
        draft.warning("Load/Stress", "no pit cracks under compression");
      if (!rules.fatigue_threshold)
        return;
      if (!p.load.is_cyclic() || !p.load.frequency)
        draft.mistake({"Cracking/Fatigue threshold"}, "fatigue needs a cyclic load; set Load/Frequency, and "
                                                      "two of Stress, Stress range and Stress ratio");
      else if (!rules.paris_coefficient)
        draft.mistake({"Cracking/Fatigue threshold"}, "fatigue also needs Cracking/Paris coefficient");
    }
  } // namespace

  const Section sections::cracking = {declare_cracking, nullptr, check_cracking};
} // namespace pitfront
