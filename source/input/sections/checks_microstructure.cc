#include <pitfront/base/vec2.h>
#include <pitfront/input/text/text.h>

#include "input/prm/draft.h"

#include <numeric>

namespace pitfront
{
  namespace
  {
    const std::string zone_axes = "Microstructure/Zone axes", x_directions = "Microstructure/X directions",
                      interfaces = "Microstructure/Interfaces";

    double cosine(const Direction &a, const Direction &b)
    {
      return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / std::hypot(a[0], a[1], a[2]) /
             std::hypot(b[0], b[1], b[2]);
    }

    void check_right_angles(Draft &draft)
    {
      const Parameters::Microstructure &m = draft.parameters.microstructure;
      // Enough for directions that were typed with four decimals.
      constexpr double tolerance = 2e-4;
      const auto write = formats::directions().write;
      for (std::size_t i = 0; i < m.zone_axes.size(); ++i)
        if (const double c = cosine(m.zone_axes[i], m.x_directions[i]); std::abs(c) > tolerance)
          draft.mistake(
              {x_directions, zone_axes},
              "in grain " + std::to_string(i + 1) + " the x direction [" + write({m.x_directions[i]}) +
                  "] is not perpendicular to the zone axis [" + write({m.zone_axes[i]}) + "]: they meet at " +
                  format_number(std::round(std::acos(std::fmax(-1, std::fmin(c, 1))) * 18000 / pi) / 100) +
                  " degrees");
    }

    void check_grains(Draft &draft)
    {
      const Parameters::Microstructure &m = draft.parameters.microstructure;
      const std::size_t grains = m.zone_axes.size();
      if (m.x_directions.size() != grains || m.interfaces.size() + 1 != grains)
        draft.mistake(
            {zone_axes, x_directions, interfaces},
            "each grain needs a zone axis and an x direction, with an interface between neighbours, but "
            "Zone axes has " +
                std::to_string(grains) + " entries, X directions " + std::to_string(m.x_directions.size()) +
                " and Interfaces " + std::to_string(m.interfaces.size()));
      if (m.x_directions.size() == grains)
        check_right_angles(draft);
    }

    void check_texture(Draft &draft)
    {
      const Parameters::Microstructure &m = draft.parameters.microstructure;
      if (m.zone_axes.size() == 1 && m.x_directions.size() == 1)
        check_right_angles(draft);
      else
        draft.mistake({zone_axes, x_directions}, "a texture has one zone axis and one x direction");
    }

    void check_interfaces(Draft &draft)
    {
      const std::vector<double> &xs = draft.parameters.microstructure.interfaces;
      const double wall = draft.parameters.domain.width / 2;
      for (std::size_t i = 0; i < xs.size(); ++i)
        if (std::abs(xs[i]) >= wall)
          draft.mistake({interfaces}, format_number(xs[i]) +
                                          " um is not inside the box, which reaches from " +
                                          format_number(-wall) + " to " + format_number(wall) + " um");
        else if (i > 0 && xs[i] <= xs[i - 1])
          draft.mistake({interfaces}, "they must increase from left to right, but " + format_number(xs[i]) +
                                          " um follows " + format_number(xs[i - 1]) + " um");
    }
  } // namespace

  void check_microstructure(Draft &draft)
  {
    using Model = Parameters::Microstructure::Model;
    const Parameters::Microstructure &m = draft.parameters.microstructure;
    if (m.model != Model::homogeneous && draft.is_axisymmetric())
      draft.mistake({"Microstructure/Model"},
                    "an axisymmetric run needs homogeneous metal: a crystal dissolves at "
                    "different rates round the axis, so its pit does not stay round");
    if (m.model == Model::crystals && draft.is_sound({zone_axes, x_directions, interfaces}))
      check_grains(draft);
    if (m.model == Model::crystals && draft.is_sound({"Domain/Width"}))
      check_interfaces(draft);
    if (m.model == Model::voronoi && m.orientations == Parameters::Microstructure::Orientations::textured &&
        draft.is_sound({zone_axes, x_directions}))
      check_texture(draft);
    if (m.model == Model::ebsd && draft.is_sound({"Microstructure/Crop"}))
      load_map(draft);
  }
} // namespace pitfront
