#include <pitfront/input/text/text.h>

#include "input/prm/digest.h"
#include "input/prm/keys.h"
#include "input/tables/table_cells.h"

namespace pitfront
{
  namespace
  {
    using namespace formats;
    using Control = Parameters::Control;

    /// The geometry decides the unit, and may be set later. So the unit is kept for the checks.
    Key current_key()
    {
      const auto read = [](Parameters &p, std::string_view text, const std::filesystem::path &base)
      {
        std::string_view unit = unquoted(text);
        take_number(unit);
        const bool per_length = try_unit(unit, quantities::current_per_length).has_value();
        const Quantity &quantity = per_length ? quantities::current_per_length : quantities::current;
        p.control.current = or_word("none", real(quantity, above(0, 1e6))).read(text, base);
        p.control.current_unit = trimmed(unit).empty() ? Control::CurrentUnit::unstated
                                 : per_length          ? Control::CurrentUnit::ampere_per_metre
                                                       : Control::CurrentUnit::ampere;
      };
      const auto write = [](const Parameters &p) -> std::string
      {
        const bool is_planar = p.domain.geometry == Parameters::Domain::Geometry::planar;
        return p.control.current ? format_number(*p.control.current) + (is_planar ? " A/m" : " A") : "none";
      };
      return {"Control",
              "Current",
              "The total anodic current: per metre of thickness, or in all when axisymmetric.",
              "none, or above 0, up to 1000000 A/m or A",
              read,
              write,
              write};
    }
  } // namespace

  void declare_control(std::vector<Key> &keys)
  {
    const auto sets_potential = [](const Parameters &p)
    { return p.control.mode == Control::Mode::potential; };
    Section control(keys, "Control", &Parameters::control);
    control.add("Mode", &Control::mode, choice<Control::Mode>({"potential", "current"}),
                "What is prescribed. At a fixed current, the applied potential is solved for.");
    control
        .add("Potentials", &Control::potentials, timed_potentials(),
             "The applied potential against time. Points are joined by straight lines, a repeated time is a "
             "jump, "
             "and the first and last values are held. Empty holds Kinetics/Applied potential.")
        .only("when Mode is potential and File is empty",
              [=](const Parameters &p) { return sets_potential(p) && p.control.file.empty(); });
    control.add("File", &Control::file, file(), "The same as a table with the columns time and potential.")
        .only("when Mode is potential", sets_potential)
        .fingerprint = [](const Parameters &p) { return p.control.table ? digest_of(*p.control.table) : ""; };
    keys.emplace_back(current_key()).only("when Mode is current", std::not_fn(sets_potential));
  }
} // namespace pitfront
