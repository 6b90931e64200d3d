#include "branches.h"

#include <pitfront/input/text/text.h>
#include <pitfront/input/text/words.h>

#include "input/statistics/median.h"
#include "techniques.h"

namespace pitfront
{
  namespace
  {
    using Rows = std::vector<std::size_t>;

    /// As shares of the range of potentials: a retreat that is no noise, and one that is a branch.
    constexpr double least_turn = 0.02, least_return = 0.1;

    /// Finds the vertices among rows that were measured one after the other.
    class Walk
    {
    public:
      Walk(const SweepFile &file_, const Rows &all_) : file(file_), all(all_)
      {
        const auto [low, high] = std::minmax_element(
            all.begin(), all.end(), [&](auto a, auto b) { return potential(a) < potential(b); });
        range = potential(*high) - potential(*low);
        for (std::size_t i = 0; i < all.size(); ++i)
          (is_stray(i) ? strays : rows).push_back(all[i]);
      }

      std::vector<Branch> branches() const
      {
        const std::vector<Branch> legs = split_at_vertices();
        if (is_unordered(legs.size()))
          return {{Branch::Course::unordered, all}};
        std::vector<Branch> found = without_setbacks(legs);
        for (Branch &branch : found)
          take_back_strays(branch);
        return found;
      }

    private:
      double potential(std::size_t row) const { return file.rows[row].potential; }
      double span(const Branch &branch) const
      {
        return std::abs(potential(branch.rows.back()) - potential(branch.rows.front()));
      }

      /// A single reading that is off the way on which its neighbours carry on.
      bool is_stray(std::size_t i) const
      {
        if (rows.size() < 2 || i + 2 >= all.size())
          return false;
        const double before = potential(rows.back()), here = potential(all[i]), after = potential(all[i + 1]);
        const double way = before - potential(rows[rows.size() - 2]);
        return std::max(here - std::max(before, after), std::min(before, after) - here) >
                   least_turn * range &&
               way * (after - before) >= 0 && way * (potential(all[i + 2]) - after) > 0;
      }

      std::vector<Branch> split_at_vertices() const
      {
        std::vector<Branch> legs;
        std::size_t start = 0, lowest = 0, highest = 0;
        int way = 0;
        const auto close = [&](std::size_t last)
        {
          legs.push_back({way < 0 ? Branch::Course::falls : Branch::Course::rises,
                          Rows(rows.begin() + start, rows.begin() + last + 1)});
          start = last;
        };
        for (std::size_t i = 1; i < rows.size(); ++i)
        {
          const double here = potential(rows[i]);
          lowest = here < potential(rows[lowest]) ? i : lowest;
          highest = here > potential(rows[highest]) ? i : highest;
          const bool turns_up = way <= 0 && here - potential(rows[lowest]) > least_turn * range;
          const bool turns_down = way >= 0 && potential(rows[highest]) - here > least_turn * range;
          if (!turns_up && !turns_down)
            continue;
          if (way != 0)
            close(turns_up ? lowest : highest);
          way = turns_up ? 1 : -1;
          lowest = highest = i;
        }
        close(rows.size() - 1);
        return legs;
      }

      /// Shuffled rows turn at two points of three, and each step crosses a third of the range.
      bool is_unordered(std::size_t legs) const
      {
        double travel = 0;
        for (std::size_t i = 1; i < rows.size(); ++i)
          travel += std::abs(potential(rows[i]) - potential(rows[i - 1]));
        return legs > 2 && rows.size() < 2.8 * legs && travel > 0.1 * rows.size() * range;
      }

      /// A branch goes on from where it was before a short setback. A jump between sweeps is no branch.
      std::vector<Branch> without_setbacks(const std::vector<Branch> &legs) const
      {
        std::vector<Branch> found = {legs[0]};
        for (std::size_t k = 1; k < legs.size(); ++k)
          if (k + 1 < legs.size() && span(legs[k]) < std::min(least_return * range, span(found.back())) &&
              found.back().course != legs[k].course)
          {
            Branch &branch = found.back();
            const double reached = potential(branch.rows.back()),
                         way = branch.course == Branch::Course::rises ? 1 : -1;
            const Rows &next = legs[++k].rows;
            branch.rows.insert(branch.rows.end(),
                               std::find_if(next.begin(), next.end(),
                                            [&](auto row) { return way * (potential(row) - reached) > 0; }),
                               next.end());
          }
          else if (legs[k].rows.size() > 2 || k + 1 == legs.size())
            found.push_back(legs[k]);
        return found;
      }

      /// One that lies within the branch may only be a row out of order.
      void take_back_strays(Branch &branch) const
      {
        const std::size_t first = branch.rows.front(), last = branch.rows.back();
        for (auto row = std::upper_bound(strays.begin(), strays.end(), first);
             row != strays.end() && *row < last; ++row)
          if ((potential(*row) - potential(first)) * (potential(last) - potential(*row)) > 0)
            branch.rows.push_back(*row);
        std::sort(branch.rows.begin(), branch.rows.end());
      }

      const SweepFile &file;
      const Rows &all;
      Rows rows, strays;
      double range = 0;
    };

    /// The rows of parts that take up where the last one ended. A part that is no sweep is left out.
    std::vector<Rows> unbroken_runs(const SweepFile &file)
    {
      constexpr double longest_join = 5;
      std::vector<Rows> runs;
      double step = 0;
      for (const SweepFile::Part &part : file.parts)
      {
        Rows rows;
        std::vector<double> steps;
        for (std::size_t row = part.first_row; row < part.end_row; ++row)
          if (!std::isnan(file.rows[row].potential))
          {
            if (!rows.empty())
              steps.push_back(std::abs(file.rows[row].potential - file.rows[rows.back()].potential));
            rows.push_back(row);
          }
        if (rows.empty() ||
            technique_of({file.rows.begin() + part.first_row, file.rows.begin() + part.end_row}))
          continue;
        step = std::max(step, median(std::move(steps)));
        if (runs.empty() || std::abs(file.rows[rows[0]].potential - file.rows[runs.back().back()].potential) >
                                longest_join * step)
          runs.emplace_back();
        runs.back().insert(runs.back().end(), rows.begin(), rows.end());
      }
      return runs;
    }
  } // namespace

  std::vector<Branch> find_branches(const SweepFile &file)
  {
    std::vector<Branch> branches;
    for (const Rows &run : unbroken_runs(file))
      for (Branch &branch : Walk(file, run).branches())
        branches.push_back(std::move(branch));
    if (branches.empty())
      refuse(Technique::hold, file);
    return branches;
  }

  std::string describe(const Branch &branch, const SweepFile &file)
  {
    const SweepRow &first = file.rows[branch.rows.front()], &last = file.rows[branch.rows.back()];
    // The first row may be the vertex that ends the part before.
    const std::size_t second = branch.rows[std::min<std::size_t>(1, branch.rows.size() - 1)];
    std::vector<std::string> parts;
    for (const SweepFile::Part &part : file.parts)
      if (!part.name.empty() && part.end_row > second && part.first_row <= branch.rows.back())
        parts.push_back(part.name);
    const std::string course =
        branch.course == Branch::Course::unordered
            ? "is in no order"
            : (branch.course == Branch::Course::rises ? "rises from " : "falls from ") +
                  rounded(first.potential) + " to " + rounded(last.potential) + " V";
    return course + ", from line " + std::to_string(first.line) + " to " + std::to_string(last.line) +
           (parts.empty() ? "" : " (" + joined(parts, ", ") + ")");
  }
} // namespace pitfront
