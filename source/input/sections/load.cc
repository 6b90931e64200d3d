#include <pitfront/input/particles/particles.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/input/scans/height_map.h>
#include <pitfront/input/text/text.h>

#include "sections.h"

#include <algorithm>

namespace pitfront
{
  namespace
  {
    /// In MPa. No metal bears a tenth of it, but a value in Pa that lacks its unit is far more.
    constexpr double greatest_stress = 1e5;

    /// The metal is tiled with nearly cubic blocks, which every rank holds.
    constexpr double most_blocks = 1e5;

    void declare_load(std::vector<Key> &keys)
    {
      using namespace formats;
      const Format<double> stress = real(quantities::stress, {-greatest_stress, greatest_stress});
      const Format<double> strength = real(quantities::stress, above(0, greatest_stress));
      SectionKeys load(keys, "Load", &Parameters::load);
      load.add("Stress", &LoadSettings::stress, stress,
               "The mean stress along x on the gross section, with tension positive. Under a cyclic load it "
               "is the peak of the cycle. In an axisymmetric run it acts in every direction along the "
               "surface.")
          .addition();
      load.add("Cross stress", &LoadSettings::cross_stress, stress, "The same along z.").in_space();
      load.add("Stress range", &LoadSettings::stress_range, or_word("none", strength),
               "The greatest less the least stress of a cyclic load. Any two of Stress, Stress range and "
               "Stress ratio give the third.")
          .addition();
      load.add("Stress ratio", &LoadSettings::stress_ratio,
               or_word("none", real(quantities::number, {-100, 0.999})),
               "The least stress of a cycle over the greatest, R.")
          .addition();
      load.add("Frequency", &LoadSettings::frequency,
               or_word("none", real(quantities::frequency, above(0, 1e5))), "The cycles in a second.")
          .only("with a cyclic load", [](const Parameters &p) { return p.load.is_cyclic(); })
          .addition();
      const auto add = [&](auto... arguments)
      {
        load.add(arguments...)
            .only("with a load", [](const Parameters &p) { return p.load.exists(); })
            .addition();
      };
      add("Thickness", &LoadSettings::thickness, or_word("none", size()),
          "From the surface to the free back face. A load needs it. A cover counts in it, and carries no "
          "load. The run ends when a pit is this deep.");
      add("Poisson ratio", &LoadSettings::poisson_ratio, real(quantities::number, {-1e3, 1e3}),
          "That of the metal, which is isotropic. It has to lie between -1 and 0.5.");
      add("Young modulus", &LoadSettings::young_modulus, real(quantities::modulus, {1e3, 2e6}),
          "It sets the displacement in the files for ParaView, and changes no stress.");
      add("Yield strength", &LoadSettings::yield_strength, or_word("none", strength),
          "The run warns when the mean stress on the section that the pits have left exceeds it.");
      add("Averaging length", &LoadSettings::averaging_length,
          real(quantities::length, {0, limits::greatest_length}),
          "The stress is averaged over about this distance, without which it is infinite at a sharp edge. "
          "With 0, it is that at the wall itself.");
      add("Assists dissolution", &LoadSettings::assists_dissolution, boolean(),
          "Multiplies the anodic law by exp(s / (c R T)), where s is the averaged hydrostatic stress and c "
          "is Metal/Solid concentration. It needs an Averaging length.");
      add("Cells per radius", &LoadSettings::cells_per_radius,
          or_word("automatic", real(quantities::number, {1, 200})),
          "How many cells of the metal lie along the radius of a pit. Automatic follows Mesh/Faces per pit.");
    }

    /// Of those that the case gives, whenever they are born.
    double deepest_pit(const Parameters &p)
    {
      double depth = 0;
      if (p.surface.map)
        for (const HeightMap::Pit &pit : p.surface.map->pits)
          depth = std::max(depth, pit.depth);
      for (const PitSeed &pit : pit_seeds(p))
        depth = std::max(depth, pit.depth);
      for (const std::vector<Vec2> &wall : p.surface.pits)
        for (const Vec2 point : wall)
          depth = std::max(depth, -point.y);
      return depth;
    }

    void check_cycle(Draft &draft)
    {
      const LoadSettings &load = draft.parameters.load;
      const std::initializer_list<std::string> keys = {"Load/Stress range", "Load/Stress ratio"};
      if (load.peak() == 0)
        draft.mistake(keys, "a cyclic load needs two of Stress, Stress range and Stress ratio");
      else if (load.peak() < 0)
        draft.mistake({"Load/Stress"}, "under a cyclic load this is the peak, which has to be in tension");
      else if (const double range = load.peak() * (1 - load.ratio());
               load.stress_range && std::abs(range / *load.stress_range - 1) > 1e-3)
        draft.mistake(keys, "Stress and Stress ratio give a range of " + rounded(range) +
                                " MPa; leave one of the three out");
    }

    void check_thickness(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      const std::string path = "Load/Thickness";
      if (!p.load.thickness)
        return draft.mistake({path, "Load/Stress", "Load/Stress range", "Load/Cross stress"},
                             "a load needs Load/Thickness, from the surface to the back face");
      if (!draft.is_sound({"Cover/", "Domain/", "Pits/", "Surface/", "Time/End time"}))
        return;
      const double thickness = *p.load.thickness, metal = thickness - p.cover.thickness;
      if (const double depth = deepest_pit(p); thickness <= depth)
        return draft.mistake({path}, "the part is " + rounded(thickness) + " um thick, and a pit is " +
                                         rounded(depth) + " um deep");
      if (metal <= 0)
        return draft.mistake({path}, "this counts the cover too, and leaves no metal under it");
      const double width = p.domain.width, length = p.domain.is_3d() ? p.domain.z_extent() : 0;
      const double least = std::min({width, metal, length > 0 ? length : HUGE_VAL});
      if (width / least * metal / least * std::max(1.0, length / least) > most_blocks)
        draft.mistake({path}, "the metal in the box is too slender for its stress to be solved; bring the "
                              "thickness and the sides of the box closer together");
    }

    void check_load(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      const LoadSettings &load = p.load;
      if (!draft.is_sound({"Load/"}))
        return;
      if (!(load.poisson_ratio > -1 && load.poisson_ratio < 0.5))
        draft.mistake({"Load/Poisson ratio"},
                      "a solid is stable only above -1 and below 0.5; most metals have about 0.3");
      if (load.is_cyclic())
        check_cycle(draft);
      if (!load.exists())
        return;
      check_thickness(draft);
      if (load.poisson_ratio > 0.45 && load.poisson_ratio < 0.5)
        draft.warning("Load/Poisson ratio",
                      "no metal is so nearly incompressible, and the stress may be far too high "
                      "at the wall; check it with more Load/Cells per radius");
      if (load.assists_dissolution && load.averaging_length == 0)
        draft.mistake({"Load/Assists dissolution"},
                      "this needs a Load/Averaging length, since a stressed wall that dissolves is unstable "
                      "at every short wavelength");
      if (load.assists_dissolution && p.transport.migrates() && p.transport.repassivates() &&
          p.oxygen.concentration)
        draft.mistake(
            {"Load/Assists dissolution"},
            "this is not available together with all three of migration, Oxygen and walls that repassivate");
      if (has_any(p.voids))
        draft.warning("Load/Stress", "a void counts as solid metal for the stress until a pit opens it");
    }
  } // namespace

  const Section sections::load = {declare_load, nullptr, check_load};
} // namespace pitfront
