#include <pitfront/input/tables/table.h>
#include <pitfront/input/text/text.h>

#include "input/prm/draft.h"

namespace pitfront
{
  namespace
  {
    using Control = Parameters::Control;

    /// `where` gives the place of a point from its index.
    template <typename Where>
    Mistakes mistakes_in(const std::vector<TimedPotential> &points, Where where)
    {
      Mistakes mistakes;
      for (std::size_t i = 0; i < points.size() && !mistakes.overflowing(); ++i)
      {
        const auto [time, potential] = points[i];
        if (time < 0)
          mistakes.add(where(i) + ": the time is " + format_number(time) + " s, but must be 0 or more");
        else if (i > 0 && time < points[i - 1].time)
          mistakes.add(where(i) + ": the time goes back from " + format_number(points[i - 1].time) + " to " +
                       format_number(time) + " s");
        else if (i > 1 && time == points[i - 2].time)
          mistakes.add(where(i) + ": the time " + format_number(time) +
                       " s comes three times, and a jump has two points");
        if (std::abs(potential) > 10)
          mistakes.add(where(i) + ": the potential is " + format_number(potential) +
                       " V, but must be from -10 to 10 V; is the unit mV missing?");
      }
      return mistakes;
    }

    std::vector<TimedPotential> read_potentials(const std::filesystem::path &file)
    {
      static const std::vector<Column> columns = {
          {{"time", "t", "elapsed time"}, quantities::time, {}},
          {{"potential", "applied potential", "E", "Vapp", "Ewe", "voltage", "V"},
           quantities::potential,
           {}}};
      const Table table = parse_table(read_text(file, limits::table_bytes), file.string(), columns);
      std::vector<TimedPotential> points;
      for (std::size_t row = 0; row < table.lines.size(); ++row)
        points.push_back({table.columns[0][row], table.columns[1][row]});
      mistakes_in(points, [&](std::size_t i) { return place(file.string(), table.lines[i]); }).throw_if_any();
      return points;
    }

    void check_current(Draft &draft)
    {
      const Control &control = draft.parameters.control;
      if (!control.current)
        draft.mistake({"Control/Current", "Control/Mode"},
                      "a fixed current needs a value in Control/Current");
      else if (draft.is_axisymmetric() && control.current_unit == Control::CurrentUnit::ampere_per_metre)
        draft.mistake({"Control/Current"}, "the current of an axisymmetric pit is in A, not per length");
      else if (!draft.is_axisymmetric() && control.current_unit == Control::CurrentUnit::ampere)
        draft.mistake({"Control/Current"},
                      "planar pits are long trenches, so their current is per length, as in A/m");
    }
  } // namespace

  void check_control(Draft &draft)
  {
    Control &control = draft.parameters.control;
    if (!draft.is_sound({"Control/", "Domain/Geometry"}))
      return;
    if (control.mode == Control::Mode::current)
      return check_current(draft);
    control.current.reset();
    if (!control.file.empty())
      control.table =
          draft.load("Control/File", control.file.string(), [&] { return read_potentials(control.file); });
    else if (const Mistakes mistakes =
                 mistakes_in(control.potentials, [](auto i) { return "point " + std::to_string(i + 1); });
             !mistakes.empty())
      draft.mistake({"Control/Potentials"}, mistakes.text());
  }
} // namespace pitfront
