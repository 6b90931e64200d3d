#include <pitfront/input/particles/particles.h>
#include <pitfront/input/text/text.h>
#include <pitfront/output/files/file_names.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/recording/costs.h>
#include <pitfront/simulation/recording/illustrations.h>
#include <pitfront/simulation/recording/recorder.h>
#include <pitfront/simulation/recording/surfaces.h>
#include <pitfront/simulation/repeating/accuracy.h>

#include <iomanip>
#include <sstream>

namespace pitfront
{
  namespace
  {
    /// A record as one line of the log.
    std::string describe(const Record &record, const FieldList &fields)
    {
      const FrontMeasures &all = record.measures;
      std::ostringstream text;
      text << "t = " << record.time << " s: depth " << all.depth << " um, ";
      if (record.surface)
        text << "volume " << all.volume.value_or(0) << " um^3";
      else
        text << "width " << all.width << " um";
      text << ", current " << all.current << (all.volume ? " A, " : " A/m, ") << all.pits.size()
           << (all.pits.size() == 1 ? " pit, " : " pits, ") << record.mesh.cells << " cells";
      if (record.cathodic_current > 0)
        text << ", metal at " << record.applied_potential << " V";
      if (const auto stress = record.totals.find(LoadedMetal::concentration_column);
          stress != record.totals.end())
        text << ", stress concentration " << rounded(stress->second, 4);
      for (const Field &field : fields.shown())
        if (!field.least_column.empty())
          text << ", least " << field.title << " " << std::setprecision(3)
               << record.extremes.fields.at(field.name).first / field.unit_value
               << (field.unit.empty() ? "" : " ") << field.unit;
      return text.str();
    }

    template <typename Columns>
    void append(Columns &to, const Columns &more)
    {
      for (const auto &[name, values] : more)
        to[name].insert(to[name].end(), values.begin(), values.end());
    }
  } // namespace

  Recorder::Recorder(const Parameters &parameters_, const RunOptions &options_, Simulation &simulation_,
                     MPI_Comm comm_, Ledger &ledger_)
      : parameters(parameters_), options(options_), simulation(simulation_),
        fields(simulation.setup->model.fields), comm(comm_), ledger(ledger_),
        cautions(parameters, *simulation.setup)
  {
    mpi::on_root(comm, [&] { open(); });
  }

