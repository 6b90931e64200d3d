#include "study_summary.h"

#include <pitfront/output/fits/gumbel.h>

#include <numeric>
#include <set>

namespace pitfront
{
  namespace
  {
    /// Of the values, and of `unknown` more that exceed `bound`. A figure that depends on those is null.
    Json distribution(std::vector<double> values, std::size_t unknown = 0, double bound = HUGE_VAL)
    {
      if (values.empty())
        return nullptr;
      std::sort(values.begin(), values.end());
      const Json sorted = values;
      std::fill(std::upper_bound(values.begin(), values.end(), bound), values.end(), NAN);
      values.resize(values.size() + unknown, NAN);
      const std::size_t n = values.size();
      const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(n);
      double squares = 0;
      for (const double value : values)
        squares += (value - mean) * (value - mean);
      return {{"minimum", values.front()},
              {"median", (values[(n - 1) / 2] + values[n / 2]) / 2},
              {"maximum", values.back()},
              {"mean", mean},
              {"standard_deviation", n > 1 ? std::sqrt(squares / static_cast<double>(n - 1)) : NAN},
              {"sorted", sorted}};
    }

    /// Times have Weibull's distribution of minima where their negative logarithms have Gumbel's of maxima.
    Json weibull(std::vector<double> times)
    {
      for (double &time : times)
        time = -std::log(time);
      const bool is_finite =
          std::all_of(times.begin(), times.end(), [](double one) { return std::isfinite(one); });
      const std::optional<Gumbel> fit = is_finite ? fit_gumbel(times) : std::nullopt;
      if (!fit)
        return nullptr;
      const double scale = std::exp(-fit->location), shape = 1 / fit->scale;
      return {{"scale_s", scale},
              {"shape", shape},
              {"scale_error_s", scale * fit->location_error},
              {"shape_error", shape * shape * fit->scale_error}};
    }

    /// When the finished cases of a group met one fate: a perforation, or a crack.
    class Lives
    {
    public:
      /// `rival` is the stop by which the other fate may end a case before it has met this one.
      Lives(const char *column_, const char *rival_) : column(column_), rival(rival_) {}

      void add(const Json &outcome)
      {
        if (outcome[column].is_number())
          return times.push_back(outcome[column]);
        ++censored;
        if (outcome["stop_reason"] == rival)
          first_cut = std::min(first_cut, outcome["time_s"].get<double>());
      }

      /// The entries of a group for the number of such cases, their times, and the fit.
      Json entries(const char *count, const char *fit) const
      {
        return {{count, times.size()},
                {column, distribution(times, censored, first_cut)},
                {fit, censored > 0 ? Json() : weibull(times)}};
      }

    private:
      const char *column, *rival;
      std::vector<double> times;
      std::size_t censored = 0;
      double first_cut = HUGE_VAL;
    };

    Json gumbel(const std::vector<double> &depths)
    {
      const std::optional<Gumbel> fit = fit_gumbel(depths);
      if (!fit)
        return nullptr;
      return {{"location_um", fit->location},
              {"scale_um", fit->scale},
              {"location_error_um", fit->location_error},
              {"scale_error_um", fit->scale_error},
              {"covariance_um2", fit->covariance}};
    }

    std::string capped_warning(const Json &values, int capped, bool by_crack, std::size_t finished)
    {
      std::string text = "there is no Gumbel fit";
      const char *joint = " for ";
      for (const auto &entry : values.items())
        text.append(std::exchange(joint, ", "))
            .append(entry.key())
            .append(" = ")
            .append(entry.value().get<std::string>());
      return text + ", since " + (by_crack ? "Stop/First crack, " : "") +
             "Stop/Depth or the edge of a map has capped " + std::to_string(capped) + " of the " +
             std::to_string(finished) + " depths before the end time";
    }
  } // namespace

  Json depth_distributions(const Json &outcomes, std::vector<std::string> &warnings)
  {
    struct Group
    {
      Json values;
      int cases = 0;
      std::vector<double> depths = {};
      Lives perforations = {"perforation_time_s", "crack"}, cracks = {"crack_time_s", "depth"};
      Json plan_area = nullptr, box_width = nullptr;
      int capped = 0;
      bool is_capped_by_crack = false;
    };
    std::vector<Group> groups;
    std::map<std::string, std::size_t> group_of;
    std::set<std::string> seen;
    for (const Json &outcome : outcomes)
    {
      Json values = outcome["values"];
      if (!seen.insert(json_text(values, -1)).second)
        continue;
      values.erase("Pits/Seed");
      const auto [place, is_new] = group_of.try_emplace(json_text(values, -1), groups.size());
      if (is_new)
        groups.push_back({values});
      Group &group = groups[place->second];
      ++group.cases;
      if (outcome["status"] == "finished" && outcome["depth_um"].is_number())
      {
        group.depths.push_back(outcome["depth_um"]);
        group.plan_area = outcome["plan_area_um2"];
        group.box_width = outcome["box_width_um"];
        group.perforations.add(outcome);
        group.cracks.add(outcome);
        const Json &stop = outcome["stop_reason"];
        group.capped += stop == "depth" || stop == "edge of the map" || stop == "crack" ? 1 : 0;
        group.is_capped_by_crack |= stop == "crack";
      }
    }

    Json list = Json::array();
    for (const Group &group : groups)
    {
      if (group.capped > 0 && group.depths.size() > 1)
        warnings.push_back(
            capped_warning(group.values, group.capped, group.is_capped_by_crack, group.depths.size()));
      list.push_back({{"values", group.values},
                      {"cases", group.cases},
                      {"finished", group.depths.size()},
                      {"plan_area_um2", group.plan_area},
                      {"deepest_pit_um", distribution(group.depths)},
                      {"capped", group.capped},
                      {"gumbel", group.capped > 0 ? Json() : gumbel(group.depths)},
                      {"box_width_um", group.box_width}});
      list.back().update(group.perforations.entries("perforated", "weibull"));
      list.back().update(group.cracks.entries("cracked", "crack_weibull"));
    }
    return list;
  }
} // namespace pitfront
