#include <pitfront/base/vec2.h>
#include <pitfront/input/text.h>

#include "draft.h"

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
      if (m.x_directions.size() != grains)
        return;

      // Enough for directions that were typed with four decimals.
      constexpr double tolerance = 2e-4;
      const auto write = formats::directions().write;
      for (std::size_t i = 0; i < grains; ++i)
        if (const double c = cosine(m.zone_axes[i], m.x_directions[i]); std::abs(c) > tolerance)
          draft.mistake(
              {x_directions, zone_axes},
              "in grain " + std::to_string(i + 1) + " the x direction [" + write({m.x_directions[i]}) +
                  "] is not perpendicular to the zone axis [" + write({m.zone_axes[i]}) + "]: they meet at " +
                  format_number(std::round(std::acos(std::fmax(-1, std::fmin(c, 1))) * 18000 / pi) / 100) +
                  " degrees");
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
    const Parameters &p = draft.parameters;
    if (p.microstructure.model == Parameters::Microstructure::Model::homogeneous)
      return;
    if (p.domain.geometry == Parameters::Domain::Geometry::axisymmetric)
      draft.mistake({"Microstructure/Model"},
                    "an axisymmetric run needs homogeneous metal: a crystal dissolves at "
                    "different rates round the axis, so its pit does not stay round");
    if (draft.is_sound({zone_axes, x_directions, interfaces}))
      check_grains(draft);
    if (draft.is_sound({"Domain/Width"}))
      check_interfaces(draft);
  }
} // namespace pitfront
