#include <pitfront/input/maps/grain_map.h>

#include "input/prm/keys.h"

namespace pitfront
{
  namespace
  {
    using namespace formats;
    using Microstructure = Parameters::Microstructure;
    using Model = Microstructure::Model;

    Key::Condition model_is(Model model)
    {
      return [model](const Parameters &p) { return p.microstructure.model == model; };
    }

    bool is_textured(const Parameters &p)
    {
      return p.microstructure.model == Model::voronoi &&
             p.microstructure.orientations == Microstructure::Orientations::textured;
    }

    void declare_crystals(Section<Microstructure> &section)
    {
      const std::string crystals = "when Microstructure/Model is crystals";
      const auto has_directions = [](const Parameters &p)
      { return model_is(Model::crystals)(p) || is_textured(p); };
      section
          .add("Zone axes", &Microstructure::zone_axes, directions(),
               "For each grain from left to right, the crystal direction normal to the cross-section.")
          .only(crystals + ", or for a texture", has_directions);
      section
          .add("X directions", &Microstructure::x_directions, directions(),
               "For each grain, the crystal direction along x. It must be perpendicular to the zone axis.")
          .only(crystals + ", or for a texture", has_directions);
      section
          .add("Interfaces", &Microstructure::interfaces, positions(),
               "The x of each vertical grain boundary, from left to right.")
          .only(crystals, model_is(Model::crystals));
      section
          .add("Grain phases", &Microstructure::grain_phases, names(),
               "For each grain, one of Phases/Names. Empty gives them all the first.")
          .only(crystals, model_is(Model::crystals));
    }

    void declare_voronoi(Section<Microstructure> &section)
    {
      const auto add = [&](auto... arguments)
      { section.add(arguments...).only("when Microstructure/Model is voronoi", model_is(Model::voronoi)); };
      add("Grain size", &Microstructure::grain_size, size(),
          "The diameter of a disc with the mean area of a grain.");
      add("Grain aspect ratio", &Microstructure::grain_aspect_ratio, real(quantities::number, {0.01, 100}),
          "The width of the grains over their height.");
      add("Orientations", &Microstructure::orientations,
          choice<Microstructure::Orientations>({"uniform", "textured"}),
          "All equally likely, or scattered about one zone axis and x direction.");
      section
          .add("Texture spread", &Microstructure::texture_spread, real(quantities::angle, {0, 90}),
               "The root mean square angle of that scatter.")
          .only("for a texture", is_textured);
      add("Seed", &Microstructure::seed, own_seed(),
          "The same seed gives the same grains. Automatic is Pits/Seed.");
    }

    void declare_map(Section<Microstructure> &section)
    {
      const auto add = [&](auto... arguments) -> Key &
      { return section.add(arguments...).only("when Microstructure/Model is ebsd", model_is(Model::ebsd)); };
      add("File", &Microstructure::file, file(), "An EBSD map of the cross-section, as an .ang or .ctf file.")
          .fingerprint = [](const Parameters &p)
      { return p.microstructure.map ? p.microstructure.map->digest : ""; };
      add("Crop", &Microstructure::crop, window(2),
          "The part of the map to use, in the coordinates of its file.");
      add("Offset", &Microstructure::offset, point(),
          "Where the middle of the top edge of the cropped map lies. A positive y cuts off the top of the "
          "map.");
      add("Frame correction", &Microstructure::frame_correction,
          choice<Microstructure::FrameCorrection>(frame_correction_names()),
          "The turn in degrees from the frame of the Euler angles to that of the map. Automatic is about x-y "
          "for "
          ".ang and about x for .ctf.");
      add("Map edge", &Microstructure::map_edge, choice<Microstructure::MapEdge>({"stop", "tile"}),
          "Whether the run ends when a pit reaches the edge of the map, or the map repeats.");
      add("Misorientation", &Microstructure::misorientation, real(quantities::angle, {0.01, 65}),
          "Neighbouring points of one phase are in one grain if they differ by less than this.");
      add("Least confidence", &Microstructure::least_confidence, share(),
          "Points of an .ang file with a lower confidence index count as unindexed.");
    }
  } // namespace

  void declare_microstructure(std::vector<Key> &keys)
  {
    Section section(keys, "Microstructure", &Parameters::microstructure);
    section.add(
        "Model", &Microstructure::model, choice<Model>({"homogeneous", "crystals", "voronoi", "ebsd"}),
        "Metal with one corrosion potential, or cubic crystals, where it depends on the wall's normal: "
        "side by side, as a random polycrystal, or as measured.");
    const std::string grains = "when Microstructure/Model is not homogeneous";
    const Key::Condition has_grains = std::not_fn(model_is(Model::homogeneous));
    section
        .add("Crystal potential", &Microstructure::k, potential(),
             "k in Vcorr = k - s (1 - max_j abs(n_j)), with the wall's normal n in crystal axes.")
        .only(grains, has_grains);
    section.add("Crystal anisotropy", &Microstructure::s, anisotropy(), "s in that formula.")
        .only(grains, has_grains);
    declare_crystals(section);
    declare_voronoi(section);
    declare_map(section);
  }
} // namespace pitfront
