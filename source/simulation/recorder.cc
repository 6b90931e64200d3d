#include <pitfront/input/case.h>
#include <pitfront/input/text/text.h>
#include <pitfront/output/files/file_names.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/accuracy.h>
#include <pitfront/simulation/costs.h>
#include <pitfront/simulation/recorder.h>
#include <pitfront/simulation/surfaces.h>

#include <iomanip>
#include <sstream>

namespace pitfront
{
  namespace
  {
    /// Sends a state from rank 0 to the others.
    void broadcast(RunState &state, MPI_Comm comm)
    {
      const auto share = [&](auto &items)
      {
        if (mpi::rank(comm) > 0)
          items.clear();
        items = mpi::all_gather(items, comm);
      };
      for (double *number :
           {&state.time, &state.rate_span, &state.step_size, &state.charge, &state.undissolved_area})
        MPI_Bcast(number, 1, MPI_DOUBLE, 0, comm);
      for (int *count : {&state.steps, &state.rebuilds})
        MPI_Bcast(count, 1, MPI_INT, 0, comm);
      share(state.front);
      for (WallFields *fields : {&state.fields, &state.rates})
        for (const auto which : wall_fields)
        {
          share((fields->*which).at);
          share((fields->*which).value);
        }
    }
  } // namespace

  Recorder::Recorder(const Parameters &parameters_, const RunOptions &options_, MPI_Comm comm_,
                     Ledger &ledger_)
      : parameters(parameters_), options(options_), comm(comm_), ledger(ledger_)
  {
    mpi::on_root(comm, [&] { open(); });
    if (mpi::any(stored.has_value(), comm))
      broadcast(stored ? *stored : stored.emplace(), comm);
  }

  void Recorder::open()
  {
    directory.emplace(parameters.output.directory);
    checkpoints.emplace(*directory, model_fingerprint(parameters));
    const std::optional<Checkpoint> found =
        options.resume ? checkpoints->load(model_fingerprint({})) : std::nullopt;
    std::ostringstream note;
    if (found && found->state.time > parameters.time.end_time * (1 + 1e-9))
    {
      note << directory->path().string() << ": the checkpoint is at " << found->state.time
           << " s, which is after Time/End time. A resumed run can only be made longer.";
      throw InputError(note.str());
    }
    if (found)
      note << found->note << (found->note.empty() ? "" : " ") << "Resuming from t = " << found->state.time
           << " s.";
    else
      note << directory->set_aside_earlier_results(options.inputs, {finer_run_folder}).value_or("");

    results.emplace(*directory, to_prm(parameters), found ? found->position : ResultsPosition{},
                    TableLayout(parameters.domain.is_3d() ? Dimensions::three : Dimensions::two,
                                parameters.transport.migrates() && !parameters.metal.composition.empty()));
    log.emplace(*directory, options.quiet ? Log::Mode::quiet : Log::detected_mode());
    const int ranks = mpi::size(comm);
    log->line("pitfront " + versions().front().second + ": " + options.title + " on " +
              std::to_string(ranks) + (ranks == 1 ? " rank" : " ranks") + ", into " +
              directory->path().string());
    for (const std::string &warning : options.warnings)
      log->line("Warning: " + warning);
    for (const std::string &line : notes(parameters))
      log->line(line);
    if (!note.str().empty())
      log->line(note.str());
    if (!found)
      return;
    std::tie(stored, stored_serial, stored_parts) = std::tie(found->state, found->serial, found->parts);
    cautions.latest = found->state.warnings;
  }

  std::vector<Archive> Recorder::take_stored_parts()
  {
    const std::vector<double> known = mpi::max_each({double(stored_serial), double(stored_parts)}, comm);
    const mpi::Share share(static_cast<std::size_t>(known[1]), comm);
    std::vector<Archive> parts;
    mpi::together(
        comm,
        [&]
        {
          for (std::size_t number = share.begin; number < share.end; ++number)
            if (std::optional<Archive> part =
                    read_checkpoint_part(parameters.output.directory, std::uint64_t(known[0]), int(number)))
              parts.push_back(std::move(*part));
            else
              throw RunError("Rank " + std::to_string(mpi::rank(comm)) + " cannot read the checkpoint in " +
                             parameters.output.directory.string() + ". All ranks have to see that folder.");
        });
    return parts;
  }

  const MeshStatistics &Recorder::mesh_statistics(const TimeStepper &stepper)
  {
    if (std::exchange(measured_serial, stepper.mesh_serial()) != stepper.mesh_serial())
      measured_mesh = stepper.mesh_statistics();
    return measured_mesh;
  }