  void Recorder::open()
  {
    directory.emplace(parameters.output.directory);
    checkpoints.emplace(*directory, model_fingerprint(parameters));
    found = options.resume ? checkpoints->load(model_fingerprint({})) : std::nullopt;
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
                    TableLayout(parameters.domain.is_3d() ? Dimensions::three : Dimensions::two, fields));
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
  }

  void Recorder::begin()
  {
    if (mpi::any(found.has_value(), comm))
      return resume();
    std::vector<SmoothingStep> smoothing;
    record(simulation.start(
        [&](double movement, double energy) {
          smoothing.push_back({movement, energy});
        }));
    mpi::on_root(comm, [&] { results->append(smoothing); });
    record(*simulation.geometry->snapshot());
  }

  void Recorder::resume()
  {
    const Checkpoint stored = std::exchange(found, std::nullopt).value_or(Checkpoint());
    cautions.latest = stored.state.warnings;
    const std::vector<double> known = mpi::max_each({double(stored.serial), double(stored.parts)}, comm);
    const mpi::Share share(static_cast<std::size_t>(known[1]), comm);
    Archive parts;
    const auto read_parts = [&]
    {
      for (std::size_t number = share.begin; number < share.end; ++number)
      {
        const auto part =
            read_checkpoint_part(parameters.output.directory, std::uint64_t(known[0]), int(number));
        if (!part)
          throw RunError("Rank " + std::to_string(mpi::rank(comm)) + " cannot read the checkpoint in " +
                         parameters.output.directory.string() + ". All ranks have to see that folder.");
        append(parts.numbers, part->numbers);
        append(parts.texts, part->texts);
      }
    };
    mpi::together(comm, read_parts);
    simulation.resume(decode_state(mpi::broadcast(encode_state(stored.state), 0, comm)), std::move(parts));
  }

  std::unique_ptr<Stresses> Recorder::stresses_of(const Snapshot &snapshot)
  {
    LoadedMetal *metal = simulation.setup->loaded_metal;
    if (metal == nullptr)
      return nullptr;
    const Ledger::Scope scope(ledger, "solve the stress");
    try
    {
      return std::make_unique<Stresses>(*metal, snapshot, comm, ledger);
    }
    catch (const StepFailure &failure)
    {
      throw RunError("At t = " + rounded(snapshot.time) + " s " + failure.what() + ".");
    }
  }

  Record Recorder::last_record()
  {
    const std::unique_ptr<Snapshot> snapshot = simulation.geometry->snapshot();
    Record record = snapshot->record();
    if (const std::unique_ptr<Stresses> stresses = stresses_of(*snapshot))
    {
      stresses->add_to(record);
      if (record.measures.pits.size() > 1)
        say(describe_ranking(record.measures));
    }
    return record;
  }

  void Recorder::record(const Snapshot &snapshot)
  {
    if (mpi::any(results && results->has_recorded(snapshot.time), comm))
      return;
    const std::unique_ptr<Stresses> stresses = stresses_of(snapshot);
    const Ledger::Scope scope(ledger, "write the output");
    Record record = snapshot.record();
    if (stresses)
      stresses->add_to(record);
    record.mesh = snapshot.mesh_statistics();
    record.mesh.rebuilds = simulation.stepper.progress().rebuilds;

    const int index = static_cast<int>(mpi::max(results ? results->records() : 0, comm));
    std::string field_file;
    WallOutput wall;
    if (parameters.output.fields && snapshot.has_fields)
    {
      mpi::on_root(comm, [&] { directory->fields_folder(); });
      const std::filesystem::path relative = file_names::fields,
                                  folder = parameters.output.directory / relative;
      std::ostringstream number;
      number << std::setw(5) << std::setfill('0') << index;
      field_file = relative / snapshot.write_fields(folder, "solution-" + number.str());
      if (record.surface)
        wall.file = relative / write_wall(*record.surface, fields, folder, "wall-" + number.str(), comm);
      if (stresses)
        wall.metal_file = relative / stresses->write(folder, "metal-" + number.str());
    }
    if (const auto pits =
            static_cast<std::size_t>(mpi::max(static_cast<double>(record.measures.pits.size()), comm));
        record.surface && has_frame(index, pits))
      wall.frame = gather_frame(record, FrameBudget::of_output(pits), parameters.domain,
                                *simulation.setup->metal, comm);
    std::string front = mpi::gather(front_rows(record, fields), comm);
    const std::vector<std::string> warnings = cautions.check(record, comm);
    mpi::on_root(comm,
                 [&]
                 {
                   results->append(record, std::move(front), field_file, wall);
                   log->line(describe(record, fields));
                   for (const std::string &warning : warnings)
                     log->line(warning);
                 });
    if (stresses)
      warn(stresses->warnings(record, snapshot.time > 0 && (parameters.microstructure.model !=
                                                                MicrostructureSettings::Model::homogeneous ||
                                                            has_any(parameters.inclusions))));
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
                     else if (event.kind == Event::Kind::crack)
                       log->line("At t = " + rounded(event.time, 5) + " s, pit " + std::to_string(event.pit) +
                                 " is the first to crack, by " + event.detail + ".");
                 });
  }

  void Recorder::warn(const KeyValues &warnings)
  {
    mpi::on_root(comm,
                 [&]
                 {
                   for (const auto &[kind, text] : warnings)
                     if (cautions.note(kind, text))
                       log->line("Warning: " + text);
                 });
  }

  void Recorder::progress()
  {
    warn(simulation.take_warnings());
    std::ostringstream status;
    status << "t = " << simulation.time() << " s, step " << simulation.stepper.progress().steps;
    const double end = parameters.time.end_time;
    mpi::on_root(comm, [&] { log->progress(end > 0 ? simulation.time() / end : 1, status.str()); });
  }

  void Recorder::checkpoint()
  {
    const Ledger::Scope scope(ledger, "write checkpoints");
    RunState state;
    Archive part;
    simulation.save(checkpoints ? &state : nullptr, part);
    state.warnings = cautions.latest;
    std::vector<std::uint32_t> checksums;
    if (mpi::any(!part.numbers.empty(), comm))
    {
      const auto serial = std::uint64_t(mpi::max(checkpoints ? double(checkpoints->serial()) : 0, comm));
      const std::filesystem::path &folder = parameters.output.directory;
      mpi::together(
          comm,
          [&] { checksums = {write_checkpoint_part(folder, serial, mpi::rank(comm), std::move(part))}; });
      checksums = mpi::gather(checksums, comm);
    }
    mpi::on_root(comm, [&] { checkpoints->save(state, *results, int(checksums.size()), checksums); });
  }

  void Recorder::say(const std::string &line)
  {
    mpi::on_root(comm, [&] { log->line(line); });
  }

  void Recorder::illustrate(RunSummary &summary, const Record &last)
  {
    const Setup &setup = *simulation.setup;
    const std::unique_ptr<Snapshot> snapshot = simulation.geometry->snapshot();
    summary.picture = snapshot->picture();
    const bool charts = has_charts(setup, parameters.polarization);
    std::vector<SurfacePiece> surface;
    if (charts)
    {
      surface = last.surface ? snapshot->pieces() : last.markers;
      if (const std::unique_ptr<Stresses> stresses = last.surface ? stresses_of(*snapshot) : nullptr)
        stresses->add_to(surface);
      surface = mpi::gather(surface, comm);
    }
    const auto draw = [&]
    {
      // In three dimensions the report draws the grains from the surface, and there is no front.csv.
      if (!last.surface)
        add_grains(summary, last.measures.depth, parameters, *setup.metal, *directory);
      else if (!surface.empty())
        write_atomically(directory->path() / file_names::surface_table, surface_csv(surface, fields));
      if (charts)
        add_charts(summary, surface, last.measures.pits, setup, parameters.polarization);
    };
    mpi::on_root(comm, draw);
  }

  void Recorder::finish(const std::string &stop_reason, const std::string &message, const Record *last,
                        std::vector<QuickEstimate> error_estimate)
  {
    std::optional<LastSurface> last_surface;
    if (last != nullptr && last->surface)
    {
      const Ledger::Scope scope(ledger, "write the output");
      last_surface = gather_last_surface(*last, parameters.domain, *simulation.setup->metal, comm);
    }
    RunSummary summary = summarise_costs(ledger, Ledger::seconds_since(start), comm);
    summary.stop_reason = stop_reason;
    summary.message = message;
    summary.title = options.title;
    summary.axisymmetric = Box(parameters.domain).axisymmetric;
    summary.domain = parameters.domain;
    summary.cover_thickness = parameters.cover.thickness;
    summary.study_values = options.study_values;
    summary.error_estimate = std::move(error_estimate);
    summary.warnings = options.warnings;
    for (const auto &warning : cautions.latest)
      summary.warnings.push_back(warning.second);
    if (last != nullptr)
      illustrate(summary, *last);
    mpi::on_root(comm,
                 [&]
                 {
                   if (!message.empty())
                     log->failure(message);
                   results->finish(summary, last_surface);
                   if (!message.empty())
                     return;
                   log->timings(summary.phases, summary.wall_seconds);
                   log->line("\nOpen " + (directory->path() / file_names::report).string() +
                             " to see the results.");
                 });
  }
} // namespace pitfront
