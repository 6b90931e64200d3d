#include <pitfront/input/fit/problem.h>
#include <pitfront/input/inspect.h>
#include <pitfront/parallel/launch.h>
#include <pitfront/parallel/mpi.h>
#include <pitfront/simulation/planning/preview.h>
#include <pitfront/simulation/program.h>
#include <pitfront/simulation/recording/costs.h>
#include <pitfront/simulation/repeating/accuracy.h>
#include <pitfront/simulation/repeating/fit.h>
#include <pitfront/simulation/repeating/study.h>

#include <deal.II/base/mpi.h>

#include <petscsys.h>
#include <sc.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <iostream>

namespace pitfront
{
  namespace
  {
    void complain(const std::string &message)
    {
      std::cerr << "pitfront: " + message + "\n" << std::flush;
    }

    /**
     * Ends the job on an exception that the other ranks know nothing of. It must not be caught instead: that
     * would unwind the stack first, and hang in the collective destructors.
     */
    [[noreturn]] void end_all_ranks()
    {
      try
      {
        if (const std::exception_ptr error = std::current_exception())
          std::rethrow_exception(error);
      }
      catch (const std::exception &error)
      {
        LastWords::say(error);
        complain(message_of(error));
      }
      catch (...)
      {
        complain("an unknown error");
      }
      const int status = static_cast<int>(ExitStatus::failure);
      if (mpi::size(MPI_COMM_WORLD) > 1)
        MPI_Abort(MPI_COMM_WORLD, status);
      std::_Exit(status);
    }

    /// p4est is written in C, and aborts when it gets no memory.
    [[noreturn]] void end_for_p4est()
    {
      try
      {
        if (errno == ENOMEM)
          throw std::bad_alloc();
        throw std::runtime_error("p4est has failed");
      }
      catch (const std::exception &)
      {
        end_all_ranks();
      }
    }

    std::string version_text()
    {
      std::string text;
      for (const auto &[name, version] : versions())
        text.append(text.empty() ? "" : "  ").append(name).append(" ").append(version).append("\n");
      return text;
    }

    std::string validation_text(const CommandLine &command_line, const Case &input, const RunOptions &options)
    {
      std::string text;
      for (const std::string &warning : input.warnings)
        text.append("Warning: ").append(warning).append("\n");
      text += command_line.case_file.string() + " is valid.\n";
      if (!input.study.empty())
        text += "It is a study of " + std::to_string(input.study.size()) + " cases. The first has:\n";
      if (input.fit)
      {
        for (const std::string &note : input.fit->notes)
          text.append(note).append("\n");
        text += "It is a fit of " + input.fit->description() + ". At its start it has:\n";
      }
      return text + preview(input.parameters, options);
    }

    void print(const std::string &text)
    {
      if (!(std::cout << text << std::flush))
        throw RunError("The standard output cannot be written.");
    }

    /// Prints what could be read even of a file that is then refused.
    void print_inspection(const CommandLine &command_line, const Parameters &settings)
    {
      const Inspection inspection = inspect(command_line.case_file, settings);
      print(inspection.text);
      if (!inspection.refusal.empty())
        throw InputError(inspection.refusal);
    }

    /// What an action other than a run prints.
    std::string text_of(const CommandLine &command_line, const Case &input, const RunOptions &options)
    {
      switch (command_line.action)
      {
      case CommandLine::Action::validate:
        return validation_text(command_line, input, options);
      case CommandLine::Action::version:
        return version_text();
      case CommandLine::Action::print_directory:
        return input.parameters.output.directory.string() + "\n";
      case CommandLine::Action::print_parameters:
        return case_text(input);
      case CommandLine::Action::print_reference:
        return parameter_reference();
      default:
        return usage();
      }
    }

    ExitStatus act(const std::vector<std::string> &arguments, std::shared_ptr<const Kinetics> kinetics,
                   MPI_Comm comm)
    {
      CommandLine command_line;
      Case input;
      mpi::together(
          comm,
          [&]
          {
            using Action = CommandLine::Action;
            command_line = parse_command_line(arguments);
            if (command_line.action != Action::help && command_line.action != Action::version)
              input = read_case(command_line);
            if (command_line.check_accuracy && !input.study.empty())
              throw InputError("--check-accuracy is for one case, and " + command_line.case_file.string() +
                               " is a study. Run it on the parameters.prm of one of its cases.");
            if (command_line.check_accuracy && input.fit)
              throw InputError("--check-accuracy is for one case, and " + command_line.case_file.string() +
                               " is a fit. Run it on the fitted.prm that the fit writes.");
          });

      RunOptions options;
      options.title = command_line.case_file.filename().string();
      options.resume = command_line.resume;
      options.inputs = input.files;
      options.warnings = input.warnings;
      options.kinetics = std::move(kinetics);
      if (command_line.action != CommandLine::Action::run)
      {
        mpi::on_root(comm,
                     [&]
                     {
                       if (command_line.action == CommandLine::Action::inspect)
                         print_inspection(command_line, input.parameters);
                       else
                         print(text_of(command_line, input, options));
                     });
        return ExitStatus::success;
      }
      check_launch(comm);
      if (!input.study.empty())
        return run_study(input, options, comm);
      if (input.fit)
        return run_fit(input, options, comm);
      const RunOutcome outcome = run_case(input.parameters, options, comm);
      if (command_line.check_accuracy && outcome.status == ExitStatus::success)
        return check_accuracy(input.parameters, outcome, options, comm);
      return outcome.status;
    }
  } // namespace

  int run_program(int argc, char **argv, std::shared_ptr<const Kinetics> kinetics)
  {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    shorten_a_serial_start();
    keep_freed_memory();
    StopRequests::catch_signals();

    // A limit on the size of files then shows as a failed write.
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));

    // PETSc is shown no arguments, or it would answer --help itself. Each rank has one thread.
    int name_only = 1;
    const dealii::Utilities::MPI::MPI_InitFinalize session(name_only, argv, 1);
    PetscPushErrorHandler(PetscReturnErrorHandler, nullptr);

    MPI_Comm comm = MPI_COMM_WORLD;
    std::set_terminate(end_all_ranks);
    sc_set_abort_handler(end_for_p4est);
    const auto report = [&](const std::exception &error, ExitStatus status)
    {
      if (mpi::rank(comm) == 0)
        complain(error.what());
      return static_cast<int>(status);
    };
    try
    {
      return static_cast<int>(act(arguments, std::move(kinetics), comm));
    }
    catch (const InputError &error)
    {
      return report(error, ExitStatus::bad_input);
    }
    catch (const RunError &error)
    {
      return report(error, ExitStatus::failure);
    }
  }
} // namespace pitfront
