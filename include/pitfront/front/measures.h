#pragma once

#include <pitfront/front/box.h>
#include <pitfront/front/condition.h>
#include <pitfront/front/front.h>
#include <pitfront/material/microstructure.h>

#include <vector>

namespace pitfront
{
  enum class PitState
  {
    stable,

    /// Over more than half of the wall that dissolves.
    salt_film,
    dead
  };

  /// The size of one pit, in um. The current is in A per metre of thickness, or in A when axisymmetric.
  struct PitMeasures
  {
    PitId id = no_pit;

    /// The x of the two edges of its mouth.
    double left = 0;
    double right = 0;

    double depth = 0;
    double width = 0;
    double area = 0;
    double current = 0;

    /// In three dimensions only: the centroid of the pit in plan, in um, and its sizes in um^3 and um^2.
    double x = NAN;
    double z = NAN;
    double volume = NAN;
    double mouth_area = NAN;

    /// In m^2, counted as the current is: the wall that is not inert, and the parts of that which have not
    /// passivated and which lie under a salt film.
    double wall_area = 0;
    double live_area = 0;
    double filmed_area = 0;

    /// The speed, in um/s, of the deepest place that is not inert, and its depth.
    double penetration_rate = 0;
    double penetration_depth = -1;

    /// Under a load: the greatest averaged principal stress on its wall in MPa, that over the nominal stress,
    /// its place among all pits by that stress, from 1, and its stress intensity in MPa sqrt(m).
    double greatest_stress = NAN;
    double stress_concentration = NAN;
    int stress_rank = 0;
    double stress_intensity = NAN;

    /// The mean current density of that wall times the depth, in A/m.
    double stability_product() const { return wall_area > 0 ? 1e-6 * depth * current / wall_area : 0; }

    PitState state() const
    {
      return live_area == 0                ? PitState::dead
             : 2 * filmed_area > live_area ? PitState::salt_film
                                           : PitState::stable;
    }

    /// Adds the areas of a part of its wall, and offers the deepest place of that.
    void add_wall(const PitMeasures &part)
    {
      wall_area += part.wall_area;
      live_area += part.live_area;
      filmed_area += part.filmed_area;
      offer_penetration(part.penetration_depth, part.penetration_rate);
    }

    /// Takes a place as the deepest if it is. Of places that are level, the fastest counts.
    void offer_penetration(double at_depth, double rate)
    {
      if (std::pair(at_depth, rate) > std::pair(penetration_depth, penetration_rate))
      {
        penetration_depth = at_depth;
        penetration_rate = rate;
      }
    }
  };

  /// All pits together: the greatest depth, and the sums of the rest.
  struct FrontMeasures
  {
    double depth = 0;
    double width = 0;
    double area = 0;
    double current = 0;

    /// From left to right.
    std::vector<PitMeasures> pits;

    /// Of a round pit, or in three dimensions, in um^3 and um^2.
    std::optional<double> volume = {};
    std::optional<double> mouth_area = {};

    /// An empty one if there is no pit.
    PitMeasures deepest() const
    {
      const auto found =
          std::max_element(pits.begin(), pits.end(), [](auto &a, auto &b) { return a.depth < b.depth; });
      return found == pits.end() ? PitMeasures() : *found;
    }
  };

  /// The greatest depth of any pit below y = 0, in um.
  double depth_of(const Front &front);

  /// The current that dissolves face i at a speed in um/s.
  inline double face_current(const Front &front, std::size_t i, const Box &box, const Grain &grain,
                             double speed)
  {
    return 1e-12 * speed * grain.phase->charge_density * norm(face(front, i)) *
           box.thickness((front[i].position.x + front[i + 1].position.x) / 2);
  }

  /// What some faces of one wall add to the measures of its pit.
  struct WallPart
  {
    /// As in the box, so half of a round pit.
    PitMeasures measures;

    /// Whether the wall has faces before these.
    bool continues = false;
  };

  /// Measures the faces from marker `first` to marker `last`, given the condition at each marker of the
  /// front.
  std::vector<WallPart> measure_parts(const Front &front, std::size_t first, std::size_t last, const Box &box,
                                      const Microstructure &metal, const std::vector<Condition> &conditions);

  /// Joins the parts of a whole front, which come from left to right.
  FrontMeasures sum_up(const std::vector<WallPart> &parts, const Front &front, const Box &box);

  /// Measures the pits, given the condition at each marker.
  FrontMeasures measure(const Front &front, const Box &box, const Microstructure &metal,
                        const std::vector<Condition> &conditions);
} // namespace pitfront
