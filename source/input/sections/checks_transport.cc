#include <pitfront/input/text/text.h>

#include "input/prm/draft.h"

namespace pitfront
{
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
} // namespace pitfront
