#include <pitfront/input/alloy.h>
#include <pitfront/input/text/text.h>

#include "input/prm/list_formats.h"
#include "sections.h"

#include <cctype>

namespace pitfront
{
  namespace
  {
    using namespace formats;

    /// The letters that an entry starts with, and the numbers that follow them.
    std::pair<std::string, std::vector<std::string_view>> symbol_and_numbers(std::string_view entry)
    {
      std::size_t letters = 0;
      while (letters < entry.size() && std::isalpha(static_cast<unsigned char>(entry[letters])) != 0)
        ++letters;
      if (letters == 0)
        throw InputError("it has to start with the symbol of an element");
      const std::size_t start = std::min(entry.find_first_not_of(" \t,:=", letters), entry.size());
      return {std::string(entry.substr(0, letters)), split_numbers(entry.substr(start))};
    }

    Format<std::vector<Constituent>> composition()
    {
      const auto read = [](std::string_view entry)
      {
        if (entry.back() == '%')
          entry = trimmed(entry.substr(0, entry.size() - 1));
        const auto [symbol, numbers] = symbol_and_numbers(entry);
        if (numbers.size() != 1)
          throw InputError("it needs a symbol and one number, as in 'Cr 18', and then a semicolon");
        return Constituent{symbol, real(quantities::number, above(0, 100)).read(numbers[0], {})};
      };
      return list<Constituent>("an element and its percent by mass; separated by ;", read,
                               [](const Constituent &c)
                               { return c.symbol + " " + format_number(c.percent); });
    }

    Format<std::vector<Ion>> ions()
    {
      const auto read = [](std::string_view entry)
      {
        const auto [symbol, numbers] = symbol_and_numbers(entry);
        if (numbers.size() != 4)
          throw InputError("it needs a symbol and four numbers: molar mass, charge, diffusivity and log K");
        return Ion{symbol, real(quantities::number, {1, 300}).read(numbers[0], {}),
                   real(quantities::number, {1, 8}).read(numbers[1], {}),
                   real(quantities::diffusivity, {1e-12, 1e-7}).read(numbers[2], {}),
                   real(quantities::number, {-30, 3}).read(numbers[3], {})};
      };
      const auto write = [](const Ion &ion)
      {
        std::string text = ion.symbol;
        for (const double number : {ion.molar_mass, ion.charge, ion.diffusivity, ion.log_k})
          text += ", " + format_number(number);
        return text;
      };
      return list<Ion>("symbol, molar mass in g/mol, charge, diffusivity in m^2/s, log K; separated by ;",
                       read, write);
    }

    void declare_metal(std::vector<Key> &keys)
    {
      const auto has_composition = [](const Parameters &p) { return !p.metal.composition.empty(); };
      SectionKeys metal(keys, "Metal", &Parameters::metal);
      metal
          .add("Charge number", &MetalSettings::charge_number, charge_number(),
               "The mean number z of electrons that a dissolving atom gives up.")
          .only("without a Composition", std::not_fn(has_composition));
      metal.add("Solid concentration", &MetalSettings::solid_concentration, solid_concentration(),
                "The moles c of metal in a volume of solid. A wall moves at i / (z F c).");
      metal
          .add("Composition", &MetalSettings::composition, composition(),
               "The elements of the alloy in percent by mass, as in Fe 72; Cr 18; Ni 10. It sets z and, with "
               "migration, gives the pH. Fe, Cr, Ni, Al, Mg, Mo, Mn, Cu and Zn are known.")
          .addition();
      metal
          .add("Ions", &MetalSettings::ions, ions(),
               "The ions of other elements, or other constants for those. K is that of M + H2O = MOH + H, in "
               "mol/l.")
          .only("with a Composition", has_composition)
          .addition();
    }

    template <typename Entry>
    void check_distinct(Draft &draft, const std::string &path, const std::vector<Entry> &entries)
    {
      std::set<std::string> seen;
      for (const Entry &entry : entries)
        if (!seen.insert(folded(entry.symbol)).second)
          return draft.mistake({path}, in_quotes(entry.symbol) + " is listed more than once");
    }

    void check_metal(Draft &draft)
    {
      const MetalSettings &metal = draft.parameters.metal;
      const std::string path = "Metal/Composition";
      if (metal.composition.empty() || !draft.is_sound({"Metal/"}))
        return;
      check_distinct(draft, path, metal.composition);
      check_distinct(draft, "Metal/Ions", metal.ions);
      double molar_mass = 0;
      try
      {
        for (const auto &[ion, mole_fraction] : dissolved_ions(metal))
          molar_mass += mole_fraction * ion.molar_mass;
      }
      catch (const InputError &error)
      {
        return draft.mistake({path}, error.what());
      }

      double sum = 0;
      for (const Constituent &element : metal.composition)
        sum += element.percent;
      if (std::abs(sum - 100) > 1)
        draft.warning(path, "these add up to " + rounded(sum) + " percent, and are scaled to 100");
      if (!draft.is_set("Metal/Solid concentration") && (molar_mass < 50 || molar_mass > 60))
        draft.warning(path, "Metal/Solid concentration is still that of steel; set it to the density over " +
                                rounded(molar_mass) + " g/mol");
    }
  } // namespace

  const Section sections::metal = {declare_metal, nullptr, check_metal};
} // namespace pitfront
