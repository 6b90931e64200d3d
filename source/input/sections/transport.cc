#include <pitfront/input/text/text.h>

#include "sections.h"

namespace pitfront
{
  namespace
  {
    void declare_transport(std::vector<Key> &keys)
    {
      using namespace formats;
      using Transport = Parameters::Transport;
      SectionKeys transport(keys, "Transport", &Parameters::transport);
      transport.add(
          "Model", &Transport::enabled, choice<bool>({"none", "diffusion"}),
          "A stirred solution, or quasi-steady diffusion of the metal ions, which can limit the rate.");

      const auto add = [&](auto... arguments)
      {
        transport.add(arguments...)
            .only("when Transport/Model is diffusion",
                  [](const Parameters &p) { return p.transport.enabled; });
      };
      const Format<double> concentration = real(quantities::concentration, {0, 1e7});
      add("Diffusivity", &Transport::diffusivity, real(quantities::diffusivity, {1e-20, 1e6}),
          "That of the metal ions.");
      add("Bulk concentration", &Transport::bulk_concentration, concentration,
          "Of metal ions at the top of the box.");
      add("Saturation concentration", &Transport::saturation_concentration, concentration,
          "A salt film keeps the concentration at the wall from passing this.");
      add("Critical concentration", &Transport::critical_concentration, concentration,
          "The wall repassivates where its concentration is below this; 0 for never.");
    }

    void check_transport(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      const Parameters::Transport &t = p.transport;
      if (!t.enabled || !draft.is_sound({"Transport/", "Metal/Solid concentration"}))
        return;
      const std::string bulk = "Transport/Bulk concentration", critical = "Transport/Critical concentration",
                        saturation = "Transport/Saturation concentration";
      const auto require_below =
          [&](const std::string &lower, double low, const std::string &higher, double high)
      {
        if (low >= high)
          draft.mistake({lower, higher}, lower + " (" + format_number(low) + " mol/m^3) must be below " +
                                             higher + " (" + format_number(high) + " mol/m^3)");
      };
      require_below(bulk, t.bulk_concentration, saturation, t.saturation_concentration);
      require_below(critical, t.critical_concentration, saturation, t.saturation_concentration);
      require_below(saturation, t.saturation_concentration, "Metal/Solid concentration",
                    p.metal.solid_concentration);
      if (p.microstructure.model != Parameters::Microstructure::Model::homogeneous)
        for (const std::optional<double> &solid : p.phases.solid_concentrations)
          if (solid)
            require_below(saturation, t.saturation_concentration, "Phases/Solid concentrations", *solid);
      if (t.critical_concentration > 0 && t.critical_concentration <= t.bulk_concentration)
        draft.warning(critical, "this is not above the bulk concentration, so no wall will repassivate");
    }
  } // namespace

  const Section sections::transport = {declare_transport, nullptr, check_transport};
} // namespace pitfront
