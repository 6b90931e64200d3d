#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_domain(std::vector<Key> &keys)
    {
      using namespace formats;
      SectionKeys domain(keys, "Domain", &Parameters::domain);
      domain.add(
          "Geometry", &DomainSettings::geometry,
          choice<DomainSettings::Geometry>({"planar", "axisymmetric", "3d"}),
          "Planar pits are long trenches. Axisymmetric is one round pit on the axis of a cylinder of "
          "radius Width / 2. In 3d, any pits lie on a plane, with y upwards and z along the zone axis.");
      domain.add("Width", &DomainSettings::width, size(),
                 "The box of electrolyte reaches from x = -Width / 2 to Width / 2. Its side walls are mirror "
                 "planes.");
      domain
          .add("Length", &DomainSettings::length, or_word("automatic", size()),
               "The box reaches from z = -Length / 2 to Length / 2, between mirror planes. Automatic is the "
               "width.")
          .in_space();
      domain.add("Height", &DomainSettings::height, size(),
                 "The distance from the metal surface up to the bulk solution, where the potential is zero. "
                 "With transport it is also the thickness of the diffusion layer, and in free corrosion the "
                 "depth of the electrolyte.");
      domain
          .add("Top", &DomainSettings::top, choice<DomainSettings::Top>({"bulk", "air"}),
               "The bulk holds every concentration at the top of the box. Under air the electrolyte is a "
               "film: "
               "only oxygen is held at its top, and no ion passes.")
          .addition();
    }

    void check_domain(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      if (!p.domain.is_under_air() || !draft.is_sound({"Domain/Top", "Control/Mode", "Transport/"}))
        return;
      if (!p.control.is_free())
        draft.mistake({"Domain/Top", "Weather/Salt load"},
                      "no current passes the top of a film under air, so Control/Mode must be free");
      else if (p.transport.enabled && !p.transport.transient)
        draft.mistake(
            {"Domain/Top", "Weather/Salt load"},
            "ions build up in a film under air, and never become steady; set Transport/Transient to "
            "true, or Transport/Model to none");
    }
  } // namespace

  const Section sections::domain = {declare_domain, nullptr, check_domain};
} // namespace pitfront
