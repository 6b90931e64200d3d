#include <pitfront/fit/calibration.h>
#include <pitfront/fit/journal.h>
#include <pitfront/output/files/file_names.h>
#include <pitfront/output/log.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/repeating/fit.h>

#include "fit_workers.h"

namespace pitfront
{
  namespace
  {
    /// Makes the runs that the journal lacks.
    std::vector<fit::Trace> traces_of(const std::vector<fit::Request> &requests, const FitWorkers &workers,
                                      fit::Journal &journal, Log &log)
    {
      std::vector<fit::Request> missing;
      std::copy_if(requests.begin(), requests.end(), std::back_inserter(missing),
                   [&](const fit::Request &request) { return journal.find(request) == nullptr; });
      workers.run(missing,
                  [&](const fit::Request &request, const fit::Trace &trace)
                  {
                    journal.add(request, trace);
                    if (!trace.failure.empty())
                      log.line("  Run " + std::to_string(journal.runs()) + " failed: " + trace.failure);
                  });
      std::vector<fit::Trace> traces;
      for (const fit::Request &request : requests)
        traces.push_back(*journal.find(request));
      return traces;
    }

    void write_results(const Case &input, const FitResults &results, const std::string &title)
    {
      const std::filesystem::path &folder = input.parameters.output.directory;
      std::vector<double> values;
      for (const FitResults::Key &key : results.keys)
        values.push_back(key.value);
      Parameters fitted =
          results.inspections
              ? input.fit->case_at(results.inspections->case_values,
                                   input.fit->experiments[results.inspections->case_experiment].settings)
              : input.fit->case_at(values);
      fitted.output.directory = folder / "fitted";
      write_atomically(folder / fit_files::fitted_case, to_prm(fitted));
      write_fit(folder, results, title, case_text(input));
    }

    /// All that rank 0 does.
    ExitStatus conduct(const Case &input, const RunOptions &options, const FitWorkers &workers)
    {
      using namespace fit_files;
      const FitProblem &problem = *input.fit;
      const OutputDirectory directory(input.parameters.output.directory);
      std::error_code missing;
      const bool resumes = options.resume && std::filesystem::exists(directory.path() / journal, missing);
      const std::optional<std::string> moved =
          resumes ? std::nullopt
                  : directory.set_aside_earlier_results(
                        options.inputs,
                        {journal, values, fitted_case, residuals, forecast, pits, first_leak, first_crack});
      fit::Journal made(directory.path() / journal, problem);
      write_atomically(directory.path() / file_names::parameters, case_text(input));

      Log log(directory, options.quiet ? Log::Mode::quiet : Log::detected_mode());
      log.line(options.title + ": fitting " + problem.description() + ", into " + directory.path().string());
      for (const std::string &warning : options.warnings)
        log.line("Warning: " + warning);
      for (const std::vector<std::string> &lines : {notes(input.parameters), problem.notes})
        for (const std::string &line : lines)
          log.line(line);
      if (moved || resumes)
        log.line(moved.value_or("Resuming after " + std::to_string(made.runs()) + " runs."));

      try
      {
        FitResults results = fit::calibrate(
            problem,
            [&](const std::vector<fit::Request> &requests)
            { return traces_of(requests, workers, made, log); },
            [&](const std::string &line) { log.line(line); });
        results.warnings = options.warnings;
        results.runs = made.runs();
        results.failed_runs = made.failed_runs();
        write_results(input, results, options.title);
        for (const std::string &line : fit::conclusions(results))
          log.line(line);
        log.line("\nOpen " + (directory.path() / file_names::report).string() + " to see the results.");
        return ExitStatus::success;
      }
      catch (const FitWorkers::Stopped &stopped)
      {
        log.line("Stopped after " + std::to_string(made.runs()) + " runs: " + stopped.what() +
                 ". Go on with --resume.");
        return ExitStatus::stopped_early;
      }
      catch (const RunError &error)
      {
        log.failure(error.what());
        throw;
      }
    }
  } // namespace

  ExitStatus run_fit(const Case &input, const RunOptions &options, MPI_Comm comm)
  {
    const StopRequests requests(input.parameters.stop.wall_time, {input.parameters.output.directory});
    const FitWorkers workers(input, options, requests, comm);
    ExitStatus status = ExitStatus::success;
    workers.lead(
        [&]
        {
          status = conduct(input, options, workers);
          requests.clear();
        });
    return mpi::any(status == ExitStatus::stopped_early, comm) ? ExitStatus::stopped_early
                                                               : ExitStatus::success;
  }
} // namespace pitfront
