#include <pitfront/input/case.h>
#include <pitfront/input/text/text.h>

#include "input/prm/draft.h"

#include <cmath>

namespace pitfront
{
  namespace
  {
    void check_count(Draft &draft, const std::string &path, double interval, std::size_t limit,
                     const std::string &things)
    {
      const double count = draft.parameters.time.end_time / interval;
      if (interval > 0 && count > limit && draft.is_sound({"Time/End time", path}))
        draft.mistake({path}, "this gives " + format_number(std::ceil(count)) + " " + things +
                                  " up to the end time, and the limit is " + std::to_string(limit));
    }

    void warn_of_unused_keys(Draft &draft)
    {
      static const Parameters defaults;
      // A file that sets most keys began as a printed one, where a default value shows no intent.
      const bool is_listing = 2 * draft.keys_set() > all_keys().size();
      for (const Key &key : all_keys())
      {
        if (key.is_used(draft.parameters) || !draft.is_set(key.path()))
          continue;
        // Listed pits that a table replaces are not written.
        const std::string written = key.write(draft.parameters);
        const std::string value =
            written.empty() && key.fingerprint ? key.fingerprint(draft.parameters) : written;
        if (!value.empty() && !(is_listing && value == key.write(defaults)))
          draft.warning(key.path(), "ignored, since it is used only " + key.used_when);
      }
    }
  } // namespace

  std::size_t check_combinations(Draft &draft)
  {
    const Parameters &p = draft.parameters;
    warn_of_unused_keys(draft);
    check_microstructure(draft);
    check_phases(draft);
    check_particles(draft);
    check_polarization(draft);
    check_control(draft);
    check_transport(draft);
    check_surface(draft);
    check_count(draft, "Output/Interval", output_interval(p), limits::output_times, "output times");
    check_count(draft, "Checkpoint/Interval", p.checkpoint.interval, limits::checkpoints, "checkpoints");
    check_count(draft, "Time/Step", p.time.step.value_or(0), limits::fixed_steps, "steps");
    const std::size_t pits = check_pits(draft);
    check_map_extent(draft);
    return pits;
  }
} // namespace pitfront
