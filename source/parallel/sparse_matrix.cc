#include <pitfront/parallel/sparse_matrix.h>

#include <algorithm>
#include <numeric>

namespace pitfront
{
  using petsc::check;

  SparseMatrix::SparseMatrix(MPI_Comm comm, std::size_t owned, int block_size, std::vector<PetscInt> indices_,
                             const std::vector<Entry> &entries)
      : indices(std::move(indices_))
  {
    compress(entries);
    const auto size = static_cast<PetscInt>(owned);
    check(MatCreate(comm, matrix.address()));
    check(MatSetSizes(matrix, size, size, PETSC_DETERMINE, PETSC_DETERMINE));
    check(MatSetBlockSize(matrix, block_size));
    check(MatSetType(matrix, MATAIJ));
    preallocate(comm, size);
    check(MatSetOption(matrix, MAT_SUBSET_OFF_PROC_ENTRIES, PETSC_TRUE));
    check(MatSetOption(matrix, MAT_SYMMETRIC, PETSC_TRUE));
    check(MatSetOption(matrix, MAT_SYMMETRY_ETERNAL, PETSC_TRUE));
  }

  void SparseMatrix::compress(const std::vector<Entry> &entries)
  {
    std::vector<unsigned> start(indices.size() + 2, 0);
    for (const Entry &entry : entries)
      ++start[entry[0] + 2];
    std::partial_sum(start.begin(), start.end(), start.begin());
    std::vector<unsigned> by_row(entries.size());
    for (unsigned k = 0; k < entries.size(); ++k)
      by_row[start[entries[k][0] + 1]++] = k;

    std::vector<std::size_t> last_row(indices.size(), indices.size());
    std::vector<unsigned> slot_of(indices.size());
    std::vector<unsigned> distinct;
    slots.resize(entries.size());
    row_start.push_back(0);
    for (std::size_t row = 0; row < indices.size(); ++row)
    {
      distinct.clear();
      for (unsigned k = start[row]; k < start[row + 1]; ++k)
        if (const unsigned column = entries[by_row[k]][1]; std::exchange(last_row[column], row) != row)
          distinct.push_back(column);
      std::sort(distinct.begin(), distinct.end(),
                [&](unsigned a, unsigned b) { return indices[a] < indices[b]; });
      for (const unsigned column : distinct)
      {
        slot_of[column] = static_cast<unsigned>(columns.size());
        columns.push_back(indices[column]);
      }
      for (unsigned k = start[row]; k < start[row + 1]; ++k)
        slots[by_row[k]] = slot_of[entries[by_row[k]][1]];
      row_start.push_back(static_cast<unsigned>(columns.size()));
    }
  }

  void SparseMatrix::preallocate(MPI_Comm comm, PetscInt owned)
  {
    petsc::Vector counts;
    PetscInt total = 0;
    PetscInt first = 0;
    check(VecCreateMPI(comm, owned, PETSC_DETERMINE, counts.address()));
    check(VecGetSize(counts, &total));
    check(VecGetOwnershipRange(counts, &first, nullptr));
    const auto is_owned = [&](PetscInt i) { return first <= i && i < first + owned; };

    // What another rank adds to a row may fall inside or outside the diagonal block, so both get room for it.
    std::vector<PetscInt> inside(static_cast<std::size_t>(owned), 0);
    std::vector<PetscInt> outside = inside;
    for (std::size_t row = 0; row < indices.size(); ++row)
    {
      const auto begin = columns.begin() + row_start[row];
      const auto end = columns.begin() + row_start[row + 1];
      if (is_owned(indices[row]))
      {
        const auto local = static_cast<std::size_t>(indices[row] - first);
        inside[local] = static_cast<PetscInt>(std::count_if(begin, end, is_owned));
        outside[local] = static_cast<PetscInt>(end - begin) - inside[local];
      }
      else if (begin != end)
        check(VecSetValue(counts, indices[row], static_cast<double>(end - begin), ADD_VALUES));
    }
    check(VecAssemblyBegin(counts));
    check(VecAssemblyEnd(counts));
    const petsc::View foreign(counts);
    for (std::size_t i = 0; i < inside.size(); ++i)
    {
      inside[i] = std::min(owned, inside[i] + static_cast<PetscInt>(foreign[i]));
      outside[i] = std::min(total - owned, outside[i] + static_cast<PetscInt>(foreign[i]));
    }
    check(MatSeqAIJSetPreallocation(matrix, 0, inside.data()));
    check(MatMPIAIJSetPreallocation(matrix, 0, inside.data(), 0, outside.data()));
  }

  void SparseMatrix::set(const std::vector<double> &values)
  {
    assemble([&](const auto &add) { std::for_each(values.begin(), values.end(), add); });
  }

  void SparseMatrix::load(const std::vector<double> &sums)
  {
    check(MatZeroEntries(matrix));
    for (std::size_t row = 0; row < indices.size(); ++row)
      if (const unsigned begin = row_start[row]; begin < row_start[row + 1])
        check(MatSetValues(matrix, 1, &indices[row], static_cast<PetscInt>(row_start[row + 1] - begin),
                           &columns[begin], &sums[begin], ADD_VALUES));
    check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));

    // With its pattern final, an assembly needs no collective call.
    check(MatSetOption(matrix, MAT_NEW_NONZERO_LOCATIONS, PETSC_FALSE));
  }
} // namespace pitfront
