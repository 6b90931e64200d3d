#include <pitfront/input/text/text.h>

#include "input/polarization/polarization_file.h"
#include "input/prm/draft.h"

namespace pitfront
{
  void check_polarization(Draft &draft)
  {
    Parameters &p = draft.parameters;
    Parameters::Polarization &given = p.polarization;
    const std::string path = "Polarization/File";
    if (given.file.empty() || !draft.is_sound({"Polarization/"}))
      return;
    const auto file = draft.load(path, given.file.string(), [&] { return read_polarization(given.file); });
    if (!file)
      return;
    for (const std::string &warning : file->warnings)
      draft.warning(path, warning);
    if (file->has_densities && given.area)
      draft.warning("Polarization/Area", "ignored, since the file has current densities");
    given.curve = draft.load(
        path,
        values_of(p, {path, "Polarization/Area", "Polarization/Reference offset", "Polarization/Smoothing"}),
        [&] { return make_curve(*file, given); });

    const bool holds_potential = p.control.mode == Parameters::Control::Mode::potential &&
                                 p.control.potentials.empty() && p.control.file.empty();
    if (!given.curve || !holds_potential)
      return;
    const double low = given.curve->anodic.front().potential, high = given.curve->anodic.back().potential;
    if (p.kinetics.applied_potential < low || p.kinetics.applied_potential > high)
      draft.warning("Kinetics/Applied potential",
                    format_number(p.kinetics.applied_potential) +
                        " V is outside the anodic branch of the measured curve, from " + rounded(low) +
                        " to " + rounded(high) + " V");
  }
} // namespace pitfront
