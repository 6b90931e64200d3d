#include <pitfront/input/pits/pit_table.h>
#include <pitfront/input/pits/population.h>
#include <pitfront/input/text/text.h>

#include "input/prm/draft.h"

#include <algorithm>
#include <cmath>

namespace pitfront
{
  namespace
  {
    /// Settles which pits are listed. Returns their lines in the table, if they come from one.
    std::vector<std::size_t> load_pits(Draft &draft)
    {
      Parameters::Pits &pits = draft.parameters.pits;
      if ((has_random_pits(draft.parameters) || !draft.parameters.surface.file.empty()) &&
          !draft.is_set("Pits/List"))
        pits.list.clear();
      if (pits.file.empty())
        return {};
      pits.list.clear();
      try
      {
        PitTable table = read_pit_table(pits.file);
        pits.list = std::move(table.pits);
        for (const std::string &warning : table.warnings)
          draft.warning("Pits/File", warning);
        return std::move(table.lines);
      }
      catch (const InputError &error)
      {
        draft.mistake({"Pits/File"}, error.what());
        return {};
      }
    }

    void check_listed_pits(Draft &draft, const std::string &source, const std::vector<std::size_t> &lines)
    {
      const Parameters &p = draft.parameters;
      const double wall = p.domain.width / 2;
      Mistakes outside;
      std::size_t late = 0;
      for (std::size_t i = 0; i < p.pits.list.size() && !outside.overflowing(); ++i)
      {
        const PitSeed &pit = p.pits.list[i];
        late += pit.birth_time > p.time.end_time;
        if (std::abs(pit.centre) <= wall && pit.width <= 2 * p.domain.width)
          continue;
        outside.add((lines.empty() ? "" : place(p.pits.file.string(), lines[i]) + ": ") + "pit " +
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
        draft.mistake({"Surface/File"},
                      p.surface.notes.back() + " Lower Surface/Threshold depth, or add pits in Pits.");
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
  } // namespace

  std::size_t check_pits(Draft &draft)
  {
    const std::vector<std::size_t> lines = load_pits(draft);
    const std::string source = draft.parameters.pits.file.empty() ? "Pits/List" : "Pits/File";
    if (draft.is_sound({"Pits/", "Surface/"}))
      check_geometry_and_births(draft, source);
    if (draft.is_sound({"Domain/Width", "Pits/List", "Pits/File"}))
      check_listed_pits(draft, source, lines);
    check_random_pits(draft);
    return draft.is_sound({"Domain/", "Pits/", "Surface/", "Time/End time"}) ? check_population(draft, source)
                                                                             : 0;
  }
} // namespace pitfront
