#include <pitfront/input/pits/pit_table.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/input/text/text.h>

#include "sections.h"

#include <algorithm>
#include <cmath>

namespace pitfront
{
  namespace
  {
    bool uses_pit_seed(const Parameters &p)
    {
      const auto borrows = [](const Parameters::Particles &particles)
      { return particles.count > 0 && !particles.seed; };
      return has_random_pits(p) || borrows(p.inclusions) || borrows(p.voids) ||
             (p.microstructure.model == Parameters::Microstructure::Model::voronoi && !p.microstructure.seed);
    }

    void declare_pits(std::vector<Key> &keys)
    {
      using namespace formats;
      using Pits = Parameters::Pits;
      SectionKeys pits(keys, "Pits", &Parameters::pits);

      Key &list = pits.add("List", &Pits::list, pit_list(),
                           "Half-elliptic pits. Those that overlap are one pit. Random pits and a measured "
                           "surface replace the "
                           "default, but add to a list that is set.");
      list.only("when File is empty", [](const Parameters &p) { return p.pits.file.empty(); });
      // The member holds the pits of File too, and those belong to that key.
      const Key::Writer write_pits = list.write;
      list.write = [=](const Parameters &p) { return p.pits.file.empty() ? write_pits(p) : ""; };
      pits.add_file(
          &Pits::file, [=](const Parameters &p) { return p.pits.file.empty() ? "" : write_pits(p); },
          "A table with the columns centre, width, depth and, optionally, birth time. It replaces List.");
      pits.add("Length unit", &Pits::length_unit, unit_of({quantities::length}, "mm"),
               "Of the lengths in that table, where it states none. Automatic is um.")
          .only("with a File", [](const Parameters &p) { return !p.pits.file.empty(); })
          .addition();

      const std::string field = "with a Count or a Density";
      const std::string random = "with a Count, a Density or a Birth rate";
      pits.add("Count", &Pits::count, integer(0, limits::pits),
               "The number of pits placed at random at time 0.");
      pits.add("Density", &Pits::density, real(quantities::per_length, {0, 1000}),
               "The same as pits per length of surface, in place of Count.");
      pits.add("Size distribution", &Pits::size_distribution,
               choice<Pits::SizeDistribution>({"constant", "uniform", "lognormal"}),
               "The distribution of the widths of the random field.")
          .only(field, has_random_field);
      pits.add("Mean width", &Pits::mean_width, size(), "The mean of that distribution.")
          .only(field, has_random_field);
      pits.add("Width spread", &Pits::width_spread, real(quantities::number, {0, 10}),
               "Its standard deviation over its mean; below 0.577 for a uniform one.")
          .only("for a random field whose sizes are not constant",
                [](const Parameters &p) {
                  return has_random_field(p) && p.pits.size_distribution != Pits::SizeDistribution::constant;
                });
      pits.add("Least spacing", &Pits::least_spacing, real(quantities::length, {0, limits::greatest_length}),
               "The least passive surface between the mouth of a pit of the random field and any other at "
               "time "
               "0.")
          .only(field, has_random_field);
      pits.add("Birth rate", &Pits::birth_rate, real(quantities::per_length_and_time, {0, 1e6}),
               "The Poisson rate at which pits are born, per length of passive surface and per time.");
      pits.add("Birth width", &Pits::birth_width, size(), "The width of a pit that is born at that rate.")
          .only("with a Birth rate", [](const Parameters &p) { return p.pits.birth_rate > 0; });
      pits.add("Aspect ratio", &Pits::aspect_ratio, real(quantities::number, {0.01, 100}),
               "Depth over width of every random pit; 0.5 is a half disc.")
          .only(random, has_random_pits);
      pits.add("Seed", &Pits::seed, integer<std::uint32_t>(0, UINT32_MAX),
               "The same seed gives the same random pits, and the same grains, inclusions and voids unless "
               "they have a seed of their own.")
          .only("when something is random", uses_pit_seed);
    }

    std::shared_ptr<const PitTable> pit_table(Draft &draft)
    {
      const Parameters::Pits &pits = draft.parameters.pits;
      if (pits.file.empty())
        return nullptr;
      return draft.load("Pits/File", values_of(draft.parameters, {"Pits/File", "Pits/Length unit"}),
                        [&] { return read_pit_table(pits.file, pits.length_unit); });
    }

    /// Settles which pits are listed.
    void load_pits(Draft &draft)
    {
      Parameters::Pits &pits = draft.parameters.pits;
      const bool has_others = has_random_pits(draft.parameters) || !draft.parameters.surface.file.empty();
      if (!pits.file.empty() || (has_others && !draft.is_set("Pits/List")))
        pits.list.clear();
      if (const auto table = pit_table(draft))
      {
        pits.list = table->pits;
        draft.warnings("Pits/File", table->warnings);
        check_unit_is_needed(draft, "Pits/Length unit", pits.length_unit, table->columns[1]);
      }
    }