  void Recorder::record(const TimeStepper &stepper)
  {
    const Ledger::Scope scope(ledger, "write the output");
    if (mpi::any(results && results->has_recorded(stepper.time()), comm))
      return;
    Record record = stepper.share_of_record();
    record.mesh = mesh_statistics(stepper);

    const int index = static_cast<int>(mpi::max(results ? results->records() : 0, comm));
    std::string field_file;
    WallOutput wall;
    if (parameters.output.fields && stepper.has_fields())
    {
      mpi::on_root(comm, [&] { directory->fields_folder(); });
      const std::filesystem::path fields = file_names::fields, folder = parameters.output.directory / fields;
      std::ostringstream number;
      number << std::setw(5) << std::setfill('0') << index;
      field_file = fields / stepper.write_fields(folder, "solution-" + number.str());
      if (record.surface)
        wall.file = fields / write_wall(*record.surface, folder, "wall-" + number.str(), comm);
    }
    if (const auto pits =
            static_cast<std::size_t>(mpi::max(static_cast<double>(record.measures.pits.size()), comm));
        record.surface && has_frame(index, pits))
      wall.frame = gather_frame(record, FrameBudget::of_output(pits), parameters.domain,
                                stepper.microstructure(), comm);
    std::string front = mpi::gather(front_rows(record), comm);
    const std::vector<std::string> warnings =
        cautions.check(record, parameters, stepper.microstructure(), comm);
    mpi::on_root(comm,
                 [&]
                 {
                   results->append(record, std::move(front), field_file, wall);
                   log->line(describe(record));
                   for (const std::string &warning : warnings)
                     log->line(warning);
                 });
  }

  void Recorder::record(const std::vector<Event> &events)
  {
    mpi::on_root(comm,
                 [&]
                 {
                   results->append(events);
                   for (const Event &event : events)
                     if (event.kind == Event::Kind::jump)
                       log->line("By t = " + rounded(event.time) + " s, a wall has jumped " + event.detail +
                                 ".");
                 });
  }

  void Recorder::record(const std::vector<SmoothingStep> &steps)
  {
    mpi::on_root(comm, [&] { results->append(steps); });
  }

  void Recorder::warn(const KeyValues &warnings)
  {
    if (!warnings.empty())
      mpi::on_root(comm,
                   [&]
                   {
                     for (const auto &[kind, text] : warnings)
                       if (cautions.note(kind, text))
                         log->line("Warning: " + text);
                   });
  }

  void Recorder::progress(const TimeStepper &stepper)
  {
    std::ostringstream status;
    status << "t = " << stepper.time() << " s, step " << stepper.steps();
    mpi::on_root(comm, [&] { log->progress(stepper.time() / parameters.time.end_time, status.str()); });
  }

  void Recorder::checkpoint(const TimeStepper &stepper)
  {
    const Ledger::Scope scope(ledger, "write checkpoints");
    std::optional<Archive> part = stepper.own_part();
    const int parts = part ? mpi::size(comm) : 0;
    std::vector<std::uint32_t> checksums;
    if (part)
    {
      const auto serial = std::uint64_t(mpi::max(checkpoints ? double(checkpoints->serial()) : 0, comm));
      mpi::together(comm,
                    [&]
                    {
                      checksums = {write_checkpoint_part(parameters.output.directory, serial, mpi::rank(comm),
                                                         std::move(*part))};
                    });
      checksums = mpi::gather(checksums, comm);
    }
    mpi::on_root(comm,
                 [&]
                 {
                   RunState state = stepper.state();
                   state.warnings = cautions.latest;
                   checkpoints->save(state, *results, parts, checksums);
                 });
  }

  void Recorder::say(const std::string &line)
  {
    mpi::on_root(comm, [&] { log->line(line); });
  }

  void Recorder::finish(const std::string &stop_reason, const std::string &message,
                        const TimeStepper *stepper, std::vector<QuickEstimate> error_estimate)
  {
    std::optional<LastSurface> last;
    if (stepper != nullptr && parameters.domain.is_3d())
    {
      const Ledger::Scope scope(ledger, "write the output");
      last =
          gather_last_surface(stepper->share_of_record(), parameters.domain, stepper->microstructure(), comm);
    }
    RunSummary summary = summarise_costs(ledger, Ledger::seconds_since(start), comm);
    summary.stop_reason = stop_reason;
    summary.message = message;
    summary.title = options.title;
    summary.axisymmetric = Box(parameters.domain).axisymmetric;
    summary.domain = parameters.domain;
    summary.error_estimate = std::move(error_estimate);
    summary.warnings = options.warnings;
    for (const auto &warning : cautions.latest)
      summary.warnings.push_back(warning.second);
    if (stepper != nullptr)
      stepper->illustrate(summary, directory ? &*directory : nullptr);
    mpi::on_root(comm,
                 [&]
                 {
                   if (!message.empty())
                     log->failure(message);
                   results->finish(summary, last);
                   if (!message.empty())
                     return;
                   log->timings(summary.phases, summary.wall_seconds);
                   log->line("\nOpen " + (directory->path() / file_names::report).string() +
                             " to see the results.");
                 });
  }
} // namespace pitfront
