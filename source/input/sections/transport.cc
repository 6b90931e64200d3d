#include <pitfront/input/text/text.h>

#include "sections.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// One key for three members.
    Key model_key()
    {
      static const std::vector<std::string> names = {"none", "diffusion", "migration", "species"};
      const auto read = [](Parameters &p, std::string_view text, const std::filesystem::path &)
      {
        const std::size_t model = formats::read_choice(text, names);
        p.transport.enabled = model > 0;
        p.transport.migration = model > 1;
        p.transport.species = model > 2;
      };
      const auto write = [](const Parameters &p) {
        return names[p.transport.migrates() ? 2 + int(p.transport.species) : p.transport.enabled ? 1 : 0];
      };
      return {"Transport",
              "Model",
              "A stirred solution; quasi-steady diffusion of the metal ions, which can limit the rate; "
              "diffusion and migration of all ions, which also sets the conductivity; or the same with each "
              "species solved for, as a cathode needs.",
              alternatives(names),
              read,
              write,
              write};
    }

    void declare_transport(std::vector<Key> &keys)
    {
      using namespace formats;
      SectionKeys transport(keys, "Transport", &Parameters::transport);
      keys.push_back(model_key());

      const auto add = [&](auto... arguments) -> Key &
      {
        return transport.add(arguments...)
            .only("when Transport/Model is not none",
                  [](const Parameters &p) { return p.transport.enabled; });
      };
      add("Transient", &TransportSettings::transient, boolean(),
          "If true, the solution starts as the bulk and has a history. Otherwise it is steady for the wall "
          "of "
          "the moment.")
          .only("when Transport/Model is not none, or with an Oxygen/Concentration",
                [](const Parameters &p) { return p.transport.enabled || p.oxygen.concentration; })
          .addition();
      const Format<double> concentration = real(quantities::concentration, {0, 1e7});
      add("Diffusivity", &TransportSettings::diffusivity, real(quantities::diffusivity, {1e-20, 1e6}),
          "The diffusivity of the metal ions. The default is an effective one; with migration, an ion's own "
          "is near "
          "7e-10.")
          .only("with diffusion, or with migration and no Metal/Composition", [](const Parameters &p)
                { return p.transport.enabled && (!p.transport.migration || p.metal.composition.empty()); });
      add("Bulk concentration", &TransportSettings::bulk_concentration, concentration,
          "The concentration of metal ions at the top of the box.")
          .only("when Transport/Model is diffusion",
                [](const Parameters &p) { return p.transport.enabled && !p.transport.migration; });
      add("Saturation concentration", &TransportSettings::saturation_concentration, concentration,
          "A salt film keeps the concentration at the wall from passing this.");
      add("Critical concentration", &TransportSettings::critical_concentration, concentration,
          "The wall repassivates where its concentration is below this; 0 for never.");
      add("Critical pH", &TransportSettings::critical_ph, or_word("none", real(quantities::number, {-2, 14})),
          "The wall repassivates where it is less acid than this. It needs migration or species, and a "
          "Metal/Composition.")
          .addition();
    }

    void check_migration(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      if (p.transport.critical_ph && (!p.transport.migration || p.metal.composition.empty()))
        draft.mistake(
            {"Transport/Critical pH"},
            "the pH is known only with Transport/Model = migration or species, and a Metal/Composition");
      const auto &charges = p.phases.charge_numbers;
      if (p.transport.migration && p.microstructure.model != MicrostructureSettings::Model::homogeneous &&
          std::any_of(charges.begin(), charges.end(), [](auto &z) { return z.has_value(); }))
        draft.mistake({"Phases/Charge numbers"},
                      "migration needs every phase to give off the same ions; remove this, or use diffusion");
    }

    /// In free corrosion the top is that of the electrolyte itself, and yet it holds the bulk concentration.
    void warn_of_thin_film(Draft &draft)
    {
      // In um: the diffusion layer of still water, above which convection does keep the solution mixed.
      constexpr double diffusion_layer = 500;
      constexpr double least_flatness = 4;
      const DomainSettings &box = draft.parameters.domain;
      const double side = box.is_3d() ? std::max(box.width, box.z_extent()) : box.width;
      if (draft.parameters.control.is_free() && !box.is_under_air() && box.height < diffusion_layer &&
          side >= least_flatness * box.height && draft.is_sound({"Domain/", "Control/"}))
        draft.warning(
            "Domain/Height",
            "the top of this thin film of " + rounded(box.height) +
                " um drains metal ions, as if it were the bulk of the solution; under air they would "
                "build up, so the concentration comes out too low, and a pit may repassivate wrongly. For a "
                "film, set Domain/Top to air");
    }

    void check_transport(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      const TransportSettings &t = p.transport;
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
      check_migration(draft);
      warn_of_thin_film(draft);
      const double in_bulk = t.migration ? 0 : t.bulk_concentration;
      require_below(bulk, in_bulk, saturation, t.saturation_concentration);
      require_below(critical, t.critical_concentration, saturation, t.saturation_concentration);
      require_below(saturation, t.saturation_concentration, "Metal/Solid concentration",
                    p.metal.solid_concentration);
      if (p.microstructure.model != MicrostructureSettings::Model::homogeneous)
        for (const std::optional<double> &solid : p.phases.solid_concentrations)
          if (solid)
            require_below(saturation, t.saturation_concentration, "Phases/Solid concentrations", *solid);
      if (t.critical_concentration > 0 && t.critical_concentration <= in_bulk)
        draft.warning(critical, "this is not above the bulk concentration, so no wall will repassivate");
    }
  } // namespace

  const Section sections::transport = {declare_transport, nullptr, check_transport};
} // namespace pitfront
