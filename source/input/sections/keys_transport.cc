#include "input/prm/keys.h"

namespace pitfront
{
  void declare_transport(std::vector<Key> &keys)
  {
    using namespace formats;
    using Transport = Parameters::Transport;
    Section transport(keys, "Transport", &Parameters::transport);
    transport.add(
        "Model", &Transport::enabled, choice<bool>({"none", "diffusion"}),
        "A stirred solution, or quasi-steady diffusion of the metal ions, which can limit the rate.");

    const auto add = [&](auto... arguments)
    {
      transport.add(arguments...)
          .only("when Transport/Model is diffusion", [](const Parameters &p) { return p.transport.enabled; });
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
} // namespace pitfront
