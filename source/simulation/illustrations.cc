#include <pitfront/material/measured_kinetics.h>
#include <pitfront/output/tables/regions.h>
#include <pitfront/simulation/illustrations.h>

namespace pitfront
{
  namespace
  {
    Overlay overlay_of(const std::vector<Region> &regions)
    {
      Overlay overlay{"Microstructure", {}};
      for (const Region &region : regions)
        overlay.polygons.push_back(
            {region.polygon, {region.colour[0] / 255.0, region.colour[1] / 255.0, region.colour[2] / 255.0}});
      return overlay;
    }

    Chart polarization_chart(const Parameters &parameters)
    {
      const auto series = [](const char *name, const std::vector<PolarizationPoint> &points, double sign,
                             Chart::Series::Style style)
      {
        Chart::Series result{name, {}, style};
        for (const PolarizationPoint &point : points)
          if (sign * point.current_density > 0)
            result.points.push_back({point.potential, sign * point.current_density});
        return result;
      };
      const std::vector<PolarizationPoint> &measured = parameters.polarization.curve->measured;
      return {"Polarization curve",
              {"Electrode potential (V)", false},
              {"Current density (A/m²)", true},
              {series("As used", curve_as_used(parameters), 1, Chart::Series::Style::line),
               series("Measured, anodic", measured, 1, Chart::Series::Style::points),
               series("Measured, cathodic", measured, -1, Chart::Series::Style::points)}};
    }

    /// The markers of the last front, with a series for each regime that occurs.
    template <typename Place>
    std::vector<Chart::Series> by_regime(const Record &record, const Place &place)
    {
      std::vector<Chart::Series> all;
      for (const Regime regime : {Regime::activation, Regime::diffusion, Regime::repassivated})
      {
        Chart::Series series{
            regime_names[static_cast<std::size_t>(regime)], {}, Chart::Series::Style::points};
        for (std::size_t i = 0; i < record.front.size(); ++i)
          if (record.regime[i] == regime)
            series.points.push_back(place(i));
        if (!series.points.empty())
          all.push_back(series);
      }
      return all;
    }
  } // namespace

  void illustrate(RunSummary &summary, const Record &last, const Parameters &parameters,
                  const Microstructure &metal, const OutputDirectory &directory)
  {
    const Box box(parameters.domain);
    const double depth =
        1.25 * last.measures.depth + std::min(box.width() / 4, 10 * last.measures.depth + box.height);
    if (const std::vector<Region> regions = metal.regions({box.left, -depth}, {box.right, 0});
        !regions.empty())
    {
      summary.overlays.push_back(overlay_of(regions));
      if (parameters.output.fields)
        write_regions(directory.fields_folder() / "microstructure.vtp", regions);
    }
    if (parameters.polarization.curve)
      summary.charts.push_back(polarization_chart(parameters));
    if (parameters.transport.enabled)
    {
      const auto concentration = [&](std::size_t i) {
        return Vec2{last.front[i].position.x, last.concentration[i] / 1000};
      };
      const auto position = [&](std::size_t i) { return last.front[i].position; };
      summary.charts.push_back({"Concentration on the last wall",
                                {"x (µm)"},
                                {"Concentration (mol/l)"},
                                by_regime(last, concentration)});
      summary.charts.push_back(
          {"Regimes on the last wall", {"x (µm)"}, {"y (µm)"}, by_regime(last, position)});
    }
  }
} // namespace pitfront
