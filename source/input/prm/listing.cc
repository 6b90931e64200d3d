#include <pitfront/input/case.h>

#include "digest.h"
#include "keys.h"

namespace pitfront
{
  namespace
  {
    /// Breaks a text into lines, only after a `gap`. Lines are joined by `joint`.
    std::string wrapped(std::string_view text, std::string_view gap, std::string_view joint)
    {
      constexpr std::size_t width = 90;
      std::string result;
      while (text.size() > width)
      {
        const std::size_t at = text.rfind(gap, width);
        if (at == std::string_view::npos)
          break;
        result.append(trimmed(text.substr(0, at + gap.size()))).append(joint);
        text.remove_prefix(at + gap.size());
      }
      return result.append(text);
    }

    std::string description(const Key &key)
    {
      constexpr const char *scopes[] = {"", " In 3D only.", " Not in 3D."};
      return key.help + scopes[static_cast<int>(key.scope)] +
             (key.used_when.empty() ? "" : " Used only " + key.used_when + ".");
    }
  } // namespace

  std::string to_prm(const Parameters &parameters)
  {
    std::string text =
        "# Parameters of pitfront. A value may carry any unit of its kind: 2 mm, 3 h, -140 mV, 25 degC.\n";
    std::string section;
    for (const Key &key : all_keys())
    {
      text += key.section == section
                  ? "\n"
                  : (section.empty() ? "" : "end\n") + ("\nsubsection " + key.section + "\n");
      section = key.section;
      const std::string value = key.write(parameters);
      text += "  # " + wrapped(description(key), " ", "\n  # ") + "\n  # Allowed: " + key.allowed +
              "\n  set " + key.name + " =";
      text += (value.empty() ? "" : " ") +
              (starts_with(value, "\"") ? value : wrapped(value, "; ", " \\\n    ")) + "\n";
    }
    return text + "end\n";
  }

  std::string parameter_reference()
  {
    std::string text =
        "# Parameters\n\n"
        "Every key of a .prm file. A bare number is in the unit shown. [input.md](input.md) has the syntax "
        "of\n"
        "files, units and sweeps. A resumed run may change only the keys marked with an asterisk.\n\n"
        "This page is the output of `pitfront --print-reference`.\n";
    std::string section;
    for (const Key &key : all_keys())
    {
      if (key.section != section)
        text +=
            "\n## " + key.section + "\n\n| key | default | allowed | meaning |\n| --- | --- | --- | --- |\n";
      section = key.section;
      const std::string value = key.write(Parameters());
      text += "| `" + key.name + (key.fingerprint ? "`" : "` \\*") + " | " +
              (value.empty() ? "empty" : "`" + value + "`") + " | " + key.allowed + " | " + description(key) +
              " |\n";
    }
    return text +
           "\nAny other `Section/Key` in this section is [swept](studies.md).\n\n"
           "## Fit\n\n| key | default | allowed | meaning |\n| --- | --- | --- | --- |\n"
           "| `File` | empty | a path | The [table of measurements](fit.md#the-table). |\n"
           "| `Section/Key` | | `low .. high` | A key with one real value, to be [fitted](fit.md) in "
           "this range. |\n"
           "| `Each pit/Section/Key` | | `low .. high` | The same for a key of which [each inspected "
           "pit](fit.md#inspections) has its own value. |\n"
           "| `Each pit/Start time` | | `low .. high`, as times or dates | The range of the unknown time at "
           "which each pit began. Without it, all begin at the time 0. |\n"
           "| `Start date` | empty | a date, such as 2005-06-30 | The date of the time 0, for a table "
           "with dates and for the results. |\n"
           "| `Wall thickness` | `Stop/Depth`, or `Load/Thickness` | a length above 0 | The thickness of "
           "which depths in percent "
           "are shares. |\n";
  }

  KeyValues model_fingerprint(const Parameters &parameters)
  {
    constexpr std::size_t longest = 200;
    KeyValues values;
    for (const Key &key : all_keys())
      if (key.fingerprint && !(key.is_addition && (!key.is_used(parameters) || key.has_default(parameters))))
      {
        const std::string value = key.is_used(parameters) ? key.fingerprint(parameters) : "unused";
        values.emplace_back(key.path(), value.size() > longest ? digest_of(value) : value);
      }
    return values;
  }
} // namespace pitfront