    void check_listed_pits(Draft &draft, const std::string &source)
    {
      const Parameters &p = draft.parameters;
      const std::shared_ptr<const PitTable> table = pit_table(draft);
      const double wall = p.domain.width / 2;
      Mistakes outside;
      std::size_t late = 0;
      for (std::size_t i = 0; i < p.pits.list.size() && !outside.overflowing(); ++i)
      {
        const PitSeed &pit = p.pits.list[i];
        late += pit.birth_time > p.time.end_time;
        if (std::abs(pit.centre) <= wall && pit.width <= 2 * p.domain.width)
          continue;
        outside.add((table ? place(p.pits.file.string(), table->lines[i]) + ": " : "") + "pit " +
                    std::to_string(i + 1) +
                    (std::abs(pit.centre) > wall
                         ? " has its centre at " + format_number(pit.centre) + " um, outside"
                         : " is " + format_number(pit.width) + " um wide, more than twice") +
                    " the box, which reaches from " + format_number(-wall) + " to " + format_number(wall) +
                    " um (Domain/Width)");
      }
      if (late > 0)
        draft.warning(source,
                      "pits with a birth time after the end time are left out: " + std::to_string(late));
      if (!outside.empty())
        draft.mistake({source, "Domain/Width"}, outside.text());
    }

    void check_random_pits(Draft &draft)
    {
      const Parameters &p = draft.parameters;
      if (p.pits.count > 0 && p.pits.density > 0)
        draft.mistake({"Pits/Density"}, "set either Count or Density, not both");
      if (has_random_field(p) && p.pits.size_distribution == Parameters::Pits::SizeDistribution::uniform &&
          p.pits.width_spread >= 0.577)
        draft.mistake({"Pits/Width spread"},
                      "a uniform distribution needs less than 0.577, or its widths reach zero");
      if (p.pits.birth_rate > 0 && p.pits.birth_width > p.domain.width && draft.is_sound({"Domain/Width"}))
        draft.mistake({"Pits/Birth width", "Pits/Birth rate"},
                      "a pit of " + format_number(p.pits.birth_width) + " um cannot be born in a box of " +
                          format_number(p.domain.width) + " um");
    }

    void check_geometry_and_births(Draft &draft, const std::string &source)
    {
      const Parameters &p = draft.parameters;
      const std::vector<PitSeed> &list = p.pits.list;
      if (draft.is_axisymmetric() &&
          (has_random_pits(p) || list.size() != 1 || list[0].centre != 0 || list[0].birth_time != 0))
        draft.mistake({"Domain/Geometry"},
                      "an axisymmetric run needs exactly one pit, centred at 0 and born at time 0, "
                      "and no random ones: turned about the axis, any other pit would be a ring");
      const auto is_born_later = [&](const PitSeed &pit)
      { return pit.birth_time > 0 && pit.birth_time <= p.time.end_time; };
      if (p.mesh.rebuild == Parameters::Mesh::Rebuild::never &&
          (p.pits.birth_rate > 0 || std::any_of(list.begin(), list.end(), is_born_later)))
        draft.mistake({"Mesh/Rebuild"}, "a pit that is born after time 0 (" +
                                            (p.pits.birth_rate > 0 ? "Pits/Birth rate" : source) +
                                            ") needs new cells, so this must be 'when needed'");
    }

    std::size_t check_population(Draft &draft, const std::string &source)
    {
      const Parameters &p = draft.parameters;
      const std::string field = p.pits.count > 0 ? "Pits/Count" : "Pits/Density";
      const std::string cause = has_random_field(p)     ? field
                                : p.pits.birth_rate > 0 ? "Pits/Birth rate"
                                                        : source;
      std::vector<PitSeed> pits;
      try
      {
        pits = pit_seeds(p);
      }
      catch (const InputError &error)
      {
        draft.mistake({cause}, error.what());
        return 0;
      }
      const std::size_t count = pits.size() + p.surface.pits.size();
      if (count == 0 && p.pits.birth_rate == 0 && !p.surface.file.empty())
        draft.mistake(
            {"Surface/File"},
            p.surface.notes.back() +
                " Check the unit of its heights, lower Surface/Threshold depth, or add pits in Pits.");
      else if (count == 0 && p.pits.birth_rate == 0)
        draft.mistake({cause}, "there is no pit at time 0, and none is born before the end time");
      else if (count == 0)
        draft.warning(cause, "with this seed no pit is born before the end time");
      if (const double cells = estimated_cells(p, pits); cells > limits::cells)
        draft.mistake({"Mesh/Faces per pit", cause, "Domain/Width", "Domain/Height"},
                      "the pits, their faces and the shape of the box call for about " +
                          format_number(std::round(cells)) + " cells, and the limit is " +
                          std::to_string(limits::cells));
      if (p.stop.depth &&
          std::any_of(pits.begin(), pits.end(), [&](auto &pit) { return pit.depth >= *p.stop.depth; }))
        draft.warning("Stop/Depth", "a pit is this deep from its birth");
      return count;
    }

    void check_pits(Draft &draft)
    {
      const std::string source = draft.parameters.pits.file.empty() ? "Pits/List" : "Pits/File";
      if (draft.is_sound({"Pits/", "Surface/"}))
        check_geometry_and_births(draft, source);
      if (draft.is_sound({"Domain/Width", "Pits/List", "Pits/File"}))
        check_listed_pits(draft, source);
      check_random_pits(draft);
      if (draft.is_sound({"Domain/", "Pits/", "Surface/", "Time/End time"}))
        draft.pit_count = check_population(draft, source);
    }
  } // namespace

  const Section sections::pits = {declare_pits, load_pits, check_pits};
} // namespace pitfront
