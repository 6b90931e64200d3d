#include "fit_workers.h"

#include <pitfront/parallel/group.h>
#include <pitfront/simulation/planning/feasibility.h>

#include <deal.II/base/mpi.h>

#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

namespace pitfront
{
  struct FitWorkers::Outcome
  {
    /// Whether it comes from the first rank of a group.
    bool counts = false;
    fit::Trace trace;

    /// Why the run was broken off, if it was.
    std::string stop_reason;

    template <typename Archive>
    void serialize(Archive &archive, unsigned)
    {
      archive &counts &trace &stop_reason;
    }
  };

  namespace
  {
    /// In the order of Measure.
    std::vector<double> row_of(const Record &record)
    {
      const FrontMeasures &all = record.measures;
      return {all.depth,
              all.width,
              all.area,
              all.volume.value_or(1e6 * all.area),
              all.mouth_area.value_or(NAN),
              all.current,
              record.applied_potential};
    }
  } // namespace

  FitWorkers::FitWorkers(const Case &input, const RunOptions &options_, const StopRequests &stop_requests_,
                         MPI_Comm comm_)
      : problem(*input.fit), options(options_), stop_requests(stop_requests_), comm(comm_),
        ranks_per_case(input.parameters.study.ranks_per_case)
  {
  }

  void FitWorkers::lead(const std::function<void()> &task) const
  {
    std::exception_ptr error;
    try
    {
      if (mpi::rank(comm) == 0)
        task();
    }
    catch (const InputError &)
    {
      error = std::current_exception();
    }
    catch (const RunError &)
    {
      error = std::current_exception();
    }
    while (round({}))
      ;
    mpi::on_root(comm,
                 [&]
                 {
                   if (error)
                     std::rethrow_exception(error);
                 });
  }

  void FitWorkers::run(const std::vector<fit::Request> &requests, const Receiver &receive) const
  {
    const std::ptrdiff_t groups = std::max(1, mpi::size(comm) / ranks_per_case);
    for (auto next = requests.begin(); next != requests.end();)
    {
      std::string stop_reason;
      const std::vector<fit::Request> some(next, next + std::min(groups, requests.end() - next));
      for (const Outcome &outcome : round(some).value_or(std::vector<Outcome>()))
        if (outcome.counts)
        {
          if (outcome.stop_reason.empty())
            receive(*next, outcome.trace);
          else
            stop_reason = outcome.stop_reason;
          ++next;
        }
      if (!stop_reason.empty())
        throw Stopped(stop_reason);
    }
  }

  std::optional<std::vector<FitWorkers::Outcome>>
  FitWorkers::round(const std::vector<fit::Request> &given) const
  {
    const std::vector<fit::Request> requests = dealii::Utilities::MPI::broadcast(comm, given);
    if (requests.empty())
      return std::nullopt;

    // Groups keep their size when there are few runs: results differ a little between numbers of ranks.
    const mpi::Group group(comm, ranks_per_case, mpi::size(comm));
    Outcome outcome;
    if (group.index < requests.size())
    {
      outcome.counts = mpi::rank(group.comm) == 0;
      outcome.trace.failure = group.attempt([&] { trace(requests[group.index], group.comm, outcome); });
    }
    return dealii::Utilities::MPI::gather(comm, outcome);
  }

  void FitWorkers::trace(const fit::Request &request, MPI_Comm group, Outcome &outcome) const
  {
    if (outcome.stop_reason = stop_requests.reason(0, group); !outcome.stop_reason.empty())
      return;
    Parameters parameters;
    mpi::together(group, [&] { parameters = fit::parameters_of(problem, request); });
    Ledger ledger;
    Simulation run(parameters, options, group, ledger);
    check_feasible(parameters, run, options.title, group);

    fit::Trace &trace = outcome.trace;
    const auto add_row = [&](const Snapshot &snapshot)
    {
      trace.rows.push_back(row_of(snapshot.record()));
      if (request.cracks != fit::Cracks::ignored)
        trace.nearness.push_back(run.nearness_to_crack(snapshot));
    };
    const auto note = [&](const std::vector<Event> &events)
    {
      for (const Event &event : events)
        if (event.kind == Event::Kind::crack)
          trace.crack_time = event.time;
    };
    const auto observe = [&](const Snapshot &snapshot)
    {
      trace.end_time = snapshot.time;
      if (trace.rows.size() < request.times.size() && snapshot.time >= request.times[trace.rows.size()])
        add_row(snapshot);
    };
    note(run.start());
    observe(*run.geometry->snapshot());
    const Schedule outputs{0, parameters.time.end_time, request.times};
    while (run.reason_to_stop().empty() && run.time() < outputs.end)
    {
      note(run.step(outputs, observe));
      trace.end_time = run.time();
      if (outcome.stop_reason = stop_requests.reason(0, group); !outcome.stop_reason.empty())
        return;
    }
    trace.reached_depth = run.geometry->barrier() == "depth";
    if (!trace.reached_depth && !run.geometry->barrier().empty())
      throw RunError("A pit reaches the " + run.geometry->barrier() + ".");

    // Once free corrosion has ended, nothing changes any more.
    if (!trace.reached_depth && run.reason_to_stop() != "crack" && trace.end_time < outputs.end)
    {
      add_row(*run.geometry->snapshot());
      trace.rows.resize(request.times.size(), trace.rows.back());
      if (!trace.nearness.empty())
        trace.nearness.resize(request.times.size(), trace.nearness.back());
      trace.end_time = outputs.end;
    }
  }
} // namespace pitfront
