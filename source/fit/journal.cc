#include <pitfront/base/errors.h>
#include <pitfront/fit/journal.h>
#include <pitfront/output/checkpoints/fingerprint.h>

#include <nlohmann/json.hpp>

#include <algorithm>

namespace pitfront::fit
{
  namespace
  {
    using Json = nlohmann::json;

    constexpr int format_version = 1;

    std::string line_of(const Json &json)
    {
      return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
    }

    /// That of the case, and whatever an experiment changes in it.
    KeyValues fingerprint_of(const FitProblem &problem)
    {
      const KeyValues base = model_fingerprint(problem.case_with({}));
      KeyValues all = base;
      for (const Experiment &experiment : problem.experiments)
        if (!experiment.settings.empty())
          for (const auto &entry : model_fingerprint(problem.case_with(experiment.settings)))
            if (std::find(base.begin(), base.end(), entry) == base.end())
              all.emplace_back(entry.first + " (with " + experiment.name() + ")", entry.second);
      return Json::parse(line_of(all));
    }

    /// JSON has null for what is not a number.
    double number_of(const Json &value)
    {
      return value.is_null() ? NAN : value.get<double>();
    }

    /// Only a run that looks for a crack has entries about one.
    Trace trace_of(const Json &entry)
    {
      Trace trace{{}, entry.at("end_time"), entry.at("reached_depth"), entry.at("failure")};
      for (const Json &row : entry.at("rows"))
      {
        std::vector<double> &values = trace.rows.emplace_back();
        for (std::size_t m = 0; m < all_measures.size(); ++m)
          values.push_back(number_of(row.at(m)));
      }
      trace.crack_time = number_of(entry.value("crack_time", Json()));
      for (const Json &ratio : entry.value("nearness", Json::array()))
        trace.nearness.push_back(number_of(ratio));
      return trace;
    }
  } // namespace

  Journal::Journal(const std::filesystem::path &path, const FitProblem &problem_)
      : problem(problem_), fingerprint(fingerprint_of(problem_)), file(path, load(path))
  {
    if (file.length() == 0)
      file.append(line_of({{"format", format_version}, {"fingerprint", fingerprint}}));
  }

  std::size_t Journal::load(const std::filesystem::path &path)
  {
    std::error_code missing;
    const std::string text = std::filesystem::exists(path, missing) ? read_bytes(path) : "";
    std::size_t length = 0;
    try
    {
      for (std::size_t end = 0; (end = text.find('\n', length)) != std::string::npos; length = end + 1)
      {
        const Json entry = Json::parse(text.substr(length, end - length));
        if (length > 0)
          traces[line_of(entry.at("run"))] = trace_of(entry);
        else if (entry.at("format") != format_version)
          throw InputError(path.string() + " has the format " + entry.at("format").dump() +
                           ", and this version of pitfront reads only " + std::to_string(format_version) +
                           ".");
        else if (const std::string changes =
                     describe_changes(entry.at("fingerprint"), fingerprint, model_fingerprint({}));
                 !changes.empty())
          throw InputError(path.string() +
                           ": the fit cannot be resumed, since its case has changed. Leave out "
                           "--resume to start afresh.\n" +
                           changes);
      }
    }
    catch (const Json::exception &)
    {
      // The runs from a damaged line on are made again.
    }
    return length;
  }

  std::string Journal::name_of(const Request &request) const
  {
    Json values;
    for (std::size_t k = 0; k < problem.keys.size(); ++k)
      values[problem.keys[k].path] = request.values[k];
    Json name = {{"experiment", problem.experiments[request.experiment].name()},
                 {"values", values},
                 {"coarse", request.is_coarse},
                 {"times", request.times},
                 {"stop_depth", request.stop_depth}};
    if (request.cracks != Cracks::ignored)
      name["stops_at_crack"] = request.cracks == Cracks::end_it;
    return line_of(name);
  }

  const Trace *Journal::find(const Request &request) const
  {
    const auto entry = traces.find(name_of(request));
    return entry == traces.end() ? nullptr : &entry->second;
  }

  void Journal::add(const Request &request, const Trace &trace)
  {
    const std::string name = name_of(request);
    traces[name] = trace;
    Json entry = {{"run", Json::parse(name)},
                  {"rows", trace.rows},
                  {"end_time", trace.end_time},
                  {"reached_depth", trace.reached_depth},
                  {"failure", trace.failure}};
    if (request.cracks != Cracks::ignored)
      entry.update({{"crack_time", trace.crack_time}, {"nearness", trace.nearness}});
    file.append(line_of(entry));
  }

  int Journal::failed_runs() const
  {
    return static_cast<int>(std::count_if(traces.begin(), traces.end(),
                                          [](auto &entry) { return !entry.second.failure.empty(); }));
  }
} // namespace pitfront::fit
