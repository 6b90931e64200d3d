#include <pitfront/base/errors.h>
#include <pitfront/parallel/launch.h>
#include <pitfront/parallel/mpi.h>

#include <cstdint>
#include <numeric>

namespace pitfront::mpi
{
  namespace
  {
    double reduce(double value, MPI_Op operation, MPI_Comm comm)
    {
      if (size(comm) > 1)
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, operation, comm);
      return value;
    }

    std::vector<double> reduce(std::vector<double> values, MPI_Op operation, MPI_Comm comm)
    {
      if (size(comm) > 1)
        MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, operation,
                      comm);
      return values;
    }
  } // namespace

  int rank(MPI_Comm comm)
  {
    int value = 0;
    MPI_Comm_rank(comm, &value);
    return value;
  }

  int size(MPI_Comm comm)
  {
    int value = 0;
    MPI_Comm_size(comm, &value);
    return value;
  }

  double sum(double value, MPI_Comm comm)
  {
    return reduce(value, MPI_SUM, comm);
  }
  double max(double value, MPI_Comm comm)
  {
    return reduce(value, MPI_MAX, comm);
  }
  double min(double value, MPI_Comm comm)
  {
    return reduce(value, MPI_MIN, comm);
  }
  bool any(bool value, MPI_Comm comm)
  {
    return max(value ? 1 : 0, comm) > 0;
  }

  std::vector<double> sum_each(std::vector<double> values, MPI_Comm comm)
  {
    return reduce(std::move(values), MPI_SUM, comm);
  }
  std::vector<double> max_each(std::vector<double> values, MPI_Comm comm)
  {
    return reduce(std::move(values), MPI_MAX, comm);
  }

  std::size_t sum_before(std::size_t count, MPI_Comm comm)
  {
    std::uint64_t total = count;
    if (size(comm) > 1)
      MPI_Scan(MPI_IN_PLACE, &total, 1, MPI_UINT64_T, MPI_SUM, comm);
    return total - count;
  }

  std::string broadcast(std::string text, int root, MPI_Comm comm)
  {
    int length = static_cast<int>(text.size());
    MPI_Bcast(&length, 1, MPI_INT, root, comm);
    text.resize(static_cast<std::size_t>(length));
    MPI_Bcast(text.data(), length, MPI_CHAR, root, comm);
    return text;
  }

  std::string first_of(const std::string &text, MPI_Comm comm)
  {
    const auto first = static_cast<int>(min(text.empty() ? size(comm) : rank(comm), comm));
    return first < size(comm) ? broadcast(text, first, comm) : "";
  }

  void internal::gather(const void *items, std::size_t count, std::size_t item_size,
                        const std::function<void *(std::size_t)> &allocate, bool everywhere, MPI_Comm comm)
  {
    const int mine = static_cast<int>(count);
    std::vector<int> counts(static_cast<std::size_t>(size(comm)));
    MPI_Allgather(&mine, 1, MPI_INT, counts.data(), 1, MPI_INT, comm);
    std::vector<int> offsets(counts.size() + 1, 0);
    std::partial_sum(counts.begin(), counts.end(), offsets.begin() + 1);

    MPI_Datatype item = MPI_DATATYPE_NULL;
    MPI_Type_contiguous(static_cast<int>(item_size), MPI_BYTE, &item);
    MPI_Type_commit(&item);
    void *all = allocate(everywhere || rank(comm) == 0 ? static_cast<std::size_t>(offsets.back()) : 0);
    if (everywhere)
      MPI_Allgatherv(items, mine, item, all, counts.data(), offsets.data(), item, comm);
    else
      MPI_Gatherv(items, mine, item, all, counts.data(), offsets.data(), item, 0, comm);
    MPI_Type_free(&item);
  }

  Share::Share(std::size_t count, MPI_Comm comm)
      : begin(count * static_cast<std::size_t>(rank(comm)) / static_cast<std::size_t>(mpi::size(comm))),
        end(count * static_cast<std::size_t>(rank(comm) + 1) / static_cast<std::size_t>(mpi::size(comm)))
  {
  }

  void together(MPI_Comm comm, const std::function<void()> &task)
  {
    // The kind of the error as one letter, then its message.
    std::string report;
    try
    {
      task();
    }
    catch (const InputError &error)
    {
      report = std::string("I") + error.what();
    }
    catch (const StepFailure &error)
    {
      report = std::string("S") + error.what();
    }
    catch (const std::exception &error)
    {
      report = "R" + message_of(error);
    }

    report = first_of(report, comm);
    if (report.empty())
      return;
    if (report[0] == 'I')
      throw InputError(report.substr(1));
    if (report[0] == 'S')
      throw StepFailure(report.substr(1));
    throw RunError(report.substr(1));
  }

  void on_root(MPI_Comm comm, const std::function<void()> &task)
  {
    together(
        comm, rank(comm) == 0 ? task : [] {});
  }
} // namespace pitfront::mpi
