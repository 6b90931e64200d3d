#include "study_summary.h"

#include <pitfront/output/fits/gumbel.h>

#include <numeric>
#include <set>

namespace pitfront
{
  namespace
  {
    Json distribution(std::vector<double> depths)
    {
      if (depths.empty())
        return nullptr;
      std::sort(depths.begin(), depths.end());
      const std::size_t n = depths.size();
      const double mean = std::accumulate(depths.begin(), depths.end(), 0.0) / static_cast<double>(n);
      double squares = 0;
      for (const double depth : depths)
        squares += (depth - mean) * (depth - mean);
      return {{"minimum", depths.front()},
              {"median", (depths[(n - 1) / 2] + depths[n / 2]) / 2},
              {"maximum", depths.back()},
              {"mean", mean},
              {"standard_deviation", n > 1 ? std::sqrt(squares / static_cast<double>(n - 1)) : NAN},
              {"sorted", depths}};
    }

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

    std::string capped_warning(const Json &values, int capped, std::size_t finished)
    {
      std::string text = "there is no Gumbel fit";
      const char *joint = " for ";
      for (const auto &entry : values.items())
        text.append(std::exchange(joint, ", "))
            .append(entry.key())
            .append(" = ")
            .append(entry.value().get<std::string>());
      return text + ", since Stop/Depth or the edge of a map has capped " + std::to_string(capped) +
             " of the " + std::to_string(finished) + " depths before the end time";
    }
  } // namespace

  Json depth_distributions(const Json &outcomes, std::vector<std::string> &warnings)
  {
    struct Group
    {
      Json values;
      int cases = 0;
      std::vector<double> depths = {};
      Json plan_area = nullptr;
      int capped = 0;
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
        group.capped +=
            outcome["stop_reason"] == "depth" || outcome["stop_reason"] == "edge of the map" ? 1 : 0;
      }
    }

    Json list = Json::array();
    for (const Group &group : groups)
    {
      if (group.capped > 0 && group.depths.size() > 1)
        warnings.push_back(capped_warning(group.values, group.capped, group.depths.size()));
      list.push_back({{"values", group.values},
                      {"cases", group.cases},
                      {"finished", group.depths.size()},
                      {"plan_area_um2", group.plan_area},
                      {"deepest_pit_um", distribution(group.depths)},
                      {"capped", group.capped},
                      {"gumbel", group.capped > 0 ? Json() : gumbel(group.depths)}});
    }
    return list;
  }
} // namespace pitfront
